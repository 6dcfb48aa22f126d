#include "classify/observe/extrema.h"

#include "thresholds/periodic.h"

#include <math.h>

/* One variable's part of a segment. */
typedef struct {
    Extrema *extrema;
    const Segment *segment;
    int variable;
    Interval *interval;
} Follower;

static double wiggle_size(const Segment *segment, int variable, double held) {
    double size = segment_floor(segment, variable);
    if (!segment_holds_logarithm(segment, variable)) {
        size += fabs(held);
    }
    return PROMINENCE * smaller(segment_tolerance(segment), LOOSEST_WIGGLE) * size;
}

/* For a value on the way back from the candidate. */
static void turn_if_clear(Follower follower, double value) {
    Extrema *extrema = follower.extrema;
    if (fabs(value - extrema->candidate) >
        wiggle_size(follower.segment, follower.variable, extrema->candidate)) {
        extrema->last[1] = extrema->last[0];
        extrema->last[0] =
            segment_coordinate(follower.segment, follower.variable, extrema->candidate);
        extrema->lowest = smaller(extrema->lowest, extrema->last[0]);
        extrema->count++;
        extrema->direction = -extrema->direction;
        extrema->candidate = value;
        interval_include(follower.interval, follower.variable, extrema->last[0]);
    }
}

static inline void meet(Follower follower, double value) {
    if (follower.extrema->direction * (value - follower.extrema->candidate) >= 0) {
        follower.extrema->candidate = value;
    } else {
        turn_if_clear(follower, value);
    }
}

/* Where the cubic turns. Its slope is a parabola, and one step of Newton's method from the zero of
 * that one's chord mends the value. */
static double turning_value(Cubic cubic, double *share) {
    double bend = cubic.early + cubic.late;
    double per_bend = bend == 0 ? 0 : 1 / bend;
    *share = smaller(larger((cubic.change + cubic.early) * per_bend, 0), 1);
    double slope = cubic_slope(cubic, *share);
    double move = slope * per_bend;
    return cubic_at(cubic, *share) + (fabs(move) < 0.5 ? slope * move / 2 : 0);
}

void extrema_follow(Extrema *extrema, const Segment *segment, int variable, int from, int to,
                    double share, Interval *interval) {
    Follower follower = {extrema, segment, variable, interval};
    if (isnan(extrema->candidate)) {
        extrema->candidate = segment_held(segment, from, variable);
        extrema->direction = segment_rate(segment, from, variable) < 0 ? -1 : 1;
    }
    /* Between changes in the rate's sign the variable goes one way, so only those rows matter. */
    for (uint64_t rows = segment_turns(segment, variable, from, to); rows; rows &= rows - 1) {
        int row = __builtin_ctzll(rows);
        double at = 0;
        double value = turning_value(segment_cubic(segment, row, variable), &at);
        extrema->is_put_off = row == to && at > share;
        if (extrema->is_put_off) {
            to--;
            break;
        }
        meet(follower, value);
    }
    if (from < to) {
        meet(follower, segment_held(segment, to, variable));
    }
}
