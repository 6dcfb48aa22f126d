/* The stretch of path that a lane has just recorded. */
#ifndef ECOSWEEP_CLASSIFY_BURST_H
#define ECOSWEEP_CLASSIFY_BURST_H

#include "kernel/lane_block.h"

typedef struct Instance Instance;

typedef struct {
    Lane lane;
    bool holds_point; /* else the lane holds the variables themselves */
    bool has_tangent;
    bool implicit; /* made by the stiff stepper */
    int stride;    /* steps to a row */
} Burst;

static inline double burst_time(const Burst *burst, int row) {
    return *lane_row(burst->lane, row, ROW_TIME);
}

static inline double burst_step(const Burst *burst, int row) {
    return *lane_row(burst->lane, row, ROW_STEP);
}

/* The path over one step, from its ends and the rates there. */
typedef struct {
    double start;
    double change;
    double early; /* by how much the tangent at each end outruns, or lags, the chord */
    double late;
} Cubic;

static inline double cubic_at(Cubic cubic, double share) {
    double bulge = (1 - share) * (cubic.early + share * (cubic.late - cubic.early));
    return cubic.start + share * (cubic.change + bulge);
}

static inline double cubic_slope(Cubic cubic, double share) {
    return cubic.change + cubic.early * (1 - 2 * share) +
           (cubic.late - cubic.early) * share * (2 - 3 * share);
}

/* For the step that leads to `row`, of a number as the lane holds it. */
static inline Cubic burst_cubic(const Burst *burst, int row, int index) {
    double start = lane_value(burst->lane, row - 1, index);
    double change = lane_value(burst->lane, row, index) - start;
    double step = burst_step(burst, row);
    return (Cubic){start, change, step * lane_rate(burst->lane, row - 1, index) - change,
                   change - step * lane_rate(burst->lane, row, index)};
}

/* The same of a point's coordinate, which for a population is much the more exact. */
Cubic burst_point_cubic(const Burst *burst, const Instance *instance, int row, int variable);

void burst_point(const Burst *burst, const Instance *instance, int row, double *point);

#endif
