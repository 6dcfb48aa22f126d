#include "model/syntax/brackets.h"

#include "base/memory.h"
#include "model/syntax/advice.h"

#include <string.h>

static bool is_kind(const Waiting *bracket, FunctionKind kind) {
    return bracket->function && bracket->function->kind == kind;
}

static bool open_for(Parser *parser, const Function *function, int call) {
    if (++parser->brackets > EXPRESSION_NESTING_LIMIT) {
        return parser_fail(parser, parser->token.start,
                           "brackets are nested deeper than the limit of %d",
                           EXPRESSION_NESTING_LIMIT);
    }
    parser_push(parser, (Waiting){parser->token.start, function, call, 1,
                                  parser->expression->step_count, parser->token.sign});
    return true;
}

bool brackets_open(Parser *parser) {
    return open_for(parser, NULL, 0);
}

/* The index is left to be read again, as the start of the condition. */
static bool open_reduction(Parser *parser, const Function *function) {
    Expression *expression = parser->expression;
    Token name = parser_after(parser, parser->token);
    const Mention *index = parser_mention(parser, name, MENTION_INDEX);
    if (!index) {
        return false;
    }
    if (parser_look_up(parser, index->key).kind != WORD_INDEX) {
        return advise_on_index(parser, function, index->key, name.start);
    }
    parser_emit(parser,
                (ExpressionStep){.kind = STEP_REDUCTION, .index = expression->reduction_count});
    expression->reductions =
        memory_grow(expression->reductions, expression->reduction_count, sizeof(Reduction));
    expression->reductions[expression->reduction_count++] =
        (Reduction){function, expression->mention_count - 1, parser->local_count,
                    .condition = {expression->step_count, expression->step_count}};
    parser->locals[parser->local_count++] = index->key;
    if (parser->local_count > expression->local_count) {
        expression->local_count = parser->local_count;
    }
    return true;
}

bool brackets_open_call(Parser *parser) {
    Mention *mention = parser_mention(parser, parser->token, MENTION_FUNCTION);
    if (!mention) {
        return false;
    }
    if (parser_look_up(parser, mention->key).arity) {
        mention->kind = MENTION_CALL;
        parser_advance(parser);
        return open_for(parser, NULL, parser->expression->mention_count);
    }
    const Function *function = function_find(mention->key);
    if (!function) {
        return advise_on_call(parser, mention->key, parser_after(parser, parser->token));
    }
    if (function->kind == FUNCTION_DRAW && !parser->vocabulary->allows_draws) {
        return parser_fail(parser, parser->token.start,
                           "'%s' is drawn once for each instance, so it belongs in the value of a "
                           "parameter or a start",
                           function->name);
    }
    parser_advance(parser);
    return open_for(parser, function, 0) &&
           (function->kind != FUNCTION_REDUCTION || open_reduction(parser, function));
}

static Reduction *reduction_of(const Parser *parser, const Waiting *bracket) {
    const Expression *expression = parser->expression;
    return &expression->reductions[expression->steps[bracket->opening].index];
}

static bool end_condition(Parser *parser, const Waiting *bracket) {
    Expression *expression = parser->expression;
    Reduction *reduction = reduction_of(parser, bracket);
    const Mention *index = &expression->mentions[reduction->mention];
    char sign = parser_after(parser, token_read(parser->text, index->offset)).sign;
    if (sign == ',') {
        expression->step_count = reduction->condition.first;
    } else if (function_operator(sign)->binding != BINDING_COMPARISON) {
        return parser_fail(parser, index->offset,
                           "'%s' starts with its index, or a comparison such as %s != i",
                           reduction->function->name, index->key);
    }
    reduction->condition.end = reduction->body.first = expression->step_count;
    return true;
}

static void end_branch(Parser *parser, const Waiting *bracket) {
    if (bracket->arguments > 1) {
        parser->expression->steps[bracket->opening].index = parser->expression->step_count;
    }
}

/* min(0,5) and a[1,2] are plain. min(x, 0,5) is far more likely a decimal comma than three
 * arguments. Where the number of arguments is fixed, a wrong count shows the slip. */
static bool is_decimal_comma(const Parser *parser, const Waiting *bracket) {
    Token next = parser_after(parser, parser->token);
    if (parser->previous.kind != TOKEN_NUMBER || next.kind != TOKEN_NUMBER ||
        parser->previous.end + 1 != next.start || bracket->call) {
        return false;
    }
    if (!bracket->function || bracket->arguments >= function_arity(bracket->function)) {
        return true;
    }
    return bracket->arguments + 1 == function_arity(bracket->function) &&
           parser_after(parser, next).sign == ',';
}

bool brackets_take_comma(Parser *parser) {
    parser_unwind(parser, BINDING_OR);
    Waiting none = {0};
    Waiting *bracket = parser->depth ? &parser->stack[parser->depth - 1] : &none;
    if (is_decimal_comma(parser, bracket)) {
        Token next = parser_after(parser, parser->token);
        return parser_fail(parser, parser->token.start,
                           "a number takes a decimal point, not a comma: write %.*s.%.*s%s",
                           QUOTE(parser, parser->previous), QUOTE(parser, next),
                           next.end - next.start == 3 ? ", or drop a comma that marks thousands"
                                                      : "");
    }
    if (!bracket->function && !bracket->call) {
        return parser_fail(
            parser, parser->token.start,
            "a comma belongs between a function's arguments; a list is written [1, 2, 3]");
    }
    if (is_kind(bracket, FUNCTION_CHOICE)) {
        end_branch(parser, bracket);
        bracket->opening = parser->expression->step_count;
        parser_emit(parser, (ExpressionStep){.kind = STEP_BRANCH, .count = bracket->arguments});
    }
    parser->wants_operand = true;
    return bracket->arguments++ > 1 || !is_kind(bracket, FUNCTION_REDUCTION) ||
           end_condition(parser, bracket);
}

static bool close_own(Parser *parser, const Waiting *bracket) {
    const char *name = parser->expression->mentions[bracket->call - 1].key;
    Meaning meaning = parser_look_up(parser, name);
    parser_emit(parser, (ExpressionStep){.kind = STEP_NAME,
                                         .index = bracket->call - 1,
                                         .count = bracket->arguments});
    return bracket->arguments == meaning.arity ||
           parser_fail(parser, bracket->offset, "'%s' takes %d %s%s, not %d", name, meaning.arity,
                       meaning.kind == WORD_ARRAY ? "subscript" : "argument",
                       meaning.arity == 1 ? "" : "s", bracket->arguments);
}

static bool close_function(Parser *parser, const Waiting *bracket) {
    static const char *const counts[] = {"", "one argument", "two arguments", "three arguments"};
    Expression *expression = parser->expression;
    const Function *function = bracket->function;
    int wanted = function_arity(function);
    bool folds = function->kind == FUNCTION_FOLD;
    if (bracket->arguments < wanted || (bracket->arguments > wanted && !folds)) {
        return parser_fail(parser, bracket->offset, "'%s' takes %s%s, not %d", function->name,
                           counts[wanted], folds ? " or more" : "", bracket->arguments);
    }
    if (function->kind == FUNCTION_REDUCTION) {
        reduction_of(parser, bracket)->body.end = expression->step_count;
        parser->local_count--;
        return true;
    }
    if (function->kind == FUNCTION_CHOICE) {
        end_branch(parser, bracket);
    }
    int draw = function->kind == FUNCTION_DRAW ? expression->draw_count++ : 0;
    parser_emit(parser,
                (ExpressionStep){STEP_FUNCTION, draw, bracket->arguments, .function = function});
    return true;
}

bool brackets_close(Parser *parser) {
    char sign = parser->token.sign;
    parser_unwind(parser, BINDING_OR);
    if (!parser->depth) {
        return parser_fail(parser, parser->token.start, "this '%c' closes no bracket", sign);
    }
    Waiting bracket = parser->stack[--parser->depth];
    parser->brackets--;
    if (sign != strchr("()[]{}", bracket.sign)[1]) {
        return parser_fail(parser, parser->token.start,
                           "this '%c' does not match the open bracket '%c'", sign, bracket.sign);
    }
    if (bracket.call) {
        return close_own(parser, &bracket);
    }
    return !bracket.function || close_function(parser, &bracket);
}
