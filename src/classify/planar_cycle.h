/* Evidence of a cycle where two variables move and nothing is forced. There the returns are a map
 * of one number, so two laps give its slope, and no tangent equations are needed. */
#ifndef ECOSWEEP_CLASSIFY_PLANAR_CYCLE_H
#define ECOSWEEP_CLASSIFY_PLANAR_CYCLE_H

#include "classify/burst.h"

/* A lap that closes to within noise says nothing of stability, so one more is run from beside it.
 */
typedef struct {
    double nudge;
    double nudged_start;
    bool far_out; /* it is the wide lap that tells a centre from a very weak focus */
    int next_nudge_lap;
    /* Of the secant one lap ago, if there was one: its pull, and where its earlier lap began. */
    double last_pull;
    double older_start;
} PlanarCycle;

void planar_cycle_begin(PlanarCycle *planar);
bool planar_cycle_applies(const Instance *instance);

/* After a whole lap. True if it gave a verdict; else it may have started a detour. */
bool planar_cycle_check(Instance *instance, const Burst *burst);

/* When that detour comes back to the section. True if it gave a verdict. */
bool planar_cycle_after_nudge(Instance *instance, const Burst *burst);

void planar_cycle_give_up(Instance *instance);

#endif
