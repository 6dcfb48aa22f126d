/* A system whose switches are frozen: its expressions read modes in their place. See jumps.h. */
#ifndef ECOSWEEP_KERNEL_JUMPS_FROZEN_H
#define ECOSWEEP_KERNEL_JUMPS_FROZEN_H

#include "kernel/jumps/jumps.h"
#include "model/system.h"

/* Shares the graph and the thresholds of the system that it is made from, which must outlive it. A
 * map's switches stay as they are, and it has guards only for its thresholds. */
typedef struct {
    System system; /* with its own rates, per-capita rates, observables and events */
    Guard *guards;
    int guard_count;
    Node *guard_values;
    Node *guard_shares;
    Node *conditions; /* for each event; zero if it has none */
} Frozen;

Frozen frozen_create(const System *system);
void frozen_release(Frozen *frozen);

static inline int frozen_mode_input(const Frozen *frozen, int guard) {
    return frozen->system.parameter_count + frozen->system.variable_count + guard;
}

#endif
