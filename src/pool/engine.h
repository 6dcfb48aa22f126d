/* What all threads of a run share: the sweep's kernels. */
#ifndef ECOSWEEP_POOL_ENGINE_H
#define ECOSWEEP_POOL_ENGINE_H

#include "base/error.h"
#include "pool/variants.h"
#include "sweep/sweep.h"

typedef struct {
    const Sweep *sweep;
    Variants variants;
    char *warning;
} Engine;

/* Loads the kernels from the cache, compiling those that are missing; with no compiler it uses the
 * plain evaluator and leaves a warning. It spawns the compiler, so call it before MPI_Init. Many
 * processes may do so at once. `every_level` also leaves kernels for the other vector levels in the
 * cache. The sweep must outlive the engine. NULL on error. */
Engine *engine_create(const Sweep *sweep, bool every_level, Error *error);
void engine_destroy(Engine *engine);

const char *engine_warning(const Engine *engine);      /* or NULL */
const char *engine_vector_level(const Engine *engine); /* avx512, avx2, baseline or evaluator */
int engine_vector_width(const Engine *engine);         /* doubles in a vector */

#endif
