/* From values, as `--at b=1.2,r=0.3` gives them, to the nearest instance of a sweep. */
#ifndef ECOSWEEP_SWEEP_LOCATE_H
#define ECOSWEEP_SWEEP_LOCATE_H

#include "sweep/sweep.h"

/* Each of `texts` is NAME=VALUE[,NAME=VALUE...]. A name is an axis, a sampled quantity, or `sample`
 * for a draw's number from 0. Distance is in the logarithm on a log scale. Every axis of more than
 * one point needs a value, and so does the sample. */
bool locate_instance(const Sweep *sweep, const char *const *texts, int count, uint64_t *index,
                     Error *error);

/* The same for a slice: `points` gets a point for each axis and then the draw, with LOCATE_FREE for
 * those that the texts leave open. */
#define LOCATE_FREE UINT64_MAX
bool locate_slice(const Sweep *sweep, const char *const *texts, int count, uint64_t *points,
                  Error *error);

/* Where an instance lies, such as "b=1.2, r=0.3, sample=7, initial_y=0.52". A new string, which is
 * empty for a sweep of one instance without axes. */
char *locate_describe(const Sweep *sweep, uint64_t index);

/* The point of each axis, for `axis_count` entries of `points`. Returns the draw, or 0. */
uint64_t locate_points(const Sweep *sweep, uint64_t index, uint64_t *points);

#endif
