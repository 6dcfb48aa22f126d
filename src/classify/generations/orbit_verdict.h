/* The verdict on a map's closed orbit: who survives on it, and whether it is a point or a cycle. */
#ifndef ECOSWEEP_CLASSIFY_GENERATIONS_ORBIT_VERDICT_H
#define ECOSWEEP_CLASSIFY_GENERATIONS_ORBIT_VERDICT_H

#include "classify/verdict.h"
#include "invariant/map_orbit.h"

/* The growth rate of a lost population in the last run, for each generation. */
double orbit_verdict_loss_rate(const MapOrbit *orbit, int variable);

/* Returns true. */
bool orbit_verdict_accept(Verdict *verdict, MapOrbit *orbit);

#endif
