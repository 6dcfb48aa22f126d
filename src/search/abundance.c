#include "search/abundance.h"

#include "base/memory.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

enum {
    TRIAL_STATES = 300
};

static bool can_turn_negative(const Problem *problem, const bool *positive, int variable,
                              gsl_rng *random) {
    Evaluable *rate = problem_evaluable(problem, &problem->system->rates[variable], 1);
    double *state = memory_allocate(problem->count, sizeof(double));
    double value = 0;
    for (int trial = 0; trial < TRIAL_STATES && !(value < 0); trial++) {
        for (int i = 0; i < problem->count; i++) {
            double size = problem->scales[i] * pow(10, gsl_ran_gaussian(random, 1 + trial % 4));
            state[i] = positive[i] || gsl_rng_uniform_int(random, 2) ? size : -size;
        }
        state[variable] = 0;
        evaluable_evaluate(rate, gsl_ran_exponential(random, 10 * problem->slow_time), state,
                           &value);
    }
    free(state);
    evaluable_destroy(rate);
    return value < 0;
}

static bool *find_felt_by_populations(const Problem *problem) {
    const System *system = problem->system;
    bool *felt = memory_allocate(problem->count, sizeof(bool));
    Node *growth = memory_allocate(problem->count, sizeof(Node));
    for (int i = 0; i < problem->count; i++) {
        growth[i] = system_is_population(system, i) ? system->rates[i] : NODE_ZERO;
        felt[i] = system_is_population(system, i);
    }
    NodeList list = graph_reach(system->graph, growth, problem->count);
    for (int place = 0; place < list.count; place++) {
        Term term = system->graph->terms[list.nodes[place]];
        if (term.operation == OPERATION_VARIABLE) {
            felt[term.index] = true;
        }
    }
    free(list.nodes);
    free(growth);
    return felt;
}

bool *abundance_find(const Problem *problem, gsl_rng *random) {
    bool *positive = memory_allocate(problem->count, sizeof(bool));
    for (int i = 0; i < problem->count; i++) {
        positive[i] = problem->initial[i] >= 0;
    }
    /* One variable that can turn negative may take others with it. */
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < problem->count; i++) {
            if (positive[i] && !system_is_population(problem->system, i) &&
                can_turn_negative(problem, positive, i, random)) {
                positive[i] = false;
                changed = true;
            }
        }
    }
    bool *felt = find_felt_by_populations(problem);
    for (int i = 0; i < problem->count; i++) {
        positive[i] &= felt[i] && problem->periods[i] == 0;
    }
    free(felt);
    return positive;
}
