/* A map in place of RK4: the model's "rates" are its next values, and each row is a generation. A
 * row's rates are zero, and its integral is the sum over the generations after row 0. */
#ifndef ECOSWEEP_KERNEL_STEPPER_GENERATIONS_H
#define ECOSWEEP_KERNEL_STEPPER_GENERATIONS_H

#include "group.h"

static void open_generations(const Lanes *lanes, Vector *group) {
    const LaneLayout layout = MODEL_LAYOUT(lanes);
    Vector *row = row_at(lanes, group, 0);
    Vector left = vector_minimum(group[LANE_STOP] - group[LANE_TIME], group[LANE_ALLOWANCE]);
    group[LANE_TAKEN] = vector_floor(
        vector_maximum(vector_minimum(left, vector_all(SEGMENT_STEPS)), vector_all(0)));
    row[ROW_TIME] = group[LANE_TIME];
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        row[ROW_STATE + index] = group[LANE_STATE + index];
    }
    for (int variable = 0; variable < layout.variable_count; variable++) {
        group[layout.low + variable] = group[layout.high + variable] = row[ROW_STATE + variable];
    }
}

VECTOR_INLINE void take_generation(const Lanes *lanes, Vector *group, int number) {
    const LaneLayout layout = MODEL_LAYOUT(lanes);
    const Vector *row = row_at(lanes, group, number);
    Vector *next = row_at(lanes, group, number + 1);
    /* NOLINTNEXTLINE(clang-analyzer-core.VLASize): every model has a variable. */
    Vector values[MODEL_DIMENSION(lanes)];
    evaluate(lanes, group, row[ROW_TIME], row + ROW_STATE, values);
    Vector to_go = group[LANE_TAKEN] - (double)(number + 1);
    next[ROW_STEP] = vector_step(to_go);
    next[ROW_TIME] = row[ROW_TIME] + next[ROW_STEP];
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        Vector value = vector_select(to_go, values[index], row[ROW_STATE + index]);
        next[ROW_STATE + index] = value;
        if (index < layout.variable_count) {
            const int sum = ROW_STATE + 2 * MODEL_DIMENSION(lanes) + index;
            group[layout.low + index] = vector_minimum(value, group[layout.low + index]);
            group[layout.high + index] = vector_maximum(value, group[layout.high + index]);
            value = is_logarithm(lanes, index) ? vector_exp_or_zero(value) : value;
            next[sum] = vector_fused(next[ROW_STEP], value, row[sum]);
        }
    }
}

static void run_generations(const Lanes *shared) {
    /* A private copy lets the compiler see that no store changes it. */
    const Lanes copy = *shared;
    const Lanes *lanes = &copy;
    for (int index = 0; index < lanes->busy_groups; index++) {
        open_generations(lanes, group_at(lanes, index));
    }
    for (int number = 0; number < SEGMENT_STEPS; number++) {
        for (int index = 0; index < lanes->busy_groups; index++) {
            take_generation(lanes, group_at(lanes, index), number);
        }
    }
    for (int index = 0; index < lanes->busy_groups; index++) {
        Vector *group = group_at(lanes, index);
        const Vector *last = row_at(lanes, group, SEGMENT_STEPS);
        group[LANE_TIME] = last[ROW_TIME];
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            group[LANE_STATE + variable] = last[ROW_STATE + variable];
        }
    }
}

#endif
