/* Weighted Birkhoff averages over a window of time: of the path's second moments, and of the
 * tangent's rate of growth. The weight is (s·(1 − s))⁴, where s is the share of the window. */
#ifndef ECOSWEEP_CLASSIFY_APERIODIC_BIRKHOFF_H
#define ECOSWEEP_CLASSIFY_APERIODIC_BIRKHOFF_H

#include "classify/test.h"

/* The sums are integrals, which `total_weight` turns into averages. */
typedef struct {
    double start_time;
    double length;
    double *centre;
    double *moments; /* for each coordinate: its square; then for each, its product with the next */
    double log_growth;
    double total_weight;
} Birkhoff;

void birkhoff_allocate(Birkhoff *birkhoff, int count, Arena *arena);

/* Keeps the centre. */
void birkhoff_open(Birkhoff *birkhoff, int count, double time, double length);

/* Adds the segment's steps after row `from`. Returns the row at which the window is over, or 0. */
int birkhoff_follow(Birkhoff *birkhoff, const Observations *seen, int from);

#endif
