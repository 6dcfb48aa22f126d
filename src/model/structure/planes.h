/* Invariant planes on which some variables add up to a level, as a game's shares add up to 1.
 *
 * Their sum S is not conserved: it obeys S′ = g·(S − level), so a path that starts on the plane
 * stays there, but the steps' errors carry it off if g is positive. For a path that starts beside
 * the plane, level − S is a share that the modeller has eliminated. */
#ifndef ECOSWEEP_MODEL_STRUCTURE_PLANES_H
#define ECOSWEEP_MODEL_STRUCTURE_PLANES_H

#include "model/system.h"

/* The caller frees both lists. */
typedef struct {
    bool *members; /* for each plane, and each variable */
    NodeList levels;
} Planes;

/* Leaves out those that attract at a constant rate, which need no care. */
Planes planes_find(const System *system);

/* Changes the rates so that S′ is zero to first order beside a plane, if parameter `first_flag`
 * plus the plane's number is 1. On the plane they stay as they were. */
void planes_make_neutral(Planes planes, System *system, int first_flag);

#endif
