/* All that passes between an integrator and a classifier, besides the segments of the path. */
#ifndef ECOSWEEP_DYNAMICS_REQUEST_H
#define ECOSWEEP_DYNAMICS_REQUEST_H

#include "dynamics/segment.h"
#include "sweep/sweep.h"

/* How the integration stands. The integrator writes it. */
typedef struct {
    const SolverSettings *solver;
    double tolerance;
    double row_slack; /* how many times looser the cubics through the rows may be */
    int64_t steps;
    double series_gap; /* the largest so far between a step and the HPM series, or NaN */
    bool was_stiff;
    bool on_trial; /* the lane runs a trial, after which the path goes on from where it was left */
    bool moved;    /* since the last segment, so that the rest of that is of no use */
    /* Of the guard that is crossed ever faster: its ever shorter gaps in a row, or 0; and the last
     * of them as a share of the longest. */
    int quickenings;
    double gap_share;
    int *scale_exponents; /* how often each variable has been rescaled in a trough */
} Stepping;

typedef enum {
    MOVE_NONE,
    MOVE_TRIAL,   /* run from `point` at `time`, with `tangent` if there is one */
    MOVE_RESUME,  /* end the trial, and go back to the path */
    MOVE_ADOPT,   /* the trial is the path from now on; it skipped a range from `low` to `high` */
    MOVE_TANGENT, /* go on with `tangent`, and after each segment renormalise it by `scale` */
    MOVE_ASIDE, /* go on as if afresh, with the variables `set_aside`, or if NULL with all again */
    MOVE_RESTART, /* go on from `point` as if afresh, without those that have `removal_rates` < 0 */
} Move;

/* What is zero or NULL is not asked for. The arrays need last only until it is served. */
typedef struct {
    Move move;
    double time;
    double step;
    const double *point;
    const double *tangent;
    const double *scale;
    const double *low;
    const double *high;
    const double *removal_rates;
    const bool *set_aside;
    double tolerance;
    double row_slack;
    double step_ceiling;
} Request;

/* Whoever steps the path. It serves each request at once, and shows the effect in its Stepping. */
typedef struct {
    void (*serve)(void *context, const Request *request, const Segment *segment);
    void *context;
} RequestServer;

#endif
