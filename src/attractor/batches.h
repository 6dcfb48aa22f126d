/* Cuts a sweep into batches of consecutive points, such that the instances of a batch lie in a few
 * long runs of consecutive indices, wherever the starts come among the axes. */
#ifndef ECOSWEEP_ATTRACTOR_BATCHES_H
#define ECOSWEEP_ATTRACTOR_BATCHES_H

#include "attractor/points.h"

typedef struct {
    /* The sweep's dimensions down to the one that runs cut, which is counted in pieces. Its points
     * are the batches, and their starts are the runs. */
    Points coarse;
    uint64_t cut_length;   /* of that dimension */
    uint64_t piece_length; /* along it */
    uint64_t inner_count;  /* the instances within one step along it */
    uint64_t inner_points; /* and the points */
} Batches;

/* Consecutive instances, among which is a start of every point of their batch. */
typedef struct {
    uint64_t first;
    uint64_t count;
    uint64_t first_point;
    uint64_t point_count;
} BatchRun;

/* No run is longer than `longest_run`, and none is longer than the very first. */
Batches batches_plan(const Points *points, uint64_t longest_run);

/* There are `coarse.count` batches of `coarse.start_count` runs. The nth instance of any run
 * belongs to the point `first_point + points_find(points, n)`. */
BatchRun batches_run(const Batches *batches, uint64_t batch, uint64_t run);

/* The batch that holds a point. */
uint64_t batches_find(const Batches *batches, uint64_t point);

#endif
