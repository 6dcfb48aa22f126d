/* The length, range and integral of a stretch of path, such as that from one return to the next. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_INTERVAL_H
#define ECOSWEEP_CLASSIFY_OBSERVE_INTERVAL_H

#include "base/arena.h"
#include "base/compare.h"

typedef struct {
    double start_time; /* NaN unless it began on the section */
    double duration;
    double steps;
    double tolerance; /* the loosest of those steps */
    double *low;      /* these two are coordinates of points */
    double *high;
    double *integral; /* of each variable's value */
} Interval;

void interval_allocate(Interval *interval, int count, Arena *arena);
void interval_clear(Interval *interval, int count);
void interval_extend(Interval *whole, const Interval *part, int count);
void interval_copy(Interval *copy, const Interval *interval, int count);

static inline void interval_include(Interval *interval, int variable, double coordinate) {
    interval->low[variable] = smaller(coordinate, interval->low[variable]);
    interval->high[variable] = larger(coordinate, interval->high[variable]);
}

static inline double interval_range(const Interval *interval, int variable) {
    return interval->high[variable] - interval->low[variable];
}

static inline double interval_mean(const Interval *interval, int variable) {
    return interval->integral[variable] / interval->duration;
}

#endif
