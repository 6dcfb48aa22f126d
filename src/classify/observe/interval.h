/* The length, range and integral of a stretch of path, such as that from one return to the next. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_INTERVAL_H
#define ECOSWEEP_CLASSIFY_OBSERVE_INTERVAL_H

#include "base/arena.h"
#include "base/compare.h"
#include "dynamics/request.h"
#include "dynamics/segment.h"
#include "thresholds/unbounded.h"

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

/* Includes the true depth of a variable that is held rescaled. */
static inline void interval_include_trough(Interval *interval, const Segment *segment,
                                           const Stepping *stepping, int variable) {
    if (stepping->scale_exponents[variable]) {
        double low = segment_low(segment, variable);
        double held = low > 0 ? low : segment_high(segment, variable);
        interval_include(interval, variable,
                         held * pow(VAST_SIZE, -stepping->scale_exponents[variable]));
    }
}

#endif
