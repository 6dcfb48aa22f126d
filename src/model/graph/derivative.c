#include "model/graph/derivative.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

Node derivative_inverse_slope(Graph *graph, Term term) {
    Node square = graph_multiply(graph, term.operand[0], term.operand[0]);
    if (term.operation == OPERATION_ATAN) {
        return graph_add(graph, NODE_ONE, square);
    }
    Node root = graph_unary(graph, OPERATION_SQRT, graph_subtract(graph, NODE_ONE, square));
    return term.operation == OPERATION_ASIN ? root : graph_unary(graph, OPERATION_NEGATE, root);
}

Node derivative_slope(Graph *graph, Term term, Node node) {
    Node inner = term.operand[0];
    switch (term.operation) {
    case OPERATION_POWER: {
        Node lowered = graph_subtract(graph, term.operand[1], NODE_ONE);
        return graph_multiply(graph, term.operand[1], graph_power(graph, inner, lowered));
    }
    case OPERATION_LOG:
        return graph_divide(graph, NODE_ONE, inner);
    case OPERATION_SQRT:
        return graph_divide(graph, graph_constant(graph, 0.5), node);
    case OPERATION_SIN:
        return graph_unary(graph, OPERATION_COS, inner);
    case OPERATION_COS:
        return graph_unary(graph, OPERATION_NEGATE, graph_unary(graph, OPERATION_SIN, inner));
    case OPERATION_TAN:
        return graph_add(graph, NODE_ONE, graph_multiply(graph, node, node));
    case OPERATION_TANH:
        return graph_subtract(graph, NODE_ONE, graph_multiply(graph, node, node));
    case OPERATION_ASIN:
    case OPERATION_ACOS:
    case OPERATION_ATAN:
        return graph_divide(graph, NODE_ONE, derivative_inverse_slope(graph, term));
    case OPERATION_SINH:
        return graph_unary(graph, OPERATION_COSH, inner);
    case OPERATION_COSH:
        return graph_unary(graph, OPERATION_SINH, inner);
    case OPERATION_ERF: {
        Node exponent = graph_unary(graph, OPERATION_NEGATE, graph_multiply(graph, inner, inner));
        return graph_scale(graph, M_2_SQRTPI, graph_unary(graph, OPERATION_EXP, exponent));
    }
    case OPERATION_STEP:
    case OPERATION_FLOOR:
        return NODE_ZERO;
    default:
        return node;
    }
}

/* A root has an infinite slope at zero, where a pool that has run dry rests with no change. */
static Node change_of_root(Graph *graph, Term term, Node node, Node inner_change) {
    Node change = graph_multiply(graph, derivative_slope(graph, term, node), inner_change);
    if (term.operation == OPERATION_POWER && graph->terms[term.operand[1]].value >= 1) {
        return change;
    }
    Node size = graph_absolute(graph, inner_change);
    return graph_select(graph, graph_unary(graph, OPERATION_NEGATE, size), NODE_ZERO, change);
}

static Node change_of(Graph *graph, Node node, const Node *change) {
    Term term = graph->terms[node];
    if (term.operation == OPERATION_SELECT) {
        return graph_select(graph, term.operand[0], change[term.operand[1]],
                            change[term.operand[2]]);
    }
    Node first = change[term.operand[0]];
    Node second = term.operand[1] == NODE_NONE ? NODE_ZERO : change[term.operand[1]];
    if (first == NODE_ZERO && second == NODE_ZERO) {
        return NODE_ZERO;
    }
    switch (term.operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
    case OPERATION_NEGATE:
    case OPERATION_LIST:
        return graph_rebuild(graph, term, change);
    case OPERATION_ROW:
        return graph_apply(graph, OPERATION_ROW, term.operand[0], second, term.operand[2]);
    case OPERATION_MULTIPLY: {
        Node by_first = graph_multiply(graph, first, term.operand[1]);
        return graph_add(graph, by_first, graph_multiply(graph, term.operand[0], second));
    }
    case OPERATION_DIVIDE:
        return graph_divide(graph,
                            graph_subtract(graph, first, graph_multiply(graph, node, second)),
                            term.operand[1]);
    case OPERATION_POWER: {
        Node by_base = change_of_root(graph, term, node, first);
        Node logarithm = graph_unary(graph, OPERATION_LOG, term.operand[0]);
        return graph_add(graph, by_base,
                         graph_multiply(graph, graph_multiply(graph, node, logarithm), second));
    }
    case OPERATION_SQRT:
        return change_of_root(graph, term, node, first);
    default:
        return graph_multiply(graph, derivative_slope(graph, term, node), first);
    }
}

static void propagate(Graph *graph, NodeList list, const Node *direction, Node time_change,
                      Node *change) {
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        if (term.operation == OPERATION_VARIABLE) {
            change[node] = direction ? direction[term.index] : NODE_ZERO;
        } else if (term.operation == OPERATION_TIME) {
            change[node] = time_change;
        } else {
            change[node] =
                term.operand[0] == NODE_NONE ? NODE_ZERO : change_of(graph, node, change);
        }
    }
}

void derivative_along(Graph *graph, const Node *roots, int count, const Node *direction,
                      Node time_change, Node *results) {
    NodeList list = graph_reach(graph, roots, count);
    Node *change = memory_allocate(graph->count, sizeof(Node));
    propagate(graph, list, direction, time_change, change);
    for (int root = 0; root < count; root++) {
        results[root] = change[roots[root]];
    }
    free(change);
    free(list.nodes);
}

void derivative_jacobian(Graph *graph, const Node *rates, int count, Node *results) {
    NodeList list = graph_reach(graph, rates, count);
    Node *change = memory_allocate(graph->count, sizeof(Node));
    Node *direction = memory_allocate(count, sizeof(Node));
    for (int column = 0; column < count; column++) {
        direction[column] = NODE_ONE;
        propagate(graph, list, direction, NODE_ZERO, change);
        direction[column] = NODE_ZERO;
        for (int row = 0; row < count; row++) {
            results[row * count + column] = change[rates[row]];
        }
    }
    free(direction);
    free(change);
    free(list.nodes);
}

/* `origin` holds each node's value at the origin, and `dropped` says that it lost a term. */
static bool lacks_derivative(const Graph *graph, Term term, const Node *origin,
                             const bool *dropped) {
    Node first = term.operand[0];
    Node second = term.operand[1];
    switch (term.operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
    case OPERATION_NEGATE:
    case OPERATION_MULTIPLY:
    case OPERATION_LIST:
    case OPERATION_ROW:
        return false;
    case OPERATION_DIVIDE:
        return dropped[second] || origin[second] == NODE_ZERO;
    case OPERATION_POWER:
        return dropped[first] || dropped[second] || origin[first] == NODE_ZERO;
    case OPERATION_LOG:
    case OPERATION_SQRT:
        return dropped[first] || origin[first] == NODE_ZERO;
    case OPERATION_SELECT:
        return dropped[first] ||
               (origin[first] == NODE_ZERO && (graph->terms[first].depends & DEPENDS_ON_VARIABLE));
    default:
        return dropped[first];
    }
}

/* Puts zero for each part with no derivative at the origin. Sums and products pass that on, which
 * drops just those terms of the expanded expression. */
static void keep_smooth_terms(Graph *graph, const Node *rates, int count, Node *results) {
    NodeList list = graph_reach(graph, rates, count);
    Node *smooth = memory_allocate(graph->count, sizeof(Node));
    Node *origin = memory_allocate(graph->count, sizeof(Node));
    bool *dropped = memory_allocate(graph->count, sizeof(bool));
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        if (term.operation == OPERATION_VARIABLE) {
            smooth[node] = node;
        } else if (term.operand[0] == NODE_NONE) {
            smooth[node] = origin[node] = term.operation == OPERATION_TIME ? NODE_ZERO : node;
        } else if ((term.depends & DEPENDS_ON_VARIABLE) &&
                   lacks_derivative(graph, term, origin, dropped)) {
            dropped[node] = true;
        } else {
            smooth[node] = graph_rebuild(graph, term, smooth);
            origin[node] = graph_rebuild(graph, term, origin);
            dropped[node] = dropped[term.operand[0]] ||
                            (term.operand[1] != NODE_NONE && dropped[term.operand[1]]);
        }
    }
    for (int root = 0; root < count; root++) {
        results[root] = smooth[rates[root]];
    }
    free(dropped);
    free(origin);
    free(smooth);
    free(list.nodes);
}

void derivative_linear_part(Graph *graph, const Node *rates, int count, const Node *direction,
                            Node *results) {
    /* Spare variables stand for the direction while the model's own are set to zero. */
    Node *leaves = memory_allocate(2 * (size_t)count, sizeof(Node));
    Node *spare = leaves + count;
    for (int variable = 0; variable < count; variable++) {
        spare[variable] = graph_variable(graph, count + variable);
    }
    Node *smooth = memory_allocate(count, sizeof(Node));
    keep_smooth_terms(graph, rates, count, smooth);
    derivative_along(graph, smooth, count, spare, NODE_ZERO, smooth);
    for (int variable = 0; variable < count; variable++) {
        spare[variable] = direction[variable];
    }
    graph_substitute(graph, smooth, count, (Leaves){.variables = leaves}, results);
    free(smooth);
    free(leaves);
}
