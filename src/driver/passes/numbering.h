/* The pass that numbers each point's attractors, over all ranks.
 *
 * It reads a batch of points twice: once to make their catalogues, and once to look each start up.
 * Each rank takes whole batches. Where points have so many starts that a batch is long, a crew of
 * ranks shares it, section by section. Memory depends on neither the points nor the starts. */
#ifndef ECOSWEEP_DRIVER_PASSES_NUMBERING_H
#define ECOSWEEP_DRIVER_PASSES_NUMBERING_H

#include "driver/passes/lockstep.h"

/* Collective. Writes points, and moves `done` past them, for as long as the lockstep goes on. */
bool numbering_advance(Lockstep *lockstep, Error *error);

#endif
