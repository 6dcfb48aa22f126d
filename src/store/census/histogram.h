/* How many points have each value of a count, such as `attractors`. */
#ifndef ECOSWEEP_STORE_CENSUS_HISTOGRAM_H
#define ECOSWEEP_STORE_CENSUS_HISTOGRAM_H

#include "store/reading/reader.h"

enum {
    HISTOGRAM_BINS = 11
};

typedef struct {
    bool is_known;                   /* the file has the variable, and its pass is finished */
    uint64_t points[HISTOGRAM_BINS]; /* by value from 0; the last has all greater values too */
    uint64_t greatest;
    uint64_t several; /* the points with a value above 1 */
} Histogram;

bool histogram_take(Reader *reader, const char *variable, Pass pass, Histogram *histogram,
                    Error *error);

#endif
