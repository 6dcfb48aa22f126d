#include "boundary/refine/start.h"

#include "base/memory.h"
#include "base/scratch.h"
#include "boundary/orbit/passage.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PIECES = 32
};

/* A path toward zero or infinity is stopped once a variable has changed by this many e-folds. */
static const double most_folds = 30;

/* A lost population returns with this share of its start, so that it can invade. */
static const double trace_share = 1e-9;

typedef struct {
    Flow *flow;
    const FlowFacts *facts;
    double *state;
} Walker;

/* False, with the state as it was, if the path fails or a variable leaves `limits`, its sizes. */
static bool advance(const Walker *path, double time, double duration, const double *sizes) {
    int size = path->facts->size;
    double point[size];
    for (int i = 0; i < size; i++) {
        point[i] = path->facts->is_population[i] ? log(fabs(path->state[i])) : path->state[i];
    }
    if (!passage_run(path->flow, &(Passage){.time = time, .duration = duration, .point = point})) {
        return false;
    }
    for (int i = 0; i < size; i++) {
        bool is_population = path->facts->is_population[i];
        point[i] = is_population ? copysign(exp(point[i]), path->state[i]) : point[i];
        double folds = sizes && sizes[i] != 0 ? log(fabs(point[i] / sizes[i])) : 0;
        if (!((is_population ? fabs(folds) : folds) < most_folds)) {
            return false;
        }
    }
    memcpy(path->state, point, sizeof point);
    return true;
}

/* A limit at zero or infinity is no place to start, so this goes part of the way there. */
static void approach_limit(const Walker *path, const LongRun *run) {
    SCRATCH(sizes, run->size);
    memcpy(sizes, path->state, run->size * sizeof(double));
    double period = path->facts->period;
    double piece = run->decision_time / PIECES;
    piece = period > 0 ? period * ceil(piece / period) : piece;
    for (int k = 0; k < PIECES && advance(path, k * piece, piece, sizes); k++) {
    }
}

void start_on_side(const Inquiry *inquiry, const Side *side, double *initial) {
    const LongRun *run = side->run;
    size_t count = (size_t)inquiry->grid->sweep->model->parameter_count;
    double *parameters = memory_allocate(count + 1, sizeof(double));
    transect_instance(&inquiry->transect, side->place, parameters, initial);
    Walker path = {inquiry->flow, NULL, initial};
    SCRATCH(sizes, run->size);
    for (int i = 0; i < run->size; i++) {
        double state = run->variables[i].state;
        sizes[i] = initial[i] != 0 || !isfinite(state) ? initial[i] : state;
    }
    path.facts = flow_set(inquiry->flow, parameters, initial, sizes, run->time);
    free(parameters);
    if (run->outcome == OUTCOME_EXTINCT || run->outcome == OUTCOME_UNBOUNDED ||
        run->outcome == OUTCOME_HETEROCLINIC) {
        approach_limit(&path, run);
        return;
    }
    for (int i = 0; i < run->size; i++) {
        const LongRunVariable *variable = &run->variables[i];
        initial[i] =
            variable->survives && variable->state != 0 ? variable->state : trace_share * initial[i];
    }
    double period = path.facts->period;
    if (period > 0) {
        advance(&path, run->time, period * ceil(run->time / period) - run->time, NULL);
    }
}
