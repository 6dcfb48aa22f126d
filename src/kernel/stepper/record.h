/* The record of a segment, and what the evidence needs to know of it as a whole. */
#ifndef ECOSWEEP_KERNEL_STEPPER_RECORD_H
#define ECOSWEEP_KERNEL_STEPPER_RECORD_H

#include "group.h"

static __attribute__((unused)) void record_state(const Lanes *lanes, Vector *group, int number,
                                                 double step) {
    Vector *row = row_at(lanes, group, number);
    row[ROW_TIME] = group[LANE_TIME];
    row[ROW_STEP] = vector_all(step);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        row[ROW_STATE + index] = group[LANE_STATE + index];
    }
    evaluate(lanes, group, row[ROW_TIME], row + ROW_STATE,
             row + ROW_STATE + MODEL_DIMENSION(lanes));
}

/* Once every lane has reached its stop, the rows that are left repeat this one. */
static void record_standstill(const Lanes *lanes, Vector *group, int last) {
    const Vector *end = row_at(lanes, group, last);
    for (int number = last + 1; number <= SEGMENT_STEPS; number++) {
        Vector *row = row_at(lanes, group, number);
        for (int place = 0; place < ROW_STATE + 2 * MODEL_DIMENSION(lanes); place++) {
            row[place] = place == ROW_STEP ? vector_all(0) : end[place];
        }
    }
}

/* The integral is that of each step's cubic. */
static void sum_up_variable(const Lanes *lanes, Vector *group, int variable) {
    Vector low = row_at(lanes, group, 0)[ROW_STATE + variable];
    Vector high = low;
    VectorBits falls = {0};
    Vector integral = vector_all(0);
    Vector last_value = vector_all(0);
    Vector last_rate = vector_all(0);
    for (int index = 0; index <= SEGMENT_STEPS; index++) {
        Vector *row = row_at(lanes, group, index);
        Vector value = row[ROW_STATE + variable];
        Vector rate = row[ROW_STATE + MODEL_DIMENSION(lanes) + variable];
        low = vector_minimum(low, value);
        high = vector_maximum(high, value);
        falls = falls >> 1 | (vector_bits(rate) & ~(UINT64_MAX >> 1));
        if (is_logarithm(lanes, variable)) {
            value = vector_exp_or_zero(vector_maximum(value, vector_all(-700)));
            rate *= value;
        }
        Vector half = row[ROW_STEP] * 0.5;
        Vector height = vector_fused(half * (1.0 / 3), last_rate - rate, last_value + value);
        integral = vector_fused(half, height, integral);
        row[ROW_STATE + 2 * MODEL_DIMENSION(lanes) + variable] = integral;
        last_value = value;
        last_rate = rate;
    }
    group[MODEL_LAYOUT(lanes).low + variable] = low;
    group[MODEL_LAYOUT(lanes).high + variable] = high;
    group[MODEL_LAYOUT(lanes).falls + variable] = vector_from_bits(falls >> (63 - SEGMENT_STEPS));
}

VECTOR_INLINE void close_record(const Lanes *lanes, Vector *group) {
    const Vector *last = row_at(lanes, group, SEGMENT_STEPS);
    Vector taken = vector_all(0);
    for (int row = 1; row <= SEGMENT_STEPS; row++) {
        taken += vector_select(-row_at(lanes, group, row)[ROW_STEP], vector_all(0), vector_all(1));
    }
    group[LANE_TAKEN] = taken;
    group[LANE_TIME] = last[ROW_TIME];
    UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
        group[LANE_STATE + variable] = last[ROW_STATE + variable];
    }
}

static __attribute__((unused)) void sum_up(const Lanes *lanes) {
    for (int index = 0; index < lanes->busy_groups; index++) {
        Vector *group = group_at(lanes, index);
        close_record(lanes, group);
        for (int variable = 0; variable < MODEL_LAYOUT(lanes).variable_count; variable++) {
            sum_up_variable(lanes, group, variable);
        }
    }
}

#endif
