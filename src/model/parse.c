/* Dijkstra's shunting yard: operators wait on a stack until one that binds less tightly comes. */
#include "model/parse.h"

#include "base/memory.h"
#include "base/names.h"
#include "model/function.h"
#include "model/token.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_QUOTED = 40
};

typedef struct ExpressionStep {
    Operation operation; /* CONSTANT for a number, VARIABLE for any name, COUNT for a call */
    int index;           /* of a mention; or a call's number of arguments */
    union {
        double number;
        const Function *function;
    };
} Step;

/* An operator, or an open bracket. */
typedef struct {
    size_t offset;
    const Function *function; /* whose arguments the bracket holds */
    int arguments;
    char sign; /* '~' for a minus with one operand */
} Waiting;

typedef struct {
    const char *text;
    Token token;
    Token previous;
    bool wants_operand;
    Expression *expression;
    Waiting *stack;
    int depth;
    int brackets;
    ExpressionFault *fault;
} Parser;

/* The arguments for "%.*s". */
#define QUOTE(parser, token) quoted_length(token), (parser)->text + (token).start

static int quoted_length(Token token) {
    return token.end - token.start < LONGEST_QUOTED ? (int)(token.end - token.start)
                                                    : LONGEST_QUOTED;
}

__attribute__((format(printf, 3, 4))) static bool fail(Parser *parser, size_t offset,
                                                       const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(parser->fault->cause, sizeof parser->fault->cause, format, arguments);
    va_end(arguments);
    parser->fault->offset = offset;
    return false;
}

static void emit(Parser *parser, Step step) {
    Expression *expression = parser->expression;
    expression->steps = memory_grow(expression->steps, expression->step_count, sizeof step);
    expression->steps[expression->step_count++] = step;
}

static void push(Parser *parser, Waiting waiting) {
    parser->stack[parser->depth++] = waiting;
}

static bool mention(Parser *parser, Token name, MentionKind kind) {
    if (name.end - name.start > EXPRESSION_NAME_LIMIT) {
        return fail(parser, name.start, "this name is longer than the limit of %d bytes",
                    EXPRESSION_NAME_LIMIT);
    }
    Expression *expression = parser->expression;
    expression->mentions =
        memory_grow(expression->mentions, expression->mention_count, sizeof(Mention));
    expression->mentions[expression->mention_count++] =
        (Mention){token_key(parser->text + name.start, name.end - name.start), name.start, kind};
    return true;
}

static void advance(Parser *parser) {
    parser->previous = parser->token;
    parser->token = token_read(parser->text, parser->token.end);
}

static bool opens(char sign) {
    return sign == '(' || sign == '[' || sign == '{';
}

static bool closes(char sign) {
    return sign == ')' || sign == ']' || sign == '}';
}

/* Zero for a bracket. */
static int binding(char sign) {
    static const int bindings[128] = {
        ['+'] = 1, ['-'] = 1, ['*'] = 2, ['/'] = 2, ['~'] = 3, ['^'] = 4};
    return bindings[(int)sign];
}

static void unwind(Parser *parser, int least_binding) {
    static const Operation operations[128] = {
        ['+'] = OPERATION_ADD,    ['-'] = OPERATION_SUBTRACT, ['*'] = OPERATION_MULTIPLY,
        ['/'] = OPERATION_DIVIDE, ['~'] = OPERATION_NEGATE,   ['^'] = OPERATION_POWER};
    while (parser->depth && binding(parser->stack[parser->depth - 1].sign) >= least_binding) {
        emit(parser, (Step){.operation = operations[(int)parser->stack[--parser->depth].sign]});
    }
}

static bool open_bracket(Parser *parser, const Function *function) {
    if (++parser->brackets > EXPRESSION_NESTING_LIMIT) {
        return fail(parser, parser->token.start, "brackets are nested deeper than the limit of %d",
                    EXPRESSION_NESTING_LIMIT);
    }
    push(parser, (Waiting){parser->token.start, function, 1, parser->token.sign});
    return true;
}

static bool fail_call(Parser *parser, const char *name, Token bracket) {
    Token argument = token_read(parser->text, bracket.end);
    if (argument.end == argument.start + 1 && parser->text[argument.start] == 't' &&
        closes(token_read(parser->text, argument.end).sign)) {
        return fail(parser, bracket.start, "write '%s' without '(t)', or '%s*t' for a product",
                    name, name);
    }
    Nearest nearest = {.typed = name};
    for (const Function *function = functions; function->name; function++) {
        nearest_consider(&nearest, function->name);
    }
    if (nearest.name && strlen(name) > 2) {
        return fail(parser, parser->token.start,
                    "unknown function '%s'; did you mean '%s'? For a product, write '%s*%c'", name,
                    nearest.name, name, bracket.sign);
    }
    return fail(parser, bracket.start,
                "missing '*' after '%s', which is not a function: write '%s*%c' for a product",
                name, name, bracket.sign);
}

static bool take_name(Parser *parser) {
    Token next = token_read(parser->text, parser->token.end);
    if (!mention(parser, parser->token, opens(next.sign) ? MENTION_FUNCTION : MENTION_VALUE)) {
        return false;
    }
    int index = parser->expression->mention_count - 1;
    if (!opens(next.sign)) {
        emit(parser, (Step){.operation = OPERATION_VARIABLE, .index = index});
        parser->wants_operand = false;
        return true;
    }
    const char *name = parser->expression->mentions[index].key;
    const Function *function = function_find(name);
    if (!function) {
        return fail_call(parser, name, next);
    }
    advance(parser);
    return open_bracket(parser, function);
}

static bool take_operand(Parser *parser) {
    Token token = parser->token;
    if (token.kind == TOKEN_NAME) {
        return take_name(parser);
    }
    if (token.kind == TOKEN_NUMBER) {
        emit(parser, (Step){.operation = OPERATION_CONSTANT, .number = token.number});
        parser->wants_operand = false;
        return !token.doubtful_exponent ||
               mention(parser, token_read(parser->text, token.doubtful_exponent), MENTION_EXPONENT);
    }
    if (opens(token.sign)) {
        return open_bracket(parser, NULL);
    }
    if (token.sign == '-') {
        push(parser, (Waiting){.sign = '~'});
    }
    if (token.sign == '-' || token.sign == '+') {
        return true;
    }
    if (token.kind != TOKEN_END) {
        return fail(parser, token.start, "expected a number, a name or '(' before '%.*s'",
                    QUOTE(parser, token));
    }
    if (parser->previous.kind == TOKEN_END) {
        return fail(parser, 0, "the expression is empty");
    }
    return fail(parser, parser->previous.start,
                opens(parser->previous.sign) ? "unclosed bracket: nothing follows '%.*s'"
                                             : "the expression ends after '%.*s'",
                QUOTE(parser, parser->previous));
}

static bool close_bracket(Parser *parser) {
    char sign = parser->token.sign;
    unwind(parser, 1);
    if (!parser->depth) {
        return fail(parser, parser->token.start, "this '%c' closes no bracket", sign);
    }
    Waiting bracket = parser->stack[--parser->depth];
    parser->brackets--;
    if (sign != strchr("()[]{}", bracket.sign)[1]) {
        return fail(parser, parser->token.start, "this '%c' does not match the open bracket '%c'",
                    sign, bracket.sign);
    }
    const Function *function = bracket.function;
    if (!function) {
        return true;
    }
    int wanted = function->binary ? 2 : 1;
    if (bracket.arguments < wanted || (bracket.arguments > wanted && !function->folds)) {
        return fail(parser, bracket.offset, "'%s' takes %s%s, not %d", function->name,
                    wanted == 1 ? "one argument" : "two arguments",
                    function->folds ? " or more" : "", bracket.arguments);
    }
    emit(parser, (Step){OPERATION_COUNT, bracket.arguments, .function = function});
    return true;
}

static bool take_comma(Parser *parser) {
    unwind(parser, 1);
    const Function *function = parser->depth ? parser->stack[parser->depth - 1].function : NULL;
    Token next = token_read(parser->text, parser->token.end);
    bool is_decimal = parser->previous.kind == TOKEN_NUMBER && next.kind == TOKEN_NUMBER &&
                      parser->previous.end + 1 == next.start;
    /* min(0,5) is plain; min(x, 0,5) is far more likely a decimal comma than three arguments. */
    if (is_decimal &&
        !(function && function->binary && parser->stack[parser->depth - 1].arguments == 1 &&
          token_read(parser->text, next.end).sign != ',')) {
        return fail(parser, parser->token.start,
                    "a number takes a decimal point, not a comma: write %.*s.%.*s%s",
                    QUOTE(parser, parser->previous), QUOTE(parser, next),
                    next.end - next.start == 3 ? ", or drop a comma that marks thousands" : "");
    }
    if (!function) {
        return fail(parser, parser->token.start,
                    "a comma belongs between a function's arguments; a list is written [1, 2, 3]");
    }
    parser->stack[parser->depth - 1].arguments++;
    parser->wants_operand = true;
    return true;
}

static bool fail_missing_operator(Parser *parser) {
    Token before = parser->previous;
    const char *name = before.kind == TOKEN_NAME
                           ? parser->expression->mentions[parser->expression->mention_count - 1].key
                           : "";
    if (function_find(name)) {
        return fail(parser, parser->token.start, "'%s' needs brackets: write %s(%.*s)", name, name,
                    QUOTE(parser, parser->token));
    }
    if (before.kind == TOKEN_NUMBER && parser->token.kind == TOKEN_NUMBER) {
        return fail(parser, parser->token.start,
                    "two numbers in a row, '%.*s' and '%.*s': an operator such as '*' is missing",
                    QUOTE(parser, before), QUOTE(parser, parser->token));
    }
    return fail(parser, parser->token.start, "missing '*' between '%.*s' and '%.*s'",
                QUOTE(parser, before), QUOTE(parser, parser->token));
}

static bool take_operator(Parser *parser) {
    Token token = parser->token;
    if (token.kind == TOKEN_SUPERSCRIPT) {
        emit(parser, (Step){.operation = OPERATION_CONSTANT, .number = token.number});
        emit(parser, (Step){.operation = OPERATION_POWER});
        return true;
    }
    if (closes(token.sign)) {
        return close_bracket(parser);
    }
    if (token.sign == ',') {
        return take_comma(parser);
    }
    if (!binding(token.sign)) {
        return fail_missing_operator(parser);
    }
    unwind(parser, binding(token.sign) + (token.sign == '^'));
    push(parser, (Waiting){.sign = token.sign});
    parser->wants_operand = true;
    return true;
}

static bool fail_character(Parser *parser) {
    static const char *const advice[][2] = {
        {"=", "; give only the right-hand side"},
        {"\\", "; write LaTeX as plain text, such as a/(b + x)"},
        {"|", "; write abs(...)"},
        {"√", "; write sqrt(...)"},
        {"%", "; write a share as a plain number"},
        {".", "; a product takes '*'"},
        {":", "; a range is {from: 0, to: 1, points: 11}"},
    };
    Token token = parser->token;
    const char *hint = "";
    for (size_t place = 0; place < sizeof advice / sizeof *advice; place++) {
        if (strncmp(parser->text + token.start, advice[place][0], token.end - token.start) == 0) {
            hint = advice[place][1];
        }
    }
    return fail(parser, token.start, "'%.*s' has no meaning in an expression%s",
                QUOTE(parser, token), hint);
}

static bool take_tokens(Parser *parser) {
    for (advance(parser); parser->token.kind != TOKEN_END || parser->wants_operand;
         advance(parser)) {
        if (parser->token.kind == TOKEN_UNKNOWN) {
            return fail_character(parser);
        }
        if (parser->token.kind == TOKEN_OUT_OF_RANGE) {
            return fail(parser, parser->token.start,
                        "%.*s is outside the range of numbers, about 1e-308 to 1e308",
                        QUOTE(parser, parser->token));
        }
        if (!(parser->wants_operand ? take_operand(parser) : take_operator(parser))) {
            return false;
        }
    }
    unwind(parser, 1);
    if (parser->depth) {
        Waiting bracket = parser->stack[parser->depth - 1];
        return fail(parser, bracket.offset, "unclosed bracket: this '%c' is never closed",
                    bracket.sign);
    }
    return true;
}

Expression *expression_parse(const char *text, ExpressionFault *fault) {
    Parser parser = {.text = text,
                     .wants_operand = true,
                     .expression = memory_allocate(1, sizeof(Expression)),
                     .stack = memory_resize(NULL, strlen(text), sizeof(Waiting)),
                     .fault = fault};
    if (!take_tokens(&parser)) {
        expression_destroy(parser.expression);
        parser.expression = NULL;
    }
    free(parser.stack);
    return parser.expression;
}

void expression_destroy(Expression *expression) {
    if (expression) {
        for (int place = 0; place < expression->mention_count; place++) {
            free(expression->mentions[place].key);
        }
        free(expression->mentions);
        free(expression->steps);
        free(expression);
    }
}

Node expression_build(const Expression *expression, Graph *graph, const Node *named) {
    Node *stack = memory_allocate(expression->step_count, sizeof(Node));
    int depth = 0;
    for (int place = 0; place < expression->step_count; place++) {
        Step step = expression->steps[place];
        depth -=
            step.operation == OPERATION_COUNT ? step.index : operation_facts[step.operation].arity;
        Node *top = &stack[depth++];
        if (step.operation == OPERATION_CONSTANT) {
            *top = graph_constant(graph, step.number);
        } else if (step.operation == OPERATION_VARIABLE) {
            *top = named[step.index];
        } else if (step.operation == OPERATION_COUNT) {
            *top = function_build(step.function, graph, top, step.index);
        } else {
            Node second = step.operation == OPERATION_NEGATE ? NODE_NONE : top[1];
            *top = graph_apply(graph, step.operation, top[0], second, NODE_NONE);
        }
    }
    Node result = stack[0];
    free(stack);
    return result;
}
