/* Comparing two sweeps by their facts: all that decides their results. */
#ifndef ECOSWEEP_SWEEP_RECORD_DIFFERENCE_H
#define ECOSWEEP_SWEEP_RECORD_DIFFERENCE_H

#include "sweep/grid/instances.h"

typedef struct Fact {
    char *subject;
    char *shown; /* NULL where only the hash is kept */
    uint64_t hash;
    bool is_solver;
} Fact;

/* NULL if both have the same model, instances, outputs and (when asked) solver settings; else a new
 * string that names what differs. Names, descriptions and spacing do not count. */
char *sweep_difference(const Sweep *stored, const Sweep *given, bool compare_solver);

#endif
