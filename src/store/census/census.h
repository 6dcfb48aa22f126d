/* Counts of what a result file holds, taken in one pass and in memory that does not grow with it.
 * A "point" here is one place on the grid, with all of the sample's draws if there is a sample. */
#ifndef ECOSWEEP_STORE_CENSUS_CENSUS_H
#define ECOSWEEP_STORE_CENSUS_CENSUS_H

#include "store/reading/reader.h"
#include "store/regions.h"

typedef enum {
    CHECK_HPM_GAP,
    CHECK_HPM_RESIDUAL,
    CHECK_RECURSIVE_RESIDUAL,
    CHECK_RECURSIVE_HORIZON,
    CHECK_COUNT,
} Check;

/* The worst value of one of the checks on every instance. */
typedef struct {
    const char *variable;
    bool small_is_worse;
    double value; /* NaN if none is stored */
    uint64_t index;
} Worst;

/* A question about one point, which the census answers in passing. */
typedef struct {
    uint64_t point;
    double quantile; /* a height from 0 to 1 in the stack of its draws, or NaN for the commonest */
    int region;
    bool is_mixed; /* its draws have more than one answer */
} Probe;

typedef struct {
    const Sweep *sweep;
    Regions *regions;
    uint64_t region_counts[REGION_LIMIT];
    /* The binomial standard error of a region's share, averaged over the points. Every point has
     * the same draws, so errors need not cancel between points: the average is the upper bound. */
    double region_errors[REGION_LIMIT];
    int order[REGION_LIMIT]; /* the regions that occur, as legends list them, without `pending` */
    int order_count;
    uint64_t outcome_counts[OUTCOME_COUNT];
    double outcome_errors[OUTCOME_COUNT];
    uint64_t reason_counts[REASON_COUNT];
    uint64_t finished;
    uint64_t stiff;
    uint64_t point_count;
    uint64_t mixed_points;
    Worst worst[CHECK_COUNT];
} Census;

/* Answers `probes`, which may be in any order. NULL on error. It must not outlive the reader. */
Census *census_take(Reader *reader, Probe *probes, int probe_count, Error *error);
void census_destroy(Census *census);

#endif
