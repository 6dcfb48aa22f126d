/* Dijkstra's shunting yard: operators wait on a stack until one that binds less tightly comes.
 * No word is reserved. `and`, `or` and `not` are operators only where a name could not stand. */
#include "model/syntax/parse.h"

#include "base/memory.h"
#include "model/syntax/advice.h"
#include "model/syntax/brackets.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_word(const Parser *parser, Token token, const char *word) {
    return token.kind == TOKEN_NAME && token.end - token.start == strlen(word) &&
           strncasecmp(parser->text + token.start, word, strlen(word)) == 0;
}

static char operator_sign(const Parser *parser, Token token) {
    if (is_word(parser, token, "and")) {
        return SIGN_AND;
    }
    return (char)(is_word(parser, token, "or") ? SIGN_OR : token.sign);
}

static bool starts_operand(Token token) {
    return token.kind == TOKEN_NAME || token.kind == TOKEN_NUMBER || sign_opens(token.sign);
}

static bool is_negation(const Parser *parser, Token next) {
    if (!is_word(parser, parser->token, "not") || !starts_operand(next)) {
        return false;
    }
    if (sign_opens(next.sign)) {
        return !parser_look_up(parser, "not").arity;
    }
    return !operator_sign(parser, next) || !starts_operand(parser_after(parser, next));
}

static int find_local(const Parser *parser, const char *name) {
    int local = parser->local_count - 1;
    while (local >= 0 && strcmp(parser->locals[local], name) != 0) {
        local--;
    }
    return local;
}

static bool take_value(Parser *parser, Token next) {
    Expression *expression = parser->expression;
    Mention *mention = parser_mention(parser, parser->token, MENTION_VALUE);
    if (!mention) {
        return false;
    }
    parser->wants_operand = false;
    int local = find_local(parser, mention->key);
    if (local >= 0) {
        free(mention->key);
        expression->mention_count--;
        parser_emit(parser, (ExpressionStep){.kind = STEP_LOCAL, .index = local});
        return true;
    }
    if (parser->depth && (next.sign == ',' || sign_closes(next.sign))) {
        mention->call = parser->stack[parser->depth - 1].call - 1;
        mention->argument = parser->stack[parser->depth - 1].arguments - 1;
    }
    parser_emit(parser,
                (ExpressionStep){.kind = STEP_NAME, .index = expression->mention_count - 1});
    return true;
}

static bool take_name(Parser *parser) {
    Token next = parser_after(parser, parser->token);
    if (is_negation(parser, next)) {
        parser_push(parser, (Waiting){.sign = SIGN_NOT});
        return true;
    }
    return sign_opens(next.sign) ? brackets_open_call(parser) : take_value(parser, next);
}

static bool take_operand(Parser *parser) {
    Token token = parser->token;
    if (token.kind == TOKEN_NAME) {
        return take_name(parser);
    }
    if (token.kind == TOKEN_NUMBER) {
        parser_emit(parser, (ExpressionStep){.kind = STEP_NUMBER, .number = token.number});
        parser->wants_operand = false;
        return !token.doubtful_exponent ||
               parser_mention(parser, token_read(parser->text, token.doubtful_exponent),
                              MENTION_EXPONENT);
    }
    if (sign_opens(token.sign)) {
        return brackets_open(parser);
    }
    if (token.sign == '-') {
        parser_push(parser, (Waiting){.sign = SIGN_NEGATE});
    }
    return token.sign == '-' || token.sign == '+' || advise_on_operand(parser);
}

/* Powers group to the right, and comparisons do not group at all. */
static bool take_infix(Parser *parser, char sign) {
    Binding binding = function_operator(sign)->binding;
    parser_unwind(parser, binding + (binding == BINDING_POWER || binding == BINDING_COMPARISON));
    if (binding == BINDING_COMPARISON && parser->depth &&
        function_operator(parser->stack[parser->depth - 1].sign)->binding == binding) {
        return parser_fail(parser, parser->token.start,
                           "comparisons do not chain: write a < x and x < b");
    }
    parser_push(parser, (Waiting){.sign = sign});
    parser->wants_operand = true;
    return true;
}

static bool take_operator(Parser *parser) {
    Token token = parser->token;
    if (token.kind == TOKEN_SUPERSCRIPT) {
        parser_emit(parser, (ExpressionStep){.kind = STEP_NUMBER, .number = token.number});
        parser_emit(parser, (ExpressionStep){STEP_FUNCTION, 0, 2,
                                             .function = &function_operator('^')->function});
        return true;
    }
    if (sign_closes(token.sign)) {
        return brackets_close(parser);
    }
    if (token.sign == ',') {
        return brackets_take_comma(parser);
    }
    char sign = operator_sign(parser, token);
    return function_operator(sign)->binding ? take_infix(parser, sign) : advise_on_operator(parser);
}

static bool take_tokens(Parser *parser) {
    for (parser_advance(parser); parser->token.kind != TOKEN_END || parser->wants_operand;
         parser_advance(parser)) {
        if (parser->token.kind == TOKEN_UNKNOWN) {
            return advise_on_character(parser);
        }
        if (parser->token.kind == TOKEN_OUT_OF_RANGE) {
            return parser_fail(parser, parser->token.start,
                               "%.*s is outside the range of numbers, about 1e-308 to 1e308",
                               QUOTE(parser, parser->token));
        }
        if (!(parser->wants_operand ? take_operand(parser) : take_operator(parser))) {
            return false;
        }
    }
    parser_unwind(parser, BINDING_OR);
    if (parser->depth) {
        Waiting bracket = parser->stack[parser->depth - 1];
        return parser_fail(parser, bracket.offset, "unclosed bracket: this '%c' is never closed",
                           bracket.sign);
    }
    return true;
}

Expression *expression_parse_with(const char *text, const Vocabulary *vocabulary,
                                  ExpressionFault *fault) {
    size_t most_locals = (size_t)vocabulary->local_count + EXPRESSION_NESTING_LIMIT;
    Parser parser = {.text = text,
                     .vocabulary = vocabulary,
                     .wants_operand = true,
                     .expression = memory_allocate(1, sizeof(Expression)),
                     .stack = memory_resize(NULL, strlen(text), sizeof(Waiting)),
                     .locals = memory_resize(NULL, most_locals, sizeof(char *)),
                     .fault = fault};
    for (; parser.local_count < vocabulary->local_count; parser.local_count++) {
        parser.locals[parser.local_count] = vocabulary->locals[parser.local_count];
    }
    parser.expression->local_count = parser.local_count;
    if (!take_tokens(&parser)) {
        expression_destroy(parser.expression);
        parser.expression = NULL;
    }
    free((void *)parser.locals);
    free(parser.stack);
    return parser.expression;
}

Expression *expression_parse(const char *text, ExpressionFault *fault) {
    return expression_parse_with(text, &(Vocabulary){0}, fault);
}
