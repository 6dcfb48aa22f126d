#include "kernel/forcing_terms.h"

#include "base/arena.h"

typedef struct {
    const Program *program;
    Graph *graph;
    int variable_count;
    Node *images; /* of each step */
    int *numbers; /* of each step among the terms, from 1 */
    NodeList terms;
} Split;

static Node leaf_image(Graph *graph, Term step) {
    switch (step.operation) {
    case OPERATION_CONSTANT:
        return graph_constant(graph, step.value);
    case OPERATION_PARAMETER:
        return graph_parameter(graph, step.index);
    case OPERATION_VARIABLE:
        return graph_variable(graph, step.index);
    default:
        return graph_time(graph);
    }
}

/* What the rates read for this step. */
static Node as_input(Split *split, int place) {
    Term step = split->program->steps[place];
    if (step.operand[0] == NODE_NONE || step.depends & DEPENDS_ON_VARIABLE ||
        !(step.depends & DEPENDS_ON_TIME)) {
        return split->images[place];
    }
    if (!split->numbers[place]) {
        split->terms.nodes[split->terms.count++] = split->images[place];
        split->numbers[place] = split->terms.count;
    }
    return graph_variable(split->graph, split->variable_count + split->numbers[place] - 1);
}

static Node image_of(Split *split, Term step) {
    Node operands[3] = {NODE_NONE, NODE_NONE, NODE_NONE};
    for (int side = 0; side < 3 && step.operand[side] != NODE_NONE; side++) {
        operands[side] = step.depends & DEPENDS_ON_VARIABLE ? as_input(split, step.operand[side])
                                                            : split->images[step.operand[side]];
    }
    return operands[0] == NODE_NONE
               ? leaf_image(split->graph, step)
               : graph_apply(split->graph, step.operation, operands[0], operands[1], operands[2]);
}

ForcingTerms forcing_terms_split(const Program *rates, int variable_count) {
    Arena arena = {0};
    Split split = {rates,
                   graph_create(),
                   variable_count,
                   arena_allocate(&arena, rates->step_count, sizeof(Node)),
                   arena_allocate(&arena, rates->step_count, sizeof(int)),
                   {arena_allocate(&arena, rates->step_count, sizeof(Node)), 0}};
    for (int place = 0; place < rates->step_count; place++) {
        split.images[place] = image_of(&split, rates->steps[place]);
    }
    Node *outputs = arena_allocate(&arena, rates->output_count, sizeof(Node));
    for (int output = 0; output < rates->output_count; output++) {
        outputs[output] = as_input(&split, rates->outputs[output]);
    }
    ForcingTerms parts = {program_create(split.graph, split.terms.nodes, split.terms.count),
                          program_create(split.graph, outputs, rates->output_count)};
    graph_destroy(split.graph);
    arena_release(&arena);
    return parts;
}
