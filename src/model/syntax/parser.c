#include "model/syntax/parser.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>

bool parser_fail(Parser *parser, size_t offset, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(parser->fault->cause, sizeof parser->fault->cause, format, arguments);
    va_end(arguments);
    parser->fault->offset = offset;
    return false;
}

Token parser_after(const Parser *parser, Token token) {
    return token_read(parser->text, token.end);
}

void parser_advance(Parser *parser) {
    parser->previous = parser->token;
    parser->token = parser_after(parser, parser->token);
}

void parser_emit(Parser *parser, ExpressionStep step) {
    Expression *expression = parser->expression;
    expression->steps = memory_grow(expression->steps, expression->step_count, sizeof step);
    expression->steps[expression->step_count++] = step;
}

void parser_push(Parser *parser, Waiting waiting) {
    parser->stack[parser->depth++] = waiting;
}

void parser_unwind(Parser *parser, Binding least) {
    for (; parser->depth; parser->depth--) {
        const Operator *waiting = function_operator(parser->stack[parser->depth - 1].sign);
        if (waiting->binding < least) {
            return;
        }
        parser_emit(parser, (ExpressionStep){STEP_FUNCTION, 0, function_arity(&waiting->function),
                                             .function = &waiting->function});
    }
}

Mention *parser_mention(Parser *parser, Token name, MentionKind kind) {
    if (name.end - name.start > EXPRESSION_NAME_LIMIT) {
        parser_fail(parser, name.start, "this name is longer than the limit of %d bytes",
                    EXPRESSION_NAME_LIMIT);
        return NULL;
    }
    Expression *expression = parser->expression;
    expression->mentions =
        memory_grow(expression->mentions, expression->mention_count, sizeof(Mention));
    Mention *mention = &expression->mentions[expression->mention_count++];
    *mention = (Mention){token_key(parser->text + name.start, name.end - name.start), name.start,
                         kind, -1, 0};
    return mention;
}

Meaning parser_look_up(const Parser *parser, const char *name) {
    const Vocabulary *vocabulary = parser->vocabulary;
    return vocabulary->look_up ? vocabulary->look_up(vocabulary->context, name) : (Meaning){0};
}
