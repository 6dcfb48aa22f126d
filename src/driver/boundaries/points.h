/* Reads the attractors of points that lie anywhere in a result file. */
#ifndef ECOSWEEP_DRIVER_BOUNDARIES_POINTS_H
#define ECOSWEEP_DRIVER_BOUNDARIES_POINTS_H

#include "boundary/edge/edge.h"
#include "store/reading/reader.h"

/* Refuses a file that `output.variables` has left without what is needed. */
bool points_check_file(const Reader *reader, const char *path, Error *error);

/* How many points to read at once. */
size_t points_batch_size(const Grid *grid);

/* Fills in all but the rank of each point, from its offset. An instance that is pending is an
 * error. Release the points even on false. */
bool points_read(Reader *reader, const char *path, const Grid *grid, const uint64_t *offsets,
                 size_t count, Point *points, Error *error);

#endif
