/* A sweep's points. Instances that share their parameters and differ only in their starts form one
 * point. Points, like a point's starts, are numbered with the last dimension varying fastest. */
#ifndef ECOSWEEP_ATTRACTOR_POINTS_H
#define ECOSWEEP_ATTRACTOR_POINTS_H

#include "sweep/sweep.h"
#include "sweep/text/limits.h"

/* The dimensions are the sweep's axes, and then its sample if it has one. */
typedef struct {
    int rank;
    uint64_t shape[LIMIT_AXES + 1];
    bool is_start[LIMIT_AXES + 1]; /* only starts change along this dimension */
    bool has_starts;               /* along any of them */
    uint64_t count;
    uint64_t start_count; /* of each point */
} Points;

Points points_of(const Sweep *sweep);

uint64_t points_find(const Points *points, uint64_t instance);
uint64_t points_instance(const Points *points, uint64_t point, uint64_t start);

#endif
