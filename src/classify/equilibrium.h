/* Evidence that the path tends to a point. */
#ifndef ECOSWEEP_CLASSIFY_EQUILIBRIUM_H
#define ECOSWEEP_CLASSIFY_EQUILIBRIUM_H

#include "base/arena.h"
#include "classify/burst.h"

/* What successive checks saw of one equilibrium whose eigenvalues do not settle the matter. */
typedef struct {
    double *point;
    int sightings;
    double first_distance;
    double last_distance;
    double unstable_since; /* the time from which the path has rested on a saddle, or NaN */
    int next_spiral_lap;
} Approach;

void approach_allocate(Approach *approach, int count, Arena *arena);
void approach_begin(Approach *approach);

/* Each of these is true if it gave a verdict. */

/* For a start whose rates are zero to within rounding: only rounding would move it. */
bool equilibrium_check_start(Instance *instance, double time_scale);

/* From the workspace's point. */
bool equilibrium_check(Instance *instance, double time);

/* For a forced model whose survivors hardly move: whether they rest at a point that the forcing
 * leaves alone. `growth_rates` are the measured means, below zero for those that vanish. */
bool equilibrium_check_forced(Instance *instance, double time, const double *point,
                              const double *growth_rates, double leading_rate);

#endif
