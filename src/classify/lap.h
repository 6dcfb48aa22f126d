/* The length, range and integral of a stretch of path. */
#ifndef ECOSWEEP_CLASSIFY_LAP_H
#define ECOSWEEP_CLASSIFY_LAP_H

#include "base/arena.h"

typedef struct {
    double start_time; /* NaN unless it began on the section */
    double duration;
    double steps;
    double tolerance; /* the loosest of those steps */
    double *low;      /* these two are coordinates of points */
    double *high;
    double *integral; /* of each variable's value */
} Lap;

void lap_allocate(Lap *lap, int count, Arena *arena);

/* Makes `whole` an empty lap, or adds a part to it. */
void lap_clear(Lap *whole, int count);
void lap_include(Lap *whole, int variable, double coordinate);
void lap_extend(Lap *whole, const Lap *part, int count);

#endif
