#include "search/settle.h"

#include "base/memory.h"
#include "invariant/roots/stability.h"
#include "trace/tracer.h"

#include <math.h>
#include <stdlib.h>

/* How near the path must be, against each variable's value there or, where that is 0, its peak. */
static const double NEAR = 1e-6;

enum {
    DOUBLING_LIMIT = 80
};

typedef struct {
    const Problem *problem;
    Face *face;
    const double *state;
    const double *peaks;
    double *guess;
} Approach;

static bool is_near(const Approach *approach, const Root *root) {
    const Problem *problem = approach->problem;
    for (int i = 0; i < problem->count; i++) {
        double size = root->state[i] != 0 ? fabs(root->state[i]) : approach->peaks[i];
        size = fmax(size, problem->periods[i]);
        double offset = problem_difference(problem, i, approach->state[i], root->state[i]);
        if (!problem_is_total(problem, i) && fabs(offset) > NEAR * size + root->blur[i]) {
            return false;
        }
    }
    return true;
}

/* The root near the present state, if there is one of this stability or better. Small variables may
 * be on their way to zero or may be small for good, so both are tried. */
static const Root *nearby_root(Approach *approach, bool allow_singular) {
    for (int keep_small = 0; keep_small < 2; keep_small++) {
        for (int i = 0; i < approach->problem->count; i++) {
            bool small = fabs(approach->state[i]) <= NEAR * approach->peaks[i];
            approach->guess[i] = small && !keep_small ? 0 : approach->state[i];
        }
        const Root *root = face_find_root(approach->face, approach->guess, false);
        if (root && is_near(approach, root)) {
            LinearStability spectrum = stability_judge(approach->problem, approach->face, root);
            free(spectrum.eigenvalues);
            if (spectrum.stability != STABILITY_UNSTABLE &&
                (allow_singular || spectrum.stability != STABILITY_SINGULAR)) {
                return root;
            }
        }
    }
    return NULL;
}

const Root *settle_find(const Problem *problem, Face *face, int64_t max_steps) {
    Error ignored = {0};
    TraceSettings settings = {.solver = {.tolerance = 1e-7, .max_steps = max_steps}};
    Tracer *tracer = tracer_create(
        problem, method_find(problem->model->is_map ? "rk4" : "gsl", &ignored), settings, &ignored);
    if (!tracer) {
        return NULL;
    }
    const TraceRow *row = tracer_row(tracer);
    Approach approach = {problem, face, row->state, tracer_peaks(tracer),
                         memory_allocate(problem->count, sizeof(double))};
    const Root *root = NULL;
    bool moving = true;
    for (int doubling = 0; doubling < DOUBLING_LIMIT && moving && !root; doubling++) {
        moving = tracer_advance(tracer, ldexp(problem->fast_time, doubling), &ignored);
        root = nearby_root(&approach, !moving || doubling == DOUBLING_LIMIT - 1);
    }
    free(approach.guess);
    tracer_destroy(tracer);
    return root;
}
