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

/* One variable's part of the record so far. */
typedef struct {
    Vector low;
    Vector high;
    VectorBits falls;
    Vector integral;
    Vector value; /* these two are of |N| where the state is ln|N| */
    Vector rate;
} Tally;

/* The integral is that of each step's cubic. */
VECTOR_INLINE void tally_row(const Lanes *lanes, Vector *row, int variable, Tally *tally) {
    Vector value = row[ROW_STATE + variable];
    Vector rate = row[ROW_STATE + MODEL_DIMENSION(lanes) + variable];
    tally->low = vector_minimum(tally->low, value);
    tally->high = vector_maximum(tally->high, value);
    tally->falls = tally->falls >> 1 | (vector_bits(rate) & ~(UINT64_MAX >> 1));
    if (is_logarithm(lanes, variable)) {
        value = vector_exp_or_zero(vector_maximum(value, vector_all(-700)));
        rate *= value;
    }
    Vector half = row[ROW_STEP] * 0.5;
    Vector height = vector_fused(half * (1.0 / 3), tally->rate - rate, tally->value + value);
    tally->integral = vector_fused(half, height, tally->integral);
    row[ROW_STATE + 2 * MODEL_DIMENSION(lanes) + variable] = tally->integral;
    tally->value = value;
    tally->rate = rate;
}

/* Row by row, so that the processor overlaps the variables' sums. */
VECTOR_INLINE void sum_up_group(const Lanes *lanes, Vector *group) {
    const LaneLayout layout = MODEL_LAYOUT(lanes);
    /* NOLINTNEXTLINE(clang-analyzer-core.VLASize): every model has a variable. */
    Tally tallies[layout.variable_count];
    UNROLLED_FOR(variable, layout.variable_count) {
        Vector start = row_at(lanes, group, 0)[ROW_STATE + variable];
        tallies[variable] = (Tally){.low = start, .high = start};
    }
    for (int number = 0; number <= SEGMENT_STEPS; number++) {
        Vector *row = row_at(lanes, group, number);
        UNROLLED_FOR(variable, layout.variable_count) {
            tally_row(lanes, row, variable, &tallies[variable]);
        }
    }
    UNROLLED_FOR(variable, layout.variable_count) {
        group[layout.low + variable] = tallies[variable].low;
        group[layout.high + variable] = tallies[variable].high;
        group[layout.falls + variable] =
            vector_from_bits(tallies[variable].falls >> (63 - SEGMENT_STEPS));
    }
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
        close_record(lanes, group_at(lanes, index));
        sum_up_group(lanes, group_at(lanes, index));
    }
}

#endif
