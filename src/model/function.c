#include "model/function.h"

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
    {"min", .binary = graph_minimum, .folds = true},
    {"max", .binary = graph_maximum, .folds = true},
    {"pow", .binary = graph_power},
    {0},
};

const Function *function_find(const char *name) {
    for (const Function *function = functions; function->name; function++) {
        if (strcasecmp(function->name, name) == 0) {
            return function;
        }
    }
    return NULL;
}

Node function_build(const Function *function, Graph *graph, const Node *arguments, int count) {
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
