/* The values that one quantity takes: a list, or a range that is divided evenly or drawn from. */
#ifndef ECOSWEEP_SWEEP_GRID_SERIES_H
#define ECOSWEEP_SWEEP_GRID_SERIES_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool is_listed;
    bool logarithmic;
    double from; /* these two are the least and greatest values of a list */
    double to;
    uint64_t count; /* 0 for a range that is drawn from */
    double *values; /* owned: the list, or a short range worked out once; else NULL */

    /* The ends as whole multiples of 1/scale, where they are short decimals; else `scale` is 0. */
    double scaled_from, scaled_to, scale;
    double log_from, log_to; /* decimal logarithms of the sizes of the ends */
} ValueSeries;

/* The ends of a log range have one sign. */
ValueSeries series_range(double from, double to, uint64_t count, bool logarithmic);

/* Takes over `values`, which holds at least one. */
ValueSeries series_list(double *values, uint64_t count);

/* Ends are exact, and so is a point that is a short decimal: 0 to 1 in 11 points has 0.3, and not
 * 0.30000000000000004, since thresholds lie at such values. */
double series_value(const ValueSeries *series, uint64_t point);

/* The value at a share, from 0 to 1, of the way through a range. */
double series_draw(const ValueSeries *series, double share);

/* For a series with a count. */
bool series_has_zero(const ValueSeries *series);

#endif
