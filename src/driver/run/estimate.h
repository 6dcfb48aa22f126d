/* What a sweep will cost, from a timed sample of its instances on one core. */
#ifndef ECOSWEEP_DRIVER_RUN_ESTIMATE_H
#define ECOSWEEP_DRIVER_RUN_ESTIMATE_H

#include "dynamics/result.h"
#include "pool/engine.h"

typedef struct {
    double seconds;  /* of one core, for the whole sweep */
    bool is_minimum; /* so few of the sample finished in time that it may take much longer */
    uint64_t finished;
    uint64_t outcome_counts[OUTCOME_COUNT];
} Estimate;

/* Takes from a fraction of a second to two seconds, whatever the sweep. It needs no MPI. */
Estimate estimate_sweep(const Sweep *sweep, Engine *engine);

#endif
