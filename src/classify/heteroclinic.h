/* Evidence that species take turns ever more slowly.
 *
 * Past saddles, each lap's length is ρ times the last plus a constant. With ρ < 1 the lengths
 * converge, to a cycle that merely crawls. With ρ ≥ 1 they never do. */
#ifndef ECOSWEEP_CLASSIFY_HETEROCLINIC_H
#define ECOSWEEP_CLASSIFY_HETEROCLINIC_H

#include "base/arena.h"
#include "classify/section.h"

typedef struct {
    Lap previous;
    int *last_seen;   /* the lap in which each population was last near its peak */
    int steady_peaks; /* laps in a row that came back to the same heights */
    double record_depth;
    int records; /* laps that were half again as deep as any before */
} Heteroclinic;

void heteroclinic_allocate(Heteroclinic *heteroclinic, int count, Arena *arena);
void heteroclinic_begin(Instance *instance);

/* After a whole lap. True if it gave a verdict. */
bool heteroclinic_check(Instance *instance);

/* For a path that can go no further, from the course's place. Where each turn is many times longer
 * than the last, t outgrows its digits before there are laps to compare. */
bool heteroclinic_check_stalled(Instance *instance);

#endif
