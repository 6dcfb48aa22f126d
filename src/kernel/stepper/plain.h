/* Classical RK4 at one fixed step for all lanes, with little or no record. */
#ifndef ECOSWEEP_KERNEL_STEPPER_PLAIN_H
#define ECOSWEEP_KERNEL_STEPPER_PLAIN_H

#include "record.h"

/* One of stages two to four of a plain step; the last also ends it. */
VECTOR_INLINE void plain_stage(const Lanes *lanes, const Vector *group, Vector time, double step,
                               int stage, Vector *state, Vector *slope, Vector *sum) {
    Vector reach = vector_all(stage == 2 ? step : step / 2);
    Vector point[MODEL_DIMENSION(lanes)];
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        point[index] = vector_fused(reach, stage ? slope[index] : sum[index], state[index]);
    }
    evaluate(lanes, group, time + reach, point, slope);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        if (stage < 2) {
            sum[index] = vector_fused(vector_all(2), slope[index], sum[index]);
        } else {
            state[index] =
                vector_fused(vector_all(step / 6), sum[index] + slope[index], state[index]);
        }
    }
}

/* One step of as many groups as stay in registers. */
VECTOR_INLINE void unrecorded_step(const Lanes *lanes, Vector *restrict first, double step,
                                   double elapsed) {
    /* NOLINTNEXTLINE(clang-analyzer-core.VLASize): every model has a variable. */
    Vector state[MODEL_UNRECORDED_GROUPS][MODEL_DIMENSION(lanes)];
    Vector slope[MODEL_UNRECORDED_GROUPS][MODEL_DIMENSION(lanes)];
    Vector sum[MODEL_UNRECORDED_GROUPS][MODEL_DIMENSION(lanes)];
    const ptrdiff_t size = MODEL_LAYOUT(lanes).group_size;
    UNROLLED_FOR(index, MODEL_UNRECORDED_GROUPS) {
        const Vector *group = first + index * size;
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            state[index][variable] = group[LANE_STATE + variable];
        }
        evaluate(lanes, group, group[LANE_TIME] + elapsed, state[index], sum[index]);
    }
    UNROLLED_FOR(stage, 3) {
        UNROLLED_FOR(index, MODEL_UNRECORDED_GROUPS) {
            const Vector *group = first + index * size;
            plain_stage(lanes, group, group[LANE_TIME] + elapsed, step, stage, state[index],
                        slope[index], sum[index]);
        }
    }
    UNROLLED_FOR(index, MODEL_UNRECORDED_GROUPS) {
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            first[index * size + LANE_STATE + variable] = state[index][variable];
        }
    }
}

static __attribute__((noinline)) void run_unrecorded(const Lanes *lanes, double step, int count) {
    const int busy = lanes->busy_groups;
    Vector *groups = group_at(lanes, 0);
    for (int taken = 0; taken < count; taken++) {
        for (int first = 0; first < busy; first += MODEL_UNRECORDED_GROUPS) {
            unrecorded_step(lanes, groups + (ptrdiff_t)first * MODEL_LAYOUT(lanes).group_size, step,
                            taken * step);
        }
    }
    for (int index = 0; index < busy; index++) {
        group_at(lanes, index)[LANE_TIME] += count * step;
    }
}

static void run_decimated(const Lanes *lanes, double step) {
    for (int row = 0; row <= SEGMENT_STEPS; row++) {
        run_unrecorded(lanes, step, row ? DECIMATION : 0);
        for (int index = 0; index < lanes->busy_groups; index++) {
            record_state(lanes, group_at(lanes, index), row, row ? DECIMATION * step : 0);
        }
    }
    sum_up(lanes);
}

#endif
