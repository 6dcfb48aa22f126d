#include "model/syntax/function.h"

#include "model/graph/switches.h"
#include "model/syntax/token.h"

#include <math.h>
#include <stddef.h>
#include <strings.h>

static Node decimal_logarithm(Graph *graph, Node argument) {
    Term term = graph->terms[argument];
    if (term.operation == OPERATION_CONSTANT) {
        return graph_constant(graph, log10(term.value)); /* exact for powers of ten */
    }
    return graph_scale(graph, M_LOG10E, graph_unary(graph, OPERATION_LOG, argument));
}

/* Each draw is the inverse of its distribution function, at the uniform number `share`. */
static Node draw_normal(Graph *graph, Node mean, Node deviation, Node share) {
    Node standard = graph_unary(graph, OPERATION_PROBIT, share);
    return graph_add(graph, mean, graph_multiply(graph, deviation, standard));
}

static Node draw_lognormal(Graph *graph, Node mu, Node sigma, Node share) {
    return graph_unary(graph, OPERATION_EXP, draw_normal(graph, mu, sigma, share));
}

static Node draw_uniform(Graph *graph, Node low, Node high, Node share) {
    return graph_add(graph, low, graph_multiply(graph, graph_subtract(graph, high, low), share));
}

static Node draw_exponential(Graph *graph, Node mean, Node share) {
    Node logarithm = graph_unary(graph, OPERATION_LOG, graph_subtract(graph, NODE_ONE, share));
    return graph_multiply(graph, mean, graph_unary(graph, OPERATION_NEGATE, logarithm));
}

const Function functions[] = {
    {"exp", .operation = OPERATION_EXP},
    {"log", .operation = OPERATION_LOG},
    {"ln", .operation = OPERATION_LOG},
    {"log10", .unary = decimal_logarithm},
    {"sqrt", .operation = OPERATION_SQRT},
    {"sin", .operation = OPERATION_SIN},
    {"cos", .operation = OPERATION_COS},
    {"tan", .operation = OPERATION_TAN},
    {"tanh", .operation = OPERATION_TANH},
    {"abs", .unary = graph_absolute},
    {"min", .binary = graph_minimum, .kind = FUNCTION_FOLD},
    {"max", .binary = graph_maximum, .kind = FUNCTION_FOLD},
    {"pow", .binary = graph_power},
    {"asin", .operation = OPERATION_ASIN},
    {"acos", .operation = OPERATION_ACOS},
    {"atan", .operation = OPERATION_ATAN},
    {"atan2", .binary = switch_angle},
    {"sinh", .operation = OPERATION_SINH},
    {"cosh", .operation = OPERATION_COSH},
    {"erf", .operation = OPERATION_ERF},
    {"if", .ternary = switch_if, .kind = FUNCTION_CHOICE},
    {"mod", .binary = switch_remainder},
    {"floor", .operation = OPERATION_FLOOR},
    {"ceil", .unary = switch_ceiling},
    {"sign", .unary = switch_sign},
    {"step", .operation = OPERATION_STEP},
    {"sum", .binary = graph_add, .kind = FUNCTION_REDUCTION, .identity = 0},
    {"prod", .binary = graph_multiply, .kind = FUNCTION_REDUCTION, .identity = 1},
    {"minimum", .binary = graph_minimum, .kind = FUNCTION_REDUCTION, .identity = INFINITY},
    {"maximum", .binary = graph_maximum, .kind = FUNCTION_REDUCTION, .identity = -INFINITY},
    {"normal", .ternary = draw_normal, .kind = FUNCTION_DRAW},
    {"lognormal", .ternary = draw_lognormal, .kind = FUNCTION_DRAW},
    {"uniform", .ternary = draw_uniform, .kind = FUNCTION_DRAW},
    {"exponential", .binary = draw_exponential, .kind = FUNCTION_DRAW},
    {"bernoulli", .binary = switch_greater, .kind = FUNCTION_DRAW},
    {0},
};

const Operator *function_operator(char sign) {
    static const Operator operators[128] = {
        [SIGN_OR] = {BINDING_OR, {.binary = switch_or}},
        [SIGN_AND] = {BINDING_AND, {.binary = switch_and}},
        [SIGN_NOT] = {BINDING_NOT, {.unary = switch_not}},
        ['<'] = {BINDING_COMPARISON, {.binary = switch_less}},
        ['>'] = {BINDING_COMPARISON, {.binary = switch_greater}},
        [SIGN_AT_MOST] = {BINDING_COMPARISON, {.binary = switch_at_most}},
        [SIGN_AT_LEAST] = {BINDING_COMPARISON, {.binary = switch_at_least}},
        [SIGN_EQUAL] = {BINDING_COMPARISON, {.binary = switch_equal}},
        [SIGN_UNEQUAL] = {BINDING_COMPARISON, {.binary = switch_unequal}},
        ['+'] = {BINDING_SUM, {.binary = graph_add}},
        ['-'] = {BINDING_SUM, {.binary = graph_subtract}},
        ['*'] = {BINDING_PRODUCT, {.binary = graph_multiply}},
        ['/'] = {BINDING_PRODUCT, {.binary = switch_divide}},
        [SIGN_NEGATE] = {BINDING_NEGATION, {.operation = OPERATION_NEGATE}},
        ['^'] = {BINDING_POWER, {.binary = graph_power}},
    };
    return &operators[(int)sign];
}

int function_arity(const Function *function) {
    int operands = function->ternary ? 3 : function->binary ? 2 : 1;
    return operands - (function->kind == FUNCTION_DRAW);
}

const Function *function_find(const char *name) {
    for (const Function *function = functions; function->name; function++) {
        if (strcasecmp(function->name, name) == 0) {
            return function;
        }
    }
    return NULL;
}

Node function_build(const Function *function, Graph *graph, const Node *arguments, int count) {
    if (function->ternary) {
        return function->ternary(graph, arguments[0], arguments[1], arguments[2]);
    }
    if (!function->binary) {
        return function->unary ? function->unary(graph, arguments[0])
                               : graph_unary(graph, function->operation, arguments[0]);
    }
    Node result = arguments[0];
    for (int argument = 1; argument < count; argument++) {
        result = function->binary(graph, result, arguments[argument]);
    }
    return result;
}
