/* What the search for boundaries keeps of a result. It is one block with no pointers, so it can be
 * copied as bytes and sent between ranks. Release it with `free`. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_LONG_RUN_H
#define ECOSWEEP_BOUNDARY_ORBIT_LONG_RUN_H

#include "dynamics/result.h"
#include "sweep/grid/instances.h"

#include <stddef.h>

typedef struct {
    double state;
    double minimum;
    double maximum;
    double mean;
    double growth_rate;
    bool survives;
} LongRunVariable;

typedef struct {
    int size; /* the number of variables */
    Outcome outcome;
    double time; /* at which the path was at `state` */
    double decision_time;
    double period;
    double eigenvalue; /* the real part of an equilibrium's leading one */
    LongRunVariable variables[];
} LongRun;

/* Totals and phases keep only their state, since their ranges tell no attractors apart. */
bool long_run_ignores(const Model *model, int variable);

size_t long_run_bytes(int size);
LongRun *long_run_create(const Sweep *sweep, const Result *result);
LongRun *long_run_copy(const LongRun *run);

bool long_run_is_answer(const LongRun *run);
bool long_run_is_at_rest(const LongRun *run);

/* Chaos and tori. Their labels are slow, and their edges are not sharp. */
bool long_run_is_irregular(const LongRun *run);

bool long_run_same_region(const LongRun *first, const LongRun *second);

/* The longer period over the shorter; 1 unless both are cycles. */
double long_run_period_ratio(const LongRun *first, const LongRun *second);

/* The greatest size of a variable on the attractor; 0 if it is lost or grows without limit. */
double long_run_magnitude(const LongRun *run, int variable);

/* The greatest difference between the ranges of a variable that survives in both, as a share of its
 * size, or between the periods. It is 0 for one attractor, and at most 2. */
double long_run_distance(const LongRun *first, const LongRun *second);

/* An order that puts first what is quickest and safest to follow: rest before cycles, fewer
 * survivors, shorter periods, and then the one nearer to losing its stability. */
bool long_run_is_simpler(const LongRun *first, const LongRun *second);

#endif
