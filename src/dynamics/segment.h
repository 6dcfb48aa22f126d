/* The stretch of path that a lane has just recorded: row 0 is its start, and each later row the end
 * of a step. This hides how lanes are laid out, and whether they hold N or ln N. */
#ifndef ECOSWEEP_DYNAMICS_SEGMENT_H
#define ECOSWEEP_DYNAMICS_SEGMENT_H

#include "dynamics/dynamics.h"
#include "dynamics/jump.h"
#include "kernel/lane_block.h"
#include "numeric/hermite.h"

#include <math.h>

typedef struct {
    const Dynamics *dynamics;
    Lane lane;
    int last;         /* row */
    int stride;       /* steps to a row */
    bool holds_point; /* else the lane holds the variables themselves */
    bool has_tangent;
    bool implicit; /* made by the stiff stepper */
    bool by_rk4;
    bool by_pair; /* that of Dormand and Prince */
    bool by_series;
    double log_growth; /* of the tangent's length, if the integrator renormalises it */
    const Jump *jump;  /* at its end, once that has been made; else NULL */
} Segment;

static inline double segment_time(const Segment *segment, int row) {
    return *lane_row(segment->lane, row, ROW_TIME);
}

static inline double segment_end_time(const Segment *segment) {
    return segment_time(segment, segment->last);
}

static inline double segment_duration(const Segment *segment) {
    return segment_end_time(segment) - segment_time(segment, 0);
}

/* The step that led to the row, or 0 if it was rejected. */
static inline double segment_step(const Segment *segment, int row) {
    return *lane_row(segment->lane, row, ROW_STEP);
}

static inline double segment_tolerance(const Segment *segment) {
    return *lane_at(segment->lane, LANE_TOLERANCE);
}

/* That of the cubics through its rows, which may be the looser. */
static inline double segment_row_tolerance(const Segment *segment) {
    return *lane_at(segment->lane, LANE_ROW_TOLERANCE);
}

/* The size below which a variable's error was held to an absolute bound. */
static inline double segment_floor(const Segment *segment, int variable) {
    return *lane_at(segment->lane, segment->lane.layout->floor + variable);
}

/* Numbers as the lane holds them. After the variables come the parts of the tangent. */

static inline bool segment_holds_logarithm(const Segment *segment, int variable) {
    return segment->holds_point && dynamics_is_population(segment->dynamics, variable);
}

static inline double segment_held(const Segment *segment, int row, int index) {
    return lane_value(segment->lane, row, index);
}

static inline double segment_rate(const Segment *segment, int row, int index) {
    return lane_rate(segment->lane, row, index);
}

static inline double segment_low(const Segment *segment, int variable) {
    return lane_low(segment->lane, variable);
}

static inline double segment_high(const Segment *segment, int variable) {
    return lane_high(segment->lane, variable);
}

/* Bit r is set if the rate changes sign in the step to row r, for rows after `from` up to `to`. */
static inline uint64_t segment_turns(const Segment *segment, int variable, int from, int to) {
    return lane_turns(segment->lane, variable, from, to);
}

/* For the step that leads to `row`. */
static inline Cubic segment_cubic(const Segment *segment, int row, int index) {
    double start = segment_held(segment, row - 1, index);
    double step = segment_step(segment, row);
    return cubic_of(start, segment_held(segment, row, index) - start,
                    step * segment_rate(segment, row - 1, index),
                    step * segment_rate(segment, row, index));
}

/* From such a number: the coordinate of a point, or the variable's value. */

static inline double segment_coordinate(const Segment *segment, int variable, double held) {
    return segment->holds_point ? held : dynamics_coordinate(segment->dynamics, variable, held);
}

static inline double segment_value(const Segment *segment, int variable, double held) {
    return segment->holds_point ? dynamics_value(segment->dynamics, variable, held) : held;
}

static inline double segment_end_value(const Segment *segment, int variable) {
    return segment_value(segment, variable, segment_held(segment, segment->last, variable));
}

/* A lane that holds ln|N| integrates |N|, and this factor gives the sign back. */
static inline double integral_sign(const Dynamics *dynamics, bool holds_point, int variable) {
    return holds_point && dynamics_is_population(dynamics, variable) ? dynamics->signs[variable]
                                                                     : 1;
}

/* The variable's integral over time, from row 0. */
static inline double segment_integral(const Segment *segment, int row, int variable) {
    return lane_integral(segment->lane, row, variable) *
           integral_sign(segment->dynamics, segment->holds_point, variable);
}

/* What some steps of one lane come to. Its numbers are as that lane holds them, and those of one
 * variable lie `stride` from the next one's. */
typedef struct {
    double duration;
    int rows;
    bool holds_point;
    ptrdiff_t stride;
    double *low;
    double *high;
    double *integral;
} Summary;

static inline Summary segment_summary(const Segment *segment) {
    Lane lane = segment->lane;
    return (Summary){segment_duration(segment),
                     segment->last,
                     segment->holds_point,
                     lane.width,
                     lane_at(lane, lane.layout->low),
                     lane_at(lane, lane.layout->high),
                     lane_row(lane, segment->last, ROW_STATE + 2 * lane.layout->dimension)};
}

/* Of the variable's value. */
static inline double summary_integral(const Summary *summary, const Dynamics *dynamics,
                                      int variable) {
    return summary->integral[variable * summary->stride] *
           integral_sign(dynamics, summary->holds_point, variable);
}

/* The cubic of a point's coordinate, which for a population is much the more exact. */
Cubic segment_point_cubic(const Segment *segment, int row, int variable);

/* Returns `point`. */
double *segment_point(const Segment *segment, int row, double *point);

/* Where the path goes on, after any jump. Returns `point`. */
double *segment_next_point(const Segment *segment, double *point);

/* The squared length of the tangent in a row, with each part divided by its scale. */
double segment_tangent_squared(const Segment *segment, int row, const double *scale);

#endif
