#include "model/structure/planes.h"

#include "base/memory.h"
#include "base/scratch.h"
#include "model/evaluator/rounding.h"
#include "model/evaluator/scatter.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROBES = 6,
    ALL_SUBSETS_UP_TO = 8, /* populations; of more, only the first or last so many are tried */
    LEVEL_LIMIT = 8,
    LARGEST_MODEL = 4000,
};

typedef struct {
    const System *system;
    Program *rates;
    Program *levels;
    Node candidates[LEVEL_LIMIT];
    int input_count;
    Planes found;
} Search;

/* S′/(S − level) at a scattered point where S is `share` of the level; on the plane, S′ as a share
 * of its terms. The parameters are scattered too, unless `same_parameters`. */
static double probe_sum(const Search *search, const bool *members, int level, int probe,
                        double share, bool same_parameters) {
    int count = search->system->variable_count;
    SCRATCH(inputs, search->input_count);
    SCRATCH(state, count);
    SCRATCH(rates, count);
    SCRATCH(values, search->rates->step_count + search->levels->step_count);
    SCRATCH(magnitudes, search->rates->step_count);
    double levels[LEVEL_LIMIT];
    for (int index = 0; index < search->input_count; index++) {
        inputs[index] = scattered(same_parameters ? 0 : probe, count + index);
    }
    program_evaluate(search->levels, inputs, 0, NULL, values, levels);
    double sum = 0;
    for (int variable = 0; variable < count; variable++) {
        state[variable] = scattered(probe, variable);
        sum += members[variable] * state[variable];
    }
    for (int variable = 0; variable < count; variable++) {
        state[variable] *= members[variable] ? share * levels[level] / sum : 1;
    }
    program_evaluate(search->rates, inputs, scattered(probe, -1), state, values, rates);
    rounding_magnitudes(search->rates, values, magnitudes);
    double rate = 0;
    double size = 0;
    for (int variable = 0; variable < count; variable++) {
        rate += members[variable] ? rates[variable] : 0;
        size += members[variable] ? magnitudes[search->rates->outputs[variable]] : 0;
    }
    return share == 1 ? rate / size
                      : (fabs(rate) <= ROUNDING_SHARE * size ? 0 : rate / (share - 1));
}

static bool needs_care(const Search *search, const bool *members, int level) {
    for (int probe = 0; probe < PROBES; probe++) {
        if (!(fabs(probe_sum(search, members, level, probe, 1, false)) <= ROUNDING_SHARE)) {
            return false;
        }
    }
    double one = probe_sum(search, members, level, 0, 0.7, true);
    double other = probe_sum(search, members, level, 1, 1.2, true);
    return one > 0 || fabs(one - other) > SAME_RATE * fabs(one);
}

static void try_members(Search *search, const bool *members) {
    int count = search->system->variable_count;
    Planes *found = &search->found;
    for (int level = 0; level < search->levels->output_count; level++) {
        if (needs_care(search, members, level)) {
            int plane = found->levels.count++;
            found->members =
                memory_resize(found->members, (size_t)(plane + 1) * count, sizeof(bool));
            found->levels.nodes = memory_grow(found->levels.nodes, plane, sizeof(Node));
            memcpy(found->members + (size_t)plane * count, members, count * sizeof(bool));
            found->levels.nodes[plane] = search->candidates[level];
            return;
        }
    }
}

/* In the array form a group is one whole array, or all the variables. */
static void try_arrays(Search *search) {
    const System *system = search->system;
    int count = system->variable_count;
    SCRATCH_OF(bool, members, count);
    for (int first = 0; first < count; first = system->array_ends[first]) {
        for (int variable = 0; variable < count; variable++) {
            members[variable] = system->array_ends[variable] == system->array_ends[first];
        }
        if (system->array_ends[first] > first + 1) {
            try_members(search, members);
        }
    }
    if (system->array_ends[0] < count && !search->found.levels.count) {
        memset(members, true, count * sizeof(bool));
        try_members(search, members);
    }
}

/* A level is 1, or a constant that the rates divide by. */
static int list_levels(const Graph *graph, NodeList nodes, Node *levels) {
    int count = 1;
    levels[0] = NODE_ONE;
    for (int place = 0; place < nodes.count && count < LEVEL_LIMIT; place++) {
        Term term = graph->terms[nodes.nodes[place]];
        bool is_new = term.operation == OPERATION_DIVIDE && term.depends & DEPENDS_ON_VARIABLE &&
                      graph->terms[term.operand[1]].depends <= DEPENDS_ON_PARAMETER;
        for (int level = 0; level < count; level++) {
            is_new &= levels[level] != term.operand[1];
        }
        levels[count] = term.operand[1];
        count += is_new;
    }
    return count;
}

static void try_groups(Search *search) {
    const System *system = search->system;
    int count = system->variable_count;
    SCRATCH_OF(bool, members, count);
    int populations = 0;
    for (int variable = 0; variable < count; variable++) {
        populations += system_is_population(system, variable);
        members[variable] = true;
    }
    if (populations < count) {
        try_members(search, members);
    }
    bool all_subsets = populations <= ALL_SUBSETS_UP_TO;
    for (int group = 1; group < (all_subsets ? 1 << populations : 2 * populations); group++) {
        for (int variable = 0, rank = 0; variable < count; variable++) {
            bool in_run = group <= populations ? rank < group : rank >= group - populations;
            members[variable] = system_is_population(system, variable) &&
                                (all_subsets ? group >> rank & 1 : in_run);
            rank += system_is_population(system, variable);
        }
        try_members(search, members);
    }
}

/* The rates, with a new parameter for each term in t and each switch. Probes would miss a pulse or
 * a far threshold, so the plane must hold whatever their values. */
static Program *generic_rates(Search *search, NodeList nodes) {
    const System *system = search->system;
    Graph *graph = graph_copy(system->graph);
    Node *image = memory_allocate(graph->count, sizeof(Node));
    for (int place = 0; place < nodes.count; place++) {
        Node node = nodes.nodes[place];
        Term term = graph->terms[node];
        bool is_switch = operation_jumps(term.operation) || term.operation == OPERATION_SELECT;
        if (!(term.depends & DEPENDS_ON_VARIABLE ? is_switch : term.depends & DEPENDS_ON_TIME)) {
            image[node] = term.operand[0] == NODE_NONE ? node : graph_rebuild(graph, term, image);
        } else {
            image[node] = graph_parameter(graph, search->input_count++);
        }
    }
    SCRATCH_OF(Node, rates, system->variable_count);
    for (int variable = 0; variable < system->variable_count; variable++) {
        rates[variable] = image[system->rates[variable]];
    }
    Program *program = program_create(graph, rates, system->variable_count);
    free(image);
    graph_destroy(graph);
    return program;
}

Planes planes_find(const System *system) {
    NodeList nodes = graph_reach(system->graph, system->rates, system->variable_count);
    Search search = {.system = system, .input_count = system->parameter_count};
    for (int place = 0; place < nodes.count; place++) {
        Term term = system->graph->terms[nodes.nodes[place]];
        if (term.operation == OPERATION_PARAMETER && term.index >= search.input_count) {
            search.input_count = term.index + 1;
        }
    }
    if (nodes.count <= LARGEST_MODEL || system->graph->arrays) {
        search.rates = system->graph->arrays
                           ? program_create(system->graph, system->rates, system->variable_count)
                           : generic_rates(&search, nodes);
        search.levels = program_create(system->graph, search.candidates,
                                       list_levels(system->graph, nodes, search.candidates));
        (system->graph->arrays ? try_arrays : try_groups)(&search);
    }
    program_destroy(search.rates);
    program_destroy(search.levels);
    free(nodes.nodes);
    return search.found;
}

/* Each member x gets −x·S′/level, which makes the new S′ that times (1 − S/level). */
void planes_make_neutral(Planes planes, System *system, int first_flag) {
    Graph *graph = system->graph;
    int count = system->variable_count;
    for (int plane = 0; plane < planes.levels.count; plane++) {
        const bool *members = planes.members + (size_t)plane * count;
        Node sum = NODE_ZERO;
        int member_count = 0;
        for (int variable = 0; variable < count; variable++) {
            Node rate = system_is_population(system, variable)
                            ? graph_multiply(graph, graph_variable(graph, variable),
                                             system->per_capita[variable])
                            : system->rates[variable];
            sum = members[variable] ? graph_add(graph, sum, rate) : sum;
            member_count += members[variable];
        }
        Node flag = graph_divide(graph, graph_parameter(graph, first_flag + plane),
                                 planes.levels.nodes[plane]);
        Node drift = graph_multiply(graph, flag, sum);
        for (int variable = 0; member_count > 1 && variable < count; variable++) {
            if (!members[variable]) {
                continue;
            }
            system->rates[variable] =
                graph_subtract(graph, system->rates[variable],
                               graph_multiply(graph, graph_variable(graph, variable), drift));
            if (system_is_population(system, variable)) {
                system->per_capita[variable] =
                    graph_subtract(graph, system->per_capita[variable], drift);
            }
        }
    }
}
