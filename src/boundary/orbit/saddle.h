/* Tells a cycle that runs into a saddle from one that only changes fast, as in a canard explosion.
 */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_SADDLE_H
#define ECOSWEEP_BOUNDARY_ORBIT_SADDLE_H

#include "boundary/orbit/orbit.h"

/* True if a saddle lies beside the slowest point of the cycle. */
bool saddle_is_near(Equation *equation, const Orbit *cycle);

#endif
