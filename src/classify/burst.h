/* The stretch of path that a lane has just recorded. */
#ifndef ECOSWEEP_CLASSIFY_BURST_H
#define ECOSWEEP_CLASSIFY_BURST_H

#include "kernel/lane_block.h"

typedef struct Instance Instance;

typedef struct {
    Lane lane;
    bool holds_point; /* with a tangent; else the lane holds the variables themselves */
    bool implicit;    /* made by the stiff stepper */
} Burst;

static inline double burst_time(const Burst *burst, int row) {
    return *lane_row(burst->lane, row, ROW_TIME);
}

static inline double burst_step(const Burst *burst, int row) {
    return *lane_row(burst->lane, row, ROW_STEP);
}

/* The cubic through the step that leads to `row`, a `share` of the way along. */
static inline double burst_between(const Burst *burst, int row, int variable, double share) {
    double start = lane_value(burst->lane, row - 1, variable);
    double change = lane_value(burst->lane, row, variable) - start;
    double step = burst_step(burst, row);
    double early = step * lane_rate(burst->lane, row - 1, variable) - change;
    double late = change - step * lane_rate(burst->lane, row, variable);
    return start + share * (change + (1 - share) * (early + share * (late - early)));
}

/* From a number as the lane holds it: the coordinate of a point, or the variable's value. */
double burst_coordinate(const Burst *burst, const Instance *instance, int variable, double held);
double burst_value(const Burst *burst, const Instance *instance, int variable, double held);

/* The variable's integral over time, from row 0. */
double burst_integral(const Burst *burst, const Instance *instance, int row, int variable);

void burst_point(const Burst *burst, const Instance *instance, int row, double *point);

#endif
