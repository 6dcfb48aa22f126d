/* Reads the map line by line, in memory that does not grow with it, and lists the edges along which
 * the long run may change. Points with no answer are stepped over. */
#ifndef ECOSWEEP_DRIVER_BOUNDARIES_SCAN_H
#define ECOSWEEP_DRIVER_BOUNDARIES_SCAN_H

#include "driver/boundaries/job.h"

typedef struct {
    Records edges;
    Records seeds; /* for branches: edges of no length, at points spread along the line */
    uint64_t unanswered_points;
    uint64_t irregular_points;
} Scan;

/* Does one of `parts` equal shares of the lines. Free the lists' bytes even on false. */
bool scan_lines(const BoundaryJob *job, int part, int parts, Scan *scan, Error *error);

#endif
