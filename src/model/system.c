#include "model/system.h"

#include "base/memory.h"
#include "model/generation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double known_value(Term term, const double *known, const double *values) {
    if (term.operation == OPERATION_PARAMETER) {
        return known[term.index];
    }
    if (term.operand[0] == NODE_NONE) {
        return term.operation == OPERATION_CONSTANT ? term.value : NAN;
    }
    double operand[3] = {0};
    for (int side = 0; side < 3 && term.operand[side] != NODE_NONE; side++) {
        operand[side] = values[term.operand[side]];
        if (isnan(operand[side])) {
            return NAN;
        }
    }
    return operation_apply(term.operation, operand[0], operand[1], operand[2]);
}

static void specialise(Graph *graph, Node *roots, int count, const double *known) {
    NodeList list = graph_reach(graph, roots, count);
    double *values = memory_allocate(graph->count, sizeof(double));
    Node *image = memory_allocate(graph->count, sizeof(Node));
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        values[node] = known_value(term, known, values);
        if (values[node] == 0) {
            image[node] = NODE_ZERO;
        } else if (term.operation == OPERATION_POWER && !isnan(values[term.operand[1]])) {
            Node exponent = graph_constant(graph, values[term.operand[1]]);
            image[node] = graph_power(graph, image[term.operand[0]], exponent);
        } else {
            image[node] = term.operand[0] == NODE_NONE ? node : graph_rebuild(graph, term, image);
        }
    }
    for (int root = 0; root < count; root++) {
        roots[root] = image[roots[root]];
    }
    free(image);
    free(values);
    free(list.nodes);
}

static int *find_array_ends(const Model *model) {
    int *ends = memory_allocate(model->variable_count, sizeof(int));
    for (int next = model->variable_count; next > 0; next--) {
        char *const *names = model->variable_names;
        bool goes_on = names && next < model->variable_count &&
                       strncmp(names[next - 1], names[next], strcspn(names[next], "[") + 1) == 0;
        ends[next - 1] = goes_on ? ends[next] : next;
    }
    return ends;
}

System *system_create(const Model *model, const double *known) {
    System *system = memory_allocate(1, sizeof *system);
    *system = (System){
        .graph = graph_copy(model->graph),
        .variable_count = model->variable_count,
        .parameter_count = model->parameter_count,
        .rates = memory_copy(model->equations, model->variable_count, sizeof(Node)),
        .per_capita = memory_allocate(model->variable_count, sizeof(Node)),
        .is_map = model->is_map,
        .resets = resets_copy(model),
        .observable_count = model->observable_count,
        .observables = memory_allocate(model->observable_count, sizeof(Node)),
        .array_ends = find_array_ends(model),
    };
    for (int observable = 0; observable < model->observable_count; observable++) {
        system->observables[observable] = model->observables[observable];
    }
    specialise(system->graph, system->rates, system->variable_count, known);
    for (int place = 0; place < system->resets.event_count; place++) {
        Event *event = &system->resets.events[place];
        for (int set = 0; set < event->assignment_count; set++) {
            specialise(system->graph, &event->assignments[set].value, 1, known);
        }
    }
    Factoring factoring = {system->graph, system->variable_count, system->parameter_count,
                           system->rates, system->per_capita};
    population_factor(&factoring, known);
    resets_choose_thresholds(&system->resets, model, system->per_capita);
    if (model->is_map && generation_fold(&system->resets, system->graph, system->rates)) {
        population_factor(&factoring, known);
    }
    resets_review_populations(&system->resets, &factoring, known);
    return system;
}

void system_destroy(System *system) {
    if (system) {
        graph_destroy(system->graph);
        free(system->rates);
        free(system->per_capita);
        free(system->observables);
        resets_release(&system->resets);
        free(system->array_ends);
        free(system);
    }
}
