#include "kernel/hoist.h"

#include "base/memory.h"

#include <stdlib.h>

struct Hoist {
    Graph *graph;
    int size;           /* of the graph at the start */
    NodeList constants; /* each node adds at most itself and its reciprocal */
    int *numbers;       /* of each node among the constants, from 1 */
};

Hoist *hoist_create(Graph *graph) {
    Hoist *hoist = memory_allocate(1, sizeof *hoist);
    size_t room = 2 * (size_t)graph->count;
    *hoist = (Hoist){graph,
                     graph->count,
                     {memory_allocate(room, sizeof(Node)), 0},
                     memory_allocate(room, sizeof(int))};
    return hoist;
}

void hoist_destroy(Hoist *hoist) {
    if (hoist) {
        free(hoist->constants.nodes);
        free(hoist->numbers);
        free(hoist);
    }
}

NodeList hoist_constants(const Hoist *hoist) {
    return hoist->constants;
}

static bool is_steady(const Hoist *hoist, Node node) {
    Term term = hoist->graph->terms[node];
    return term.depends <= DEPENDS_ON_PARAMETER && term.operation != OPERATION_LIST;
}

static Node constant_for(Hoist *hoist, Graph *loop, Node node) {
    Term term = hoist->graph->terms[node];
    if (term.operation == OPERATION_CONSTANT) {
        return graph_constant(loop, term.value);
    }
    if (!hoist->numbers[node]) {
        hoist->constants.nodes[hoist->constants.count++] = node;
        hoist->numbers[node] = hoist->constants.count;
    }
    return graph_parameter(loop, hoist->numbers[node] - 1);
}

static Node image_of(Hoist *hoist, Graph *loop, const Node *image, Node node) {
    if (node == NODE_NONE) {
        return NODE_NONE;
    }
    return is_steady(hoist, node) ? constant_for(hoist, loop, node) : image[node];
}

static Node move_term(Hoist *hoist, Graph *loop, const Node *image, const int *divisions,
                      bool is_exact, Term term) {
    if (term.operation == OPERATION_VARIABLE || term.operation == OPERATION_TIME) {
        return term.operation == OPERATION_TIME ? graph_time(loop)
                                                : graph_variable(loop, term.index);
    }
    Node first = image_of(hoist, loop, image, term.operand[0]);
    Node divisor = term.operation == OPERATION_DIVIDE && !is_exact ? term.operand[1] : NODE_NONE;
    if (divisor != NODE_NONE && is_steady(hoist, divisor)) {
        Node reciprocal = graph_divide(hoist->graph, NODE_ONE, divisor);
        return graph_multiply(loop, first, constant_for(hoist, loop, reciprocal));
    }
    Node second = image_of(hoist, loop, image, term.operand[1]);
    if (divisor != NODE_NONE && divisions[divisor] > 1) {
        return graph_multiply(loop, first, graph_divide(loop, NODE_ONE, second));
    }
    return graph_apply(loop, term.operation, first, second,
                       image_of(hoist, loop, image, term.operand[2]));
}

/* What leads to a jump keeps its divisions: 49·(1/49) is below 1, which would spoil mod(t, 49). */
static bool *find_exact(const Hoist *hoist, NodeList list) {
    bool *is_exact = memory_allocate(hoist->size, sizeof(bool));
    for (int place = list.count - 1; place >= 0; place--) {
        Term term = hoist->graph->terms[list.nodes[place]];
        bool passes_on = is_exact[list.nodes[place]] || operation_jumps(term.operation);
        for (int side = 0; passes_on && side < operation_facts[term.operation].arity; side++) {
            is_exact[term.operand[side]] = true;
        }
    }
    return is_exact;
}

static Program *move_roots(Hoist *hoist, NodeList roots, bool is_jacobian, bool is_packed) {
    Graph *loop = graph_create();
    loop->arrays = hoist->graph->arrays;
    NodeList list = graph_reach(hoist->graph, roots.nodes, roots.count);
    Node *image = memory_allocate(hoist->size, sizeof(Node));
    bool *is_exact = find_exact(hoist, list);
    int *divisions = memory_allocate(hoist->size, sizeof(int));
    for (int place = 0; place < list.count; place++) {
        Term term = hoist->graph->terms[list.nodes[place]];
        if (term.operation == OPERATION_DIVIDE) {
            divisions[term.operand[1]]++;
        }
    }
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        if (!is_steady(hoist, node)) {
            image[node] =
                move_term(hoist, loop, image, divisions, is_exact[node], hoist->graph->terms[node]);
        }
    }
    Node *outputs = memory_allocate(roots.count, sizeof(Node));
    for (int root = 0; root < roots.count; root++) {
        outputs[root] = image_of(hoist, loop, image, roots.nodes[root]);
    }
    Program *program = is_jacobian
                           ? program_create_jacobian(loop, outputs, roots.count / 2, is_packed)
                           : program_create(loop, outputs, roots.count);
    free(outputs);
    free(divisions);
    free(is_exact);
    free(image);
    free(list.nodes);
    graph_destroy(loop);
    return program;
}

Program *hoist_program(Hoist *hoist, NodeList roots) {
    return move_roots(hoist, roots, false, false);
}

Program *hoist_jacobian_program(Hoist *hoist, NodeList roots, bool is_packed) {
    return move_roots(hoist, roots, true, is_packed);
}
