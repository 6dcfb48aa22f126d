/* What every stepper with step control does alike. */
#ifndef ECOSWEEP_KERNEL_STEPPER_CONTROL_H
#define ECOSWEEP_KERNEL_STEPPER_CONTROL_H

#include "group.h"

/* A step that would end this near the stop goes all the way, and leaves no sliver. */
static const double stretch_to_stop = 1.000001;

/* An estimate is the error of a step of lower order, and runs over ten times above the true one. */
static const double estimate_slack = 3;

/* A row's cubic misses the path by a sixteenth of its fourth term. That may be 10 tolerances. */
static const double fourth_term_share = 160;

/* Whether the population's present exponential trend is taken out before RK4 is applied, and put
 * back exactly. In a trough that leaves almost nothing to integrate, so steps are ten times longer.
 * A fixed step takes no trend out, which leaves classical RK4. */
VECTOR_INLINE bool is_detrended(const Lanes *lanes, int index) {
    return !MODEL_HOLDS_POINT(lanes) && !MODEL_CHECKS_DEFECT(lanes) &&
           index < MODEL_LAYOUT(lanes).variable_count && MODEL_IS_POPULATION(lanes, index);
}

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

/* To within 6%, by taking the bits of a positive double for its logarithm. */
VECTOR_INLINE Vector rough_power(Vector base, double exponent) {
    const Vector shift = vector_all(0x1p52 + 1023 * 0x1p40);
    Vector logarithm = vector_from_bits(vector_bits(vector_absolute(base)) >> 12 |
                                        vector_bits(vector_all(0x1p52))) -
                       shift;
    return vector_from_bits(vector_bits(vector_fused(logarithm, vector_all(exponent), shift))
                            << 12);
}

VECTOR_INLINE Vector allowed_step(const Vector *group, const Vector *row, int tried) {
    Vector left = group[LANE_STOP] - row[ROW_TIME];
    Vector step = vector_select(group[LANE_STEP] * stretch_to_stop - left, left, group[LANE_STEP]);
    return vector_select((double)tried - group[LANE_ALLOWANCE], vector_all(0), step);
}

/* However well its ends agree, a step whose slopes bend sharply has met something between. And a
 * trend is limited to one e-fold in a step, so that a cubic still follows the path. All four parts
 * are squares; `limited` is the steepest of the trends to which that limit applies. */
VECTOR_INLINE Vector error_of_parts(Vector gaps, Vector bends, Vector trends, Vector limited,
                                    Vector precision) {
    Vector by_bends = vector_fused(trends * trends, precision * (1.0 / 40), vector_all(400));
    Vector fourth = limited * limited;
    return vector_fused(gaps, precision, vector_fused(bends, by_bends, fourth * fourth));
}

/* About 0.88·squared^(−1/8), between 0.2 and 3, from the bits of the exponent. */
VECTOR_INLINE Vector step_factor(Vector squared) {
    const uint64_t nine_eighths_of_one = 0x47ee000000000000U;
    const uint64_t safety = 0x0003c00000000000U;
    Vector bounded = vector_maximum(vector_minimum(squared, vector_all(1e5)), vector_all(5e-5));
    return vector_from_bits(nine_eighths_of_one - safety - (vector_bits(bounded) >> 3));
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
