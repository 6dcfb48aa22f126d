/* Mean richness and the shares of outcomes, in all and along each axis. These describe a large
 * community, whose instances may each have their own set of survivors. */
#ifndef ECOSWEEP_STORE_CENSUS_PROFILE_H
#define ECOSWEEP_STORE_CENSUS_PROFILE_H

#include "dynamics/result.h"
#include "store/reading/reader.h"

/* Over the finished instances of some part of the sweep. Richness counts only the decided ones. */
typedef struct {
    uint64_t outcome_counts[OUTCOME_COUNT];
    uint64_t finished;
    uint64_t decided;
    double richness_sum;
    double richness_squares;
} Subtotal;

/* A long axis is taken at every few points only. */
typedef struct {
    uint64_t stride;
    int count;
    Subtotal *at; /* point n × stride of the axis, with all values of the others */
} AxisProfile;

typedef struct {
    Subtotal whole;
    Subtotal by_outcome[OUTCOME_COUNT];
    int axis_count;
    AxisProfile axes[];
} Profile;

/* True if the file has `richness`, or a model with indices and `survives` to count it from. */
bool profile_is_possible(const Reader *reader);

/* NULL on error. */
Profile *profile_take(Reader *reader, Error *error);
void profile_destroy(Profile *profile);

/* Over consecutive instances. */
bool profile_subtotal(Reader *reader, uint64_t first, uint64_t count, Subtotal *subtotal,
                      Error *error);

/* NaN where too few instances are decided. */
double subtotal_mean_richness(const Subtotal *subtotal);
double subtotal_richness_deviation(const Subtotal *subtotal);

#endif
