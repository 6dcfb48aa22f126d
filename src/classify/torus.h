/* Evidence of quasi-periodic motion, by weighted Birkhoff averages.
 *
 * Under a smooth window, time averages on a torus converge faster than any low power of the
 * window's length. In chaos they converge like its square root, and on a slow spiral they drift. So
 * two windows in a row whose second moments agree closely show a torus. A cycle that barely
 * attracts, or chaos in narrow bands, can pass that test, but not that of the same average of the
 * tangent's growth. */
#ifndef ECOSWEEP_CLASSIFY_TORUS_H
#define ECOSWEEP_CLASSIFY_TORUS_H

#include "base/arena.h"
#include "classify/burst.h"

typedef struct {
    bool started;
    bool confirmed; /* by the last two windows */
    bool has_previous;
    int misses;
    double start_time;
    double length;
    double *centre;
    /* For each coordinate: its square, then its product with the next one. */
    double *moments;
    double *previous_moments;
    double stretching; /* the weighted integral of the tangent's rate of growth */
    double previous_exponent;
    double total_weight;
} Torus;

void torus_allocate(Torus *torus, int count, Arena *arena);
void torus_begin(Torus *torus);

/* Opens the first window. Variables that the watch has found lost are left out. */
void torus_start(Instance *instance, double time, const double *point, double length);

void torus_follow(Instance *instance, const Burst *burst);

#endif
