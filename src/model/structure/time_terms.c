#include "model/structure/time_terms.h"

#include "base/memory.h"

#include <stdlib.h>

static bool has_time(const Graph *graph, Node node) {
    return node != NODE_NONE && graph->terms[node].depends & DEPENDS_ON_TIME;
}

static bool is_wave(Operation operation) {
    return operation == OPERATION_SIN || operation == OPERATION_COS || operation == OPERATION_TAN;
}

static bool may_be_sharp(const Graph *graph, Term term) {
    if (!(term.depends & DEPENDS_ON_TIME) || term.depends & DEPENDS_ON_VARIABLE ||
        term.operand[0] == NODE_NONE) {
        return false;
    }
    switch (term.operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
    case OPERATION_NEGATE:
        return false;
    case OPERATION_MULTIPLY:
        return has_time(graph, term.operand[0]) && has_time(graph, term.operand[1]);
    case OPERATION_DIVIDE:
        return has_time(graph, term.operand[1]);
    default:
        return !is_wave(term.operation) && !operation_jumps(term.operation);
    }
}

NodeList time_terms_find(const Graph *graph, const Node *rates, int count, int *fleeting_count) {
    NodeList list = graph_reach(graph, rates, count);
    NodeList found = {memory_allocate(list.count, sizeof(Node)), 0};
    bool *swings = memory_allocate(graph->count, sizeof(bool));
    for (int swinging = 0; swinging < 2; swinging++) {
        *fleeting_count = found.count;
        for (int place = 0; place < list.count; place++) {
            Node node = list.nodes[place];
            Term term = graph->terms[node];
            swings[node] = is_wave(term.operation) && has_time(graph, node);
            for (int side = 0; side < 3 && term.operand[side] != NODE_NONE; side++) {
                swings[node] |= swings[term.operand[side]];
            }
            if (swings[node] == swinging && may_be_sharp(graph, term)) {
                found.nodes[found.count++] = node;
            }
        }
    }
    free(swings);
    free(list.nodes);
    return found;
}
