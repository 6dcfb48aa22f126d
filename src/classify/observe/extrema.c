#include "classify/observe/extrema.h"

#include "thresholds/periodic.h"

#include <math.h>

static double wiggle_size(const Segment *segment, int variable, double held, double tolerance) {
    double size = segment_floor(segment, variable);
    if (!segment_holds_logarithm(segment, variable)) {
        size += fabs(held);
    }
    return PROMINENCE * smaller(tolerance, LOOSEST_WIGGLE) * size;
}

/* The value at a turn within the step that leads to `row`. */
static double turning_value(const Segment *segment, int row, int variable) {
    double before = segment_rate(segment, row - 1, variable);
    double after = segment_rate(segment, row, variable);
    double share = before == after ? 1 : before / (before - after);
    return cubic_at(segment_cubic(segment, row, variable), share);
}

static inline void meet(Extrema *extrema, const Segment *segment, int variable, double value,
                        double tolerance, Interval *interval) {
    double gain = extrema->direction * (value - extrema->candidate);
    if (gain >= 0) {
        extrema->candidate = value;
    } else if (gain < -wiggle_size(segment, variable, extrema->candidate, tolerance)) {
        extrema->last[1] = extrema->last[0];
        extrema->last[0] = segment_coordinate(segment, variable, extrema->candidate);
        extrema->lowest = smaller(extrema->lowest, extrema->last[0]);
        extrema->count++;
        extrema->direction = -extrema->direction;
        extrema->candidate = value;
        interval_include(interval, variable, extrema->last[0]);
    }
}

void extrema_follow(Extrema *extrema, const Segment *segment, int variable, int from, int to,
                    double tolerance, Interval *interval) {
    if (isnan(extrema->candidate)) {
        extrema->candidate = segment_held(segment, from, variable);
        extrema->direction = segment_rate(segment, from, variable) < 0 ? -1 : 1;
    }
    /* Between changes in the rate's sign the variable goes one way, so only those rows matter. */
    for (uint64_t rows = segment_turns(segment, variable, from, to); rows; rows &= rows - 1) {
        meet(extrema, segment, variable, turning_value(segment, __builtin_ctzll(rows), variable),
             tolerance, interval);
    }
    if (from < to) {
        meet(extrema, segment, variable, segment_held(segment, to, variable), tolerance, interval);
    }
}
