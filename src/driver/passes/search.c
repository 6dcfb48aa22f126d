#include "driver/passes/search.h"

#include "base/memory.h"
#include "driver/bounds.h"
#include "search/equilibria.h"

#include <stdlib.h>

/* A step doubles its points until it takes this many seconds. */
static const double shortest_step = 0.1;

enum {
    LONGEST_SHARE = 1 << 14
};

static void count_at_point(const Lockstep *lockstep, uint64_t point, int64_t *all,
                           int64_t *stable) {
    const Sweep *sweep = lockstep->job->sweep;
    double *parameters = memory_allocate((size_t)sweep->model->parameter_count, sizeof(double));
    double *initial = memory_allocate((size_t)sweep->model->variable_count, sizeof(double));
    /* The start only sets the scales of the search, and one from the middle is the most typical. */
    uint64_t start = lockstep->points.start_count / 2;
    sweep_instance(sweep, points_instance(&lockstep->points, point, start), parameters, initial);
    Problem *problem = problem_create(sweep->model, parameters, initial);
    Equilibria found = equilibria_find(problem, false);
    *all = *stable = 0;
    for (int index = 0; index < found.count; index++) {
        const ListedPoint *listed = &found.points[index];
        *all += listed->root.dimension == 0;
        *stable += listed->root.dimension == 0 && listed->spectrum.stability == STABILITY_STABLE;
    }
    equilibria_release(&found);
    problem_destroy(problem);
    free(initial);
    free(parameters);
}

static bool count_at_points(const Lockstep *lockstep, uint64_t first, size_t count, Error *error) {
    int64_t *all = memory_allocate(count, sizeof *all);
    int64_t *stable = memory_allocate(count, sizeof *stable);
#pragma omp parallel for schedule(dynamic) num_threads(lockstep->team->threads) default(none)      \
    shared(lockstep, first, count, all, stable)
    for (size_t item = 0; item < count; item++) {
        count_at_point(lockstep, first + item, &all[item], &stable[item]);
    }
    bool ok = writer_write_variable(lockstep->writer, stored_variable_named("equilibria"), first,
                                    count, all, error) &&
              writer_write_variable(lockstep->writer, stored_variable_named("stable_equilibria"),
                                    first, count, stable, error);
    free(all);
    free(stable);
    return ok;
}

bool search_advance(Lockstep *lockstep, Error *error) {
    const Team *team = lockstep->team;
    uint64_t ranks = (uint64_t)team->ranks;
    uint64_t share = (uint64_t)team->total_threads / ranks;
    bool ok = true;
    while (ok && lockstep_goes_on(lockstep)) {
        uint64_t count = bounds_least(share * ranks, lockstep->points.count - lockstep->done);
        uint64_t first = count * (uint64_t)team->rank / ranks;
        uint64_t end = count * (uint64_t)(team->rank + 1) / ranks;
        ok = first == end || count_at_points(lockstep, lockstep->done + first, end - first, error);
        lockstep->done += count;
        ok = lockstep_end_step(lockstep, ok, (double)lockstep->done, error);
        share *= lockstep->step_seconds < shortest_step && share < LONGEST_SHARE ? 2 : 1;
    }
    return ok;
}
