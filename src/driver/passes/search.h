/* The pass that counts each point's equilibria, over all ranks and threads. */
#ifndef ECOSWEEP_DRIVER_PASSES_SEARCH_H
#define ECOSWEEP_DRIVER_PASSES_SEARCH_H

#include "driver/passes/lockstep.h"

/* Collective. Writes points, and moves `done` past them, for as long as the lockstep goes on. */
bool search_advance(Lockstep *lockstep, Error *error);

#endif
