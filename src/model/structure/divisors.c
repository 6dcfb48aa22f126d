#include "model/structure/divisors.h"

#include "base/memory.h"

#include <stdlib.h>

/* Whether the node is zero when every variable is. */
static bool vanishes(Term term, const bool *is_vanishing) {
    const Node *operand = term.operand;
    switch (term.operation) {
    case OPERATION_CONSTANT:
        return term.value == 0;
    case OPERATION_VARIABLE:
        return true;
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
    case OPERATION_LIST:
        return is_vanishing[operand[0]] && is_vanishing[operand[1]];
    case OPERATION_MULTIPLY:
        return is_vanishing[operand[0]] || is_vanishing[operand[1]];
    case OPERATION_DIVIDE:
    case OPERATION_NEGATE:
    case OPERATION_SQRT:
    case OPERATION_POWER:
        return is_vanishing[operand[0]];
    case OPERATION_ROW:
        return is_vanishing[operand[1]];
    case OPERATION_SELECT:
        return is_vanishing[operand[1]] && is_vanishing[operand[2]];
    default:
        return false;
    }
}

static Node divisor_of(const Graph *graph, Term term) {
    if (term.operation == OPERATION_POWER && graph->terms[term.operand[1]].value < 0) {
        return term.operand[0];
    }
    return term.operation == OPERATION_DIVIDE ? term.operand[1] : NODE_NONE;
}

/* Sets of nodes are trees of parents, in which a root is its own parent and NODE_ZERO is no set. */
static Node root_of(Node *parents, Node node) {
    while (parents[node] != node) {
        node = parents[node] = parents[parents[node]];
    }
    return node;
}

static void join_divisors(const Graph *graph, NodeList list, Node *parents) {
    bool *is_vanishing = memory_allocate(graph->count, sizeof(bool));
    for (int place = 0; place < list.count; place++) {
        is_vanishing[list.nodes[place]] = vanishes(graph->terms[list.nodes[place]], is_vanishing);
    }
    for (int place = list.count - 1; place >= 0; place--) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        Node divisor = divisor_of(graph, term);
        if (divisor != NODE_NONE && is_vanishing[divisor] && !parents[divisor]) {
            parents[divisor] = divisor;
        }
        for (int side = 0; parents[node] && side < 3; side++) {
            Node part = term.operand[side];
            if (part > NODE_ZERO && is_vanishing[part]) {
                parents[parents[part] ? root_of(parents, part) : part] = root_of(parents, node);
            }
        }
    }
    free(is_vanishing);
}

int *divisors_group_variables(const System *system) {
    const Graph *graph = system->graph;
    NodeList list = graph_reach(graph, system->rates, system->variable_count);
    Node *parents = memory_allocate(graph->count, sizeof(Node));
    int *firsts = memory_allocate(graph->count, sizeof(int)); /* by root, and counted from 1 */
    int *groups = memory_allocate(system->variable_count, sizeof(int));
    bool is_needed = false;
    join_divisors(graph, list, parents);
    for (int place = 0; place < list.count; place++) {
        Term term = graph->terms[list.nodes[place]];
        if (term.operation == OPERATION_VARIABLE && parents[list.nodes[place]]) {
            int *first = &firsts[root_of(parents, list.nodes[place])];
            groups[term.index] = *first = *first ? *first : term.index + 1;
            is_needed |= !system_is_population(system, term.index);
        }
    }
    for (int variable = 0; variable < system->variable_count; variable++) {
        groups[variable]--;
    }
    free(firsts);
    free(parents);
    free(list.nodes);
    if (!is_needed) {
        free(groups);
        return NULL;
    }
    return groups;
}
