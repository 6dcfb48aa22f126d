/* What every stepper with step control does alike. */
#ifndef ECOSWEEP_KERNEL_STEPPER_CONTROL_H
#define ECOSWEEP_KERNEL_STEPPER_CONTROL_H

#include "group.h"

/* A step that would end this near the stop goes all the way, and leaves no sliver. */
static const double stretch_to_stop = 1.000001;

/* An estimate is the error of a step of lower order, and runs over ten times above the true one. */
static const double estimate_slack = 3;

/* A squared relative error times this is at most 1 in a step that is kept. */
VECTOR_INLINE Vector precision_of(const Vector *group) {
    Vector allowed = group[LANE_TOLERANCE] * estimate_slack;
    return 1 / (allowed * allowed);
}

/* The size against which an error in this number is measured. */
VECTOR_INLINE Vector error_scale(const Lanes *lanes, const Vector *group, int index, Vector value) {
    double share = is_logarithm(lanes, index) ? LOGARITHM_ERROR_SHARE : 1;
    return vector_fused(vector_all(share), vector_absolute(value),
                        group[MODEL_LAYOUT(lanes).floor + index]);
}

VECTOR_INLINE Vector allowed_step(const Vector *group, const Vector *row, int tried) {
    Vector left = group[LANE_STOP] - row[ROW_TIME];
    Vector step = vector_select(group[LANE_STEP] * stretch_to_stop - left, left, group[LANE_STEP]);
    return vector_select((double)tried - group[LANE_ALLOWANCE], vector_all(0), step);
}

/* A step is kept where `margin` is not negative. One that was only cut short by the stop says
 * nothing against the step that was proposed. */
VECTOR_INLINE void propose_step(Vector *group, Vector step, Vector factor, Vector margin) {
    Vector next = vector_minimum(step * factor, group[LANE_CEILING]);
    Vector kept = vector_select(margin, vector_maximum(next, group[LANE_STEP]), next);
    group[LANE_STEP] = vector_select(step - group[LANE_STEP], next, kept);
}

/* Writes the next row: the step's end and its rates where it is kept, else this row's again. */
VECTOR_INLINE void record_step(const Lanes *lanes, const Vector *group, Vector *row, Vector step,
                               Vector margin, const Vector *end, const Vector *end_rates) {
    const int dimension = MODEL_DIMENSION(lanes);
    Vector *next = row + MODEL_LAYOUT(lanes).row_size;
    UNROLLED_FOR(index, dimension) {
        Vector rate = row[ROW_STATE + dimension + index];
        next[ROW_STATE + index] = vector_select(margin, end[index], row[ROW_STATE + index]);
        next[ROW_STATE + dimension + index] = vector_select(margin, end_rates[index], rate);
    }
    Vector kept = vector_select(margin, step, vector_all(0));
    next[ROW_STEP] = kept;
    next[ROW_TIME] = vector_minimum(row[ROW_TIME] + kept, group[LANE_STOP]);
}

#endif
