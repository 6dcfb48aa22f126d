#include "model/graph/taylor.h"

#include "base/memory.h"
#include "model/graph/derivative.h"

#include <stdlib.h>

/* Every recurrence comes from w′ = u′·p, where p is a series known to one degree less. */
typedef struct {
    Node *own;
    Node *partner; /* cos for sin, 1 + tan² for tan, and so on */
} TaylorSeries;

/* Σ first[j]·second[degree − j] for j from `from` to `to`, each times j/degree if `weighted`.
 * The sum goes from the middle outward, since the terms at its ends are the last to be known. */
static Node convolve(Graph *graph, const Node *first, const Node *second, int degree, int from,
                     int to, bool weighted) {
    Node sum = NODE_ZERO;
    for (int left = to - from; left >= 0; left--) {
        int j = left % 2 ? from + left / 2 : to - left / 2;
        Node factor = weighted ? graph_scale(graph, (double)j / degree, first[j]) : first[j];
        sum = graph_add(graph, sum, graph_multiply(graph, factor, second[degree - j]));
    }
    return sum;
}

static Node integrate(Graph *graph, const Node *inner, const Node *slope, int degree) {
    return convolve(graph, inner, slope, degree, 1, degree, true);
}

/* For w′ = u′/p. */
static Node inverse_term(Graph *graph, const Node *own, const Node *inner, const Node *divisor,
                         int degree) {
    Node known = convolve(graph, own, divisor, degree, 1, degree - 1, true);
    return graph_divide(graph, graph_subtract(graph, inner[degree], known), divisor[0]);
}

static Node logarithm_term(Graph *graph, const Node *own, const Node *inner, int degree) {
    return inverse_term(graph, own, inner, inner, degree);
}

/* The partner is p = 1 + u² for atan. For asin and acos it is ±√(1 − u²), so that p′ = −u·w′. */
static Node arc_term(Graph *graph, Operation operation, TaylorSeries series, const Node *inner,
                     int degree) {
    series.own[degree] = inverse_term(graph, series.own, inner, series.partner, degree);
    series.partner[degree] =
        operation == OPERATION_ATAN
            ? convolve(graph, inner, inner, degree, 0, degree, false)
            : graph_unary(graph, OPERATION_NEGATE, integrate(graph, series.own, inner, degree));
    return series.own[degree];
}

/* The partner is the slope p = 2/√π·exp(−u²), so that p′ = −(u²)′·p. */
static Node error_function_term(Graph *graph, TaylorSeries series, const Node *inner, int degree) {
    Node sum = NODE_ZERO;
    for (int j = 1; j <= degree; j++) {
        Node square = convolve(graph, inner, inner, j, 0, j, false);
        Node weighted = graph_scale(graph, -(double)j / degree, square);
        sum = graph_add(graph, sum, graph_multiply(graph, weighted, series.partner[degree - j]));
    }
    series.partner[degree] = sum;
    return integrate(graph, inner, series.partner, degree);
}

/* u^v = exp(v·ln u). The partner holds ln u, and the terms of v·ln u are shared graph nodes. */
static Node power_term(Graph *graph, TaylorSeries series, const Node *base, const Node *exponent,
                       int degree) {
    series.partner[degree] = logarithm_term(graph, series.partner, base, degree);
    Node sum = NODE_ZERO;
    for (int j = 1; j <= degree; j++) {
        Node product = convolve(graph, exponent, series.partner, j, 0, j, false);
        Node weighted = graph_scale(graph, (double)j / degree, product);
        sum = graph_add(graph, sum, graph_multiply(graph, weighted, series.own[degree - j]));
    }
    return sum;
}

static Node first_partner(Graph *graph, Operation operation, Node own, Node inner) {
    switch (operation) {
    case OPERATION_POWER:
        return graph_unary(graph, OPERATION_LOG, inner);
    case OPERATION_ASIN:
    case OPERATION_ACOS:
    case OPERATION_ATAN:
        return derivative_inverse_slope(graph, (Term){.operation = operation, .operand = {inner}});
    case OPERATION_ERF:
    case OPERATION_SINH:
    case OPERATION_COSH:
    case OPERATION_SIN:
    case OPERATION_COS:
    case OPERATION_TAN:
    case OPERATION_TANH:
        return derivative_slope(graph, (Term){.operation = operation, .operand = {inner}}, own);
    default:
        return NODE_ZERO;
    }
}

static Node trigonometric_term(Graph *graph, Operation operation, TaylorSeries series,
                               const Node *inner, int degree) {
    series.own[degree] = integrate(graph, inner, series.partner, degree);
    Node partner = operation == OPERATION_TAN || operation == OPERATION_TANH
                       ? convolve(graph, series.own, series.own, degree, 0, degree, false)
                       : integrate(graph, inner, series.own, degree);
    bool keeps_sign =
        operation == OPERATION_TAN || operation == OPERATION_SINH || operation == OPERATION_COSH;
    series.partner[degree] = keeps_sign ? partner : graph_unary(graph, OPERATION_NEGATE, partner);
    return series.own[degree];
}

static Node next_term(Graph *graph, Operation operation, TaylorSeries series,
                      const Node *const operand[3], int degree) {
    const Node *own = series.own;
    const Node *first = operand[0];
    const Node *second = operand[1];
    switch (operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
    case OPERATION_LIST:
        return graph_apply(graph, operation, first[degree], second[degree], NODE_NONE);
    case OPERATION_ROW:
        return graph_apply(graph, operation, first[0], second[degree], operand[2][0]);
    case OPERATION_NEGATE:
        return graph_unary(graph, operation, first[degree]);
    case OPERATION_MULTIPLY:
        return convolve(graph, first, second, degree, 0, degree, false);
    case OPERATION_DIVIDE: {
        Node known = convolve(graph, own, second, degree, 0, degree - 1, false);
        return graph_divide(graph, graph_subtract(graph, first[degree], known), second[0]);
    }
    case OPERATION_POWER:
        return power_term(graph, series, first, second, degree);
    case OPERATION_EXP:
        return integrate(graph, first, own, degree);
    case OPERATION_LOG:
        return logarithm_term(graph, own, first, degree);
    case OPERATION_SQRT: {
        Node known = convolve(graph, own, own, degree, 1, degree - 1, false);
        Node rest = graph_subtract(graph, first[degree], known);
        return graph_divide(graph, rest, graph_scale(graph, 2, own[0]));
    }
    case OPERATION_SELECT: {
        /* Exactly on a kink, the side that the path moves to decides. */
        Node moving = graph_select(graph, first[1], second[degree], operand[2][degree]);
        Node behind = graph_unary(graph, OPERATION_NEGATE, first[0]);
        return graph_select(graph, first[0], graph_select(graph, behind, moving, second[degree]),
                            operand[2][degree]);
    }
    case OPERATION_ASIN:
    case OPERATION_ACOS:
    case OPERATION_ATAN:
        return arc_term(graph, operation, series, first, degree);
    case OPERATION_ERF:
        return error_function_term(graph, series, first, degree);
    case OPERATION_STEP:
    case OPERATION_FLOOR:
        return NODE_ZERO;
    default:
        return trigonometric_term(graph, operation, series, first, degree);
    }
}

typedef struct {
    Node *own;
    Node *partner;
    int terms;
} TaylorTable;

static TaylorSeries series_of(TaylorTable table, Node node) {
    size_t offset = (size_t)(node == NODE_NONE ? NODE_ZERO : node) * table.terms;
    return (TaylorSeries){table.own + offset, table.partner + offset};
}

static void extend(Graph *graph, TaylorTable table, Node node, int degree) {
    Term term = graph->terms[node];
    TaylorSeries series = series_of(table, node);
    const Node *const operand[3] = {series_of(table, term.operand[0]).own,
                                    series_of(table, term.operand[1]).own,
                                    series_of(table, term.operand[2]).own};
    if (degree == 0) {
        series.own[0] = node;
        series.partner[0] = first_partner(graph, term.operation, node, term.operand[0]);
    } else if (term.operand[0] != NODE_NONE && term.depends > DEPENDS_ON_PARAMETER) {
        series.own[degree] = next_term(graph, term.operation, series, operand, degree);
    }
}

void taylor_solution(Graph *graph, const Node *rates, int count, int terms, Node unit,
                     Node *coefficients) {
    for (int variable = 0; variable < count; variable++) {
        coefficients[variable] = graph_variable(graph, variable);
    }
    NodeList list = graph_reach(graph, rates, count);
    size_t size = (size_t)graph->count * terms;
    TaylorTable table = {memory_allocate(size, sizeof(Node)), memory_allocate(size, sizeof(Node)),
                         terms};
    for (int degree = 0; degree + 1 < terms; degree++) {
        for (int place = 0; place < list.count; place++) {
            Node node = list.nodes[place];
            Term term = graph->terms[node];
            if (term.operation == OPERATION_VARIABLE) {
                series_of(table, node).own[degree] = coefficients[degree * count + term.index];
            } else if (term.operation == OPERATION_TIME && degree == 1) {
                series_of(table, node).own[degree] = unit;
            } else {
                extend(graph, table, node, degree);
            }
        }
        Node share = graph_scale(graph, 1.0 / (degree + 1), unit);
        for (int variable = 0; variable < count; variable++) {
            coefficients[(degree + 1) * count + variable] =
                graph_multiply(graph, share, series_of(table, rates[variable]).own[degree]);
        }
    }
    free(table.own);
    free(table.partner);
    free(list.nodes);
}

void taylor_function(Graph *graph, Term term, Node centre, int terms, Node *coefficients) {
    Node *room = memory_allocate(3 * (size_t)terms, sizeof(Node));
    Node *first = room + terms;
    Node *second = first + terms;
    first[0] = centre;
    first[1] = NODE_ONE;
    second[0] = term.operand[1];
    const Node *const operand[3] = {first, second, second};
    TaylorSeries series = {coefficients, room};
    coefficients[0] = graph_apply(graph, term.operation, centre, term.operand[1], NODE_NONE);
    series.partner[0] = first_partner(graph, term.operation, series.own[0], centre);
    for (int degree = 1; degree < terms; degree++) {
        series.own[degree] = next_term(graph, term.operation, series, operand, degree);
    }
    free(room);
}
