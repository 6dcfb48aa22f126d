#include "model/graph/switches.h"

#include <float.h>
#include <math.h>

enum {
    /* A longer expression is taken for a plain number, which costs two needless switches. */
    MOST_TRUTH_NODES = 1000
};

static Node negated(Graph *graph, Node operand) {
    return graph_unary(graph, OPERATION_NEGATE, operand);
}

static Node step(Graph *graph, Node operand) {
    return graph_unary(graph, OPERATION_STEP, operand);
}

/* 1 from 0 upward, and −1 below. */
static Node side(Graph *graph, Node operand) {
    return graph_subtract(graph, graph_scale(graph, 2, step(graph, operand)), NODE_ONE);
}

static Node complement(Graph *graph, Node truth) {
    Term term = graph->terms[truth];
    return term.operation == OPERATION_SUBTRACT && term.operand[0] == NODE_ONE
               ? term.operand[1]
               : graph_subtract(graph, NODE_ONE, truth);
}

Node switch_at_least(Graph *graph, Node first, Node second) {
    return step(graph, graph_subtract(graph, first, second));
}

Node switch_at_most(Graph *graph, Node first, Node second) {
    return step(graph, negated(graph, graph_subtract(graph, first, second)));
}

Node switch_greater(Graph *graph, Node first, Node second) {
    return complement(graph, switch_at_most(graph, first, second));
}

Node switch_less(Graph *graph, Node first, Node second) {
    return complement(graph, switch_at_least(graph, first, second));
}

Node switch_equal(Graph *graph, Node first, Node second) {
    Node at_least = switch_at_least(graph, first, second);
    return graph_multiply(graph, at_least, switch_at_most(graph, first, second));
}

Node switch_unequal(Graph *graph, Node first, Node second) {
    return complement(graph, switch_equal(graph, first, second));
}

static bool is_truth(const Graph *graph, Node node, int *budget) {
    Term term = graph->terms[node];
    const Node *operand = term.operand;
    if (--*budget < 0) {
        return false;
    }
    switch (term.operation) {
    case OPERATION_SUBTRACT:
        return operand[0] == NODE_ONE && is_truth(graph, operand[1], budget);
    case OPERATION_MULTIPLY:
        return is_truth(graph, operand[0], budget) && is_truth(graph, operand[1], budget);
    case OPERATION_SELECT:
        return is_truth(graph, operand[1], budget) && is_truth(graph, operand[2], budget);
    default:
        return term.operation == OPERATION_STEP;
    }
}

Node switch_truth(Graph *graph, Node operand) {
    int budget = MOST_TRUTH_NODES;
    return is_truth(graph, operand, &budget) ? operand : switch_unequal(graph, operand, NODE_ZERO);
}

Node switch_not(Graph *graph, Node operand) {
    return complement(graph, switch_truth(graph, operand));
}

Node switch_and(Graph *graph, Node first, Node second) {
    first = switch_truth(graph, first);
    return graph_multiply(graph, first, switch_truth(graph, second));
}

Node switch_or(Graph *graph, Node first, Node second) {
    first = switch_not(graph, first);
    return complement(graph, graph_multiply(graph, first, switch_not(graph, second)));
}

Node switch_if(Graph *graph, Node condition, Node then, Node otherwise) {
    Node truth = switch_truth(graph, condition);
    return graph_select(graph, graph_subtract(graph, truth, graph_constant(graph, 0.5)), then,
                        otherwise);
}

Node switch_sign(Graph *graph, Node operand) {
    Node up = step(graph, operand);
    return graph_subtract(graph, up, step(graph, negated(graph, operand)));
}

Node switch_ceiling(Graph *graph, Node operand) {
    return negated(graph, graph_unary(graph, OPERATION_FLOOR, negated(graph, operand)));
}

Node switch_remainder(Graph *graph, Node dividend, Node divisor) {
    Node turns = graph_unary(graph, OPERATION_FLOOR, graph_divide(graph, dividend, divisor));
    return graph_subtract(graph, dividend, graph_multiply(graph, divisor, turns));
}

/* By the half angle, tan(θ/2) = y/(r + x), which has no pole at x = 0. To the left it is mirrored,
 * and jumps only as y changes sign. */
Node switch_angle(Graph *graph, Node y, Node x) {
    if (!graph->terms[y].depends && !graph->terms[x].depends) {
        return graph_constant(graph, atan2(graph->terms[y].value, graph->terms[x].value));
    }
    Node square = graph_multiply(graph, x, x);
    square = graph_add(graph, square, graph_multiply(graph, y, y));
    Node radius = graph_unary(graph, OPERATION_SQRT, square);
    Node run = graph_add(graph, radius, graph_absolute(graph, x));
    run = graph_add(graph, run, graph_constant(graph, DBL_MIN)); /* 0 at the origin, as in C */
    Node right =
        graph_scale(graph, 2, graph_unary(graph, OPERATION_ATAN, graph_divide(graph, y, run)));
    Node left = graph_subtract(graph, graph_scale(graph, M_PI, side(graph, y)), right);
    return graph_select(graph, x, right, left);
}

static bool are_opposite(const Graph *graph, Node first, Node second) {
    Term one = graph->terms[first];
    Term other = graph->terms[second];
    return (one.operation == OPERATION_NEGATE && one.operand[0] == second) ||
           (other.operation == OPERATION_NEGATE && other.operand[0] == first);
}

static bool is_size_of(const Graph *graph, Node size, Node operand) {
    Term term = graph->terms[size];
    return term.operation == OPERATION_SELECT && term.operand[0] == operand &&
           term.operand[1] == operand && are_opposite(graph, operand, term.operand[2]);
}

/* NODE_NONE unless one of the two is the size of the other. */
static Node sign_quotient(Graph *graph, Node first, Node second) {
    if (is_size_of(graph, second, first)) {
        return side(graph, first);
    }
    return is_size_of(graph, first, second) ? side(graph, second) : NODE_NONE;
}

Node switch_divide(Graph *graph, Node first, Node second) {
    Term term = graph->terms[first];
    Node sign = sign_quotient(graph, first, second);
    if (sign != NODE_NONE) {
        return sign;
    }
    /* k*u/abs(u) is read as (k*u)/abs(u), and likewise -u/abs(u). */
    bool is_negation = term.operation == OPERATION_NEGATE;
    int factors = term.operation == OPERATION_MULTIPLY ? 2 : is_negation;
    for (int factor = 0; factor < factors; factor++) {
        sign = sign_quotient(graph, term.operand[factor], second);
        if (sign != NODE_NONE) {
            return is_negation ? negated(graph, sign)
                               : graph_multiply(graph, term.operand[1 - factor], sign);
        }
    }
    return graph_divide(graph, first, second);
}
