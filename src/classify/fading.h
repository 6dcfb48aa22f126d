/* Evidence that variables fade toward a point that Newton's method cannot settle: like a power of
 * t, exactly on a threshold; or together, into a point with no Jacobian, where some are no
 * populations and will underflow. */
#ifndef ECOSWEEP_CLASSIFY_FADING_H
#define ECOSWEEP_CLASSIFY_FADING_H

#include "base/arena.h"
#include "classify/burst.h"

/* The path at an earlier check. */
typedef struct {
    double time;
    double *point;
} Fading;

void fading_allocate(Fading *fading, int count, Arena *arena);
void fading_begin(Fading *fading);

/* From the workspace's point, after the test for an equilibrium. True if it gave a verdict. */
bool fading_check(Instance *instance, const Burst *burst, double time);

#endif
