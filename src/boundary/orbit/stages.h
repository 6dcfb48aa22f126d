/* Recognises the invasion of a group of stages, such as the exposed and the infected. None of them
 * is a population by itself, so their growth shows only as an eigenvalue that passes zero. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_STAGES_H
#define ECOSWEEP_BOUNDARY_ORBIT_STAGES_H

#include "boundary/orbit/orbit.h"

/* For an orbit whose leading eigenvalue is all but 0, or whose multiplier is all but 1. A new list
 * that says of each variable whether it is in the group; NULL if there is no such group. */
bool *stages_find(Equation *equation, const Orbit *orbit);

#endif
