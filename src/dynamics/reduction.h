/* The conservation laws solved, near some point, for one "dependent" variable each. That is the one
 * with the largest part in the law, so that no small variable is a difference of large ones. */
#ifndef ECOSWEEP_DYNAMICS_REDUCTION_H
#define ECOSWEEP_DYNAMICS_REDUCTION_H

#include "dynamics/dynamics.h"

typedef struct {
    const Dynamics *dynamics;
    int count;
    int *dependents;
    double *rows;       /* a weight for each variable, 1 for its own dependent; then the total */
    bool is_consistent; /* no law is left with a total but none to hold it */
} Reduction;

/* Declares a Reduction whose arrays last until the end of the block. */
#define SCRATCH_REDUCTION(name, dynamics)                                                          \
    SCRATCH_OF(char, name##_memory, reduction_room(dynamics));                                     \
    Reduction name = reduction_within(name##_memory, dynamics)

size_t reduction_room(const Dynamics *dynamics);
Reduction reduction_within(void *room, const Dynamics *dynamics);

/* `barred`, if not NULL, marks variables that must stay independent; so must `kept`, unless it is
 * negative. */
void reduction_choose(Reduction *reduction, const double *point, const bool *barred, int kept);

static inline bool reduction_is_dependent(const Reduction *reduction, int variable) {
    for (int law = 0; law < reduction->count; law++) {
        if (reduction->dependents[law] == variable) {
            return true;
        }
    }
    return false;
}

/* Sets the dependent coordinates of a point from the others. False if a population would have to
 * change its sign. */
bool reduction_complete(const Reduction *reduction, double *point);

/* How a law's dependent coordinate changes with another coordinate, at a point. */
double reduction_slope(const Reduction *reduction, int law, const double *point, int variable);

#endif
