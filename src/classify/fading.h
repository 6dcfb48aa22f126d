/* Evidence that populations fade like a power of t toward a point with no Jacobian, as they do
 * exactly on a threshold. Any true limit above zero would end the power law, so it is followed
 * until the rate of decline is lost in the rounding of the terms that make it. */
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

/* From the workspace's point. True if it gave a verdict. */
bool fading_check(Instance *instance, double time);

#endif
