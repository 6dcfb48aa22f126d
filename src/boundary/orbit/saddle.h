/* Tells a cycle that runs into a saddle from one that only changes fast, as in a canard explosion.
 */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_SADDLE_H
#define ECOSWEEP_BOUNDARY_ORBIT_SADDLE_H

#include "boundary/orbit/orbit.h"

typedef enum {
    NEAR_NOTHING,
    NEAR_FOCUS, /* or any equilibrium that cannot hold the cycle up */
    NEAR_SADDLE,
} Nearby;

/* What lies beside the slowest point of the cycle. */
Nearby saddle_find_near(Equation *equation, const Orbit *cycle);

#endif
