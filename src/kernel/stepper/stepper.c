/* Classical RK4 over vectors of instances, each lane with its own time and step.
 *
 * One step is a chain of dependent operations, so each stage runs over all the groups before the
 * next begins, and the processor overlaps them. */
#include "model.h"

#include <stddef.h>

#define UNROLLED_FOR(index, count) MODEL_UNROLL for (int index = 0; (index) < (count); (index)++)

/* A step that would end this near the stop goes all the way, and leaves no sliver. */
static const double stretch_to_stop = 1.000001;

VECTOR_INLINE Vector *group_at(const Lanes *lanes, int group) {
    return (Vector *)lanes->memory + (ptrdiff_t)group * MODEL_LAYOUT(lanes).group_size;
}

VECTOR_INLINE Vector *row_at(const Lanes *lanes, Vector *group, int row) {
    return group + MODEL_LAYOUT(lanes).record + (ptrdiff_t)row * MODEL_LAYOUT(lanes).row_size;
}

/* One of stages two to four: `slope` becomes the rate at state + reach·previous. */
VECTOR_INLINE void take_stage(const Lanes *lanes, const Vector *group, Vector time, Vector reach,
                              const Vector *state, const Vector *previous, Vector *slope) {
    Vector point[MODEL_DIMENSION(lanes)];
    UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
        point[variable] = vector_fused(reach, previous[variable], state[variable]);
    }
    MODEL_RATES(lanes, group + MODEL_LAYOUT(lanes).constants, time + reach, point, slope);
}

VECTOR_INLINE void add_twice(const Lanes *lanes, const Vector *slope, const Vector *before,
                             Vector *sum) {
    UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
        sum[variable] = vector_fused(vector_all(2), slope[variable], before[variable]);
    }
}

/* The error that a variable may have is the tolerance times this. An error in ln N is relative. */
VECTOR_INLINE Vector error_scale(const Lanes *lanes, const Vector *group, const Vector *state,
                                 int variable) {
    Vector floor = group[MODEL_LAYOUT(lanes).floor + variable];
    bool is_logarithm =
        variable < MODEL_LAYOUT(lanes).variable_count && MODEL_IS_LOGARITHM(lanes, variable);
    return is_logarithm ? floor : floor + vector_absolute(state[variable]);
}

/* The free estimate compares two rates at the same time, so it cannot see forcing, a kink, or a
 * rate that no other variable feels. The defect of the step's cubic, a quarter along, can. */
VECTOR_INLINE Vector squared_defect(const Lanes *lanes, const Vector *group, const Vector *row,
                                    Vector step, const Vector *sum, const Vector *end_rates) {
    const int count = MODEL_LAYOUT(lanes).variable_count;
    const Vector *state = row + ROW_STATE;
    const Vector *rates = state + MODEL_DIMENSION(lanes);
    Vector point[MODEL_DIMENSION(lanes)];
    Vector found[MODEL_DIMENSION(lanes)];
    UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
        Vector mean_rate = sum[variable] * (5.0 / 192) + rates[variable] * (9.0 / 64) -
                           end_rates[variable] * (3.0 / 64);
        point[variable] = vector_fused(step, mean_rate, state[variable]);
    }
    MODEL_RATES(lanes, group + MODEL_LAYOUT(lanes).constants, row[ROW_TIME] + step * 0.25, point,
                found);
    Vector total = vector_all(0);
    UNROLLED_FOR(variable, count) {
        Vector slope = (sum[variable] + rates[variable]) * (3.0 / 16) -
                       end_rates[variable] * (5.0 / 16) - found[variable];
        Vector share = slope * step / error_scale(lanes, group, state, variable);
        total = vector_fused(share, share, total);
    }
    return total;
}

/* About 0.88·squared_error^(−1/8), between 0.2 and 3, from the bits of the exponent. */
VECTOR_INLINE Vector step_factor(Vector squared_error) {
    const uint64_t nine_eighths_of_one = 0x47ee000000000000U;
    const uint64_t safety = 0x0003c00000000000U;
    Vector bounded =
        vector_maximum(vector_minimum(squared_error, vector_all(1e5)), vector_all(5e-5));
    return vector_from_bits(nine_eighths_of_one - safety - (vector_bits(bounded) >> 3));
}

/* `sum` is k1 + 2·k2 + 2·k3 and `last` is k4. The error estimate is step/6·(k4 − f(new state)), and
 * that last rate is the next step's k1. */
VECTOR_INLINE void finish_step(const Lanes *lanes, Vector *group, Vector *row, Vector step,
                               Vector precision, Vector *sum, const Vector *last) {
    const int dimension = MODEL_DIMENSION(lanes);
    const Vector *state = row + ROW_STATE;
    Vector sixth = step * (1.0 / 6);
    Vector end[MODEL_DIMENSION(lanes)];
    Vector end_rates[MODEL_DIMENSION(lanes)];
    UNROLLED_FOR(variable, dimension) {
        sum[variable] += last[variable];
        end[variable] = vector_fused(sixth, sum[variable], state[variable]);
    }
    MODEL_RATES(lanes, group + MODEL_LAYOUT(lanes).constants, row[ROW_TIME] + step, end, end_rates);
    Vector squared_error = vector_all(0);
    UNROLLED_FOR(variable, dimension) {
        Vector weight = sixth / error_scale(lanes, group, state, variable);
        Vector share = (last[variable] - end_rates[variable]) * weight;
        squared_error = vector_fused(share, share, squared_error);
    }
    if (MODEL_CHECKS_DEFECT(lanes) && !lanes->fixed_step) {
        squared_error += squared_defect(lanes, group, row, step, sum, end_rates);
    }
    squared_error *= precision;
    Vector margin = 1 - squared_error;
    if (lanes->fixed_step) {
        margin = vector_all(1);
    } else {
        group[LANE_STEP] = vector_minimum(step * step_factor(squared_error), group[LANE_CEILING]);
    }
    Vector *next = row + MODEL_LAYOUT(lanes).row_size;
    UNROLLED_FOR(variable, dimension) {
        Vector rate = state[dimension + variable];
        next[ROW_STATE + variable] = vector_select(margin, end[variable], state[variable]);
        next[ROW_STATE + dimension + variable] = vector_select(margin, end_rates[variable], rate);
    }
    Vector kept = vector_select(margin, step, vector_all(0));
    next[ROW_STEP] = kept;
    next[ROW_TIME] = vector_minimum(row[ROW_TIME] + kept, group[LANE_STOP]);
    group[LANE_TAKEN] += vector_select(-kept, vector_all(0), vector_all(1));
}

VECTOR_INLINE Vector allowed_step(const Vector *group, const Vector *row, int tried) {
    Vector left = group[LANE_STOP] - row[ROW_TIME];
    Vector step = vector_select(group[LANE_STEP] * stretch_to_stop - left, left, group[LANE_STEP]);
    return vector_select((double)tried - group[LANE_ALLOWANCE], vector_all(0), step);
}

static void open_record(const Lanes *lanes, Vector *group) {
    Vector *row = row_at(lanes, group, 0);
    row[ROW_TIME] = group[LANE_TIME];
    row[ROW_STEP] = group[LANE_TAKEN] = vector_all(0);
    UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
        row[ROW_STATE + variable] = group[LANE_STATE + variable];
    }
    MODEL_RATES(lanes, group + MODEL_LAYOUT(lanes).constants, row[ROW_TIME], row + ROW_STATE,
                row + ROW_STATE + MODEL_DIMENSION(lanes));
}

/* The integral is that of each step's cubic. */
static void sum_up_variable(const Lanes *lanes, Vector *group, int variable) {
    Vector low = row_at(lanes, group, 0)[ROW_STATE + variable];
    Vector high = low;
    Vector twice_integral = vector_all(0);
    Vector last_value = vector_all(0);
    Vector last_rate = vector_all(0);
    for (int index = 0; index <= BURST_STEPS; index++) {
        Vector *row = row_at(lanes, group, index);
        Vector value = row[ROW_STATE + variable];
        Vector rate = row[ROW_STATE + MODEL_DIMENSION(lanes) + variable];
        low = vector_minimum(low, value);
        high = vector_maximum(high, value);
        if (MODEL_IS_LOGARITHM(lanes, variable)) {
            value = vector_exp(vector_maximum(value, vector_all(-700)));
            rate *= value;
        }
        Vector height =
            vector_fused(row[ROW_STEP] * (1.0 / 6), last_rate - rate, last_value + value);
        twice_integral = vector_fused(row[ROW_STEP], height, twice_integral);
        row[ROW_STATE + 2 * MODEL_DIMENSION(lanes) + variable] = twice_integral * 0.5;
        last_value = value;
        last_rate = rate;
    }
    group[MODEL_LAYOUT(lanes).low + variable] = low;
    group[MODEL_LAYOUT(lanes).high + variable] = high;
}

static void sum_up(const Lanes *lanes) {
    for (int index = 0; index < lanes->busy_groups; index++) {
        Vector *group = group_at(lanes, index);
        const Vector *last = row_at(lanes, group, BURST_STEPS);
        group[LANE_TIME] = last[ROW_TIME];
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            group[LANE_STATE + variable] = last[ROW_STATE + variable];
        }
        for (int variable = 0; variable < MODEL_LAYOUT(lanes).variable_count; variable++) {
            sum_up_variable(lanes, group, variable);
        }
    }
}

static void advance(const Lanes *shared) {
    /* A private copy lets the compiler see that no store changes it. */
    const Lanes copy = *shared;
    const Lanes *lanes = &copy;
    const int rates = ROW_STATE + MODEL_DIMENSION(lanes);
    Vector step[MODEL_GROUPS];
    Vector precision[MODEL_GROUPS] = {0};
    Vector slope[MODEL_GROUPS][MODEL_DIMENSION(lanes)];
    Vector sum[MODEL_GROUPS][MODEL_DIMENSION(lanes)];
    for (int index = 0; index < lanes->busy_groups; index++) {
        Vector *group = group_at(lanes, index);
        precision[index] = 1 / (group[LANE_TOLERANCE] * group[LANE_TOLERANCE]);
        open_record(shared, group);
    }
    for (int tried = 0; tried < BURST_STEPS; tried++) {
        for (int index = 0; index < lanes->busy_groups; index++) {
            Vector *group = group_at(lanes, index);
            const Vector *row = row_at(lanes, group, tried);
            step[index] = allowed_step(group, row, tried);
            take_stage(lanes, group, row[ROW_TIME], step[index] * 0.5, row + ROW_STATE, row + rates,
                       slope[index]);
            add_twice(lanes, slope[index], row + rates, sum[index]);
        }
        for (int index = 0; index < lanes->busy_groups; index++) {
            Vector *group = group_at(lanes, index);
            const Vector *row = row_at(lanes, group, tried);
            take_stage(lanes, group, row[ROW_TIME], step[index] * 0.5, row + ROW_STATE,
                       slope[index], slope[index]);
            add_twice(lanes, slope[index], sum[index], sum[index]);
        }
        for (int index = 0; index < lanes->busy_groups; index++) {
            Vector *group = group_at(lanes, index);
            const Vector *row = row_at(lanes, group, tried);
            take_stage(lanes, group, row[ROW_TIME], step[index], row + ROW_STATE, slope[index],
                       slope[index]);
        }
        for (int index = 0; index < lanes->busy_groups; index++) {
            Vector *group = group_at(lanes, index);
            finish_step(lanes, group, row_at(lanes, group, tried), step[index], precision[index],
                        sum[index], slope[index]);
        }
    }
    sum_up(shared);
}

/* As many groups as stay in registers, through `count` steps. */
static void cruise_groups(const Lanes *lanes, int first, double step, int count) {
    Vector state[MODEL_CRUISING_GROUPS][MODEL_DIMENSION(lanes)];
    Vector slope[MODEL_CRUISING_GROUPS][MODEL_DIMENSION(lanes)];
    Vector sum[MODEL_CRUISING_GROUPS][MODEL_DIMENSION(lanes)];
    Vector time[MODEL_CRUISING_GROUPS];
    const Vector *start = group_at(lanes, first);
    const ptrdiff_t size = MODEL_LAYOUT(lanes).group_size;
    UNROLLED_FOR(index, MODEL_CRUISING_GROUPS) {
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            state[index][variable] = start[index * size + LANE_STATE + variable];
        }
    }
    for (int taken = 0; taken < count; taken++) {
        UNROLLED_FOR(index, MODEL_CRUISING_GROUPS) {
            const Vector *group = start + index * size;
            time[index] = group[LANE_TIME] + taken * step;
            MODEL_RATES(lanes, group + MODEL_LAYOUT(lanes).constants, time[index], state[index],
                        sum[index]);
        }
        UNROLLED_FOR(stage, 3) {
            UNROLLED_FOR(index, MODEL_CRUISING_GROUPS) {
                take_stage(lanes, start + index * size, time[index],
                           vector_all(stage == 2 ? step : step / 2), state[index],
                           stage == 0 ? sum[index] : slope[index], slope[index]);
                if (stage < 2) {
                    add_twice(lanes, slope[index], sum[index], sum[index]);
                    continue;
                }
                UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
                    state[index][variable] = vector_fused(
                        vector_all(step * (1.0 / 6)), sum[index][variable] + slope[index][variable],
                        state[index][variable]);
                }
            }
        }
    }
    UNROLLED_FOR(index, MODEL_CRUISING_GROUPS) {
        Vector *group = group_at(lanes, first + index);
        group[LANE_TIME] += count * step;
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            group[LANE_STATE + variable] = state[index][variable];
        }
    }
}

static void cruise(const Lanes *lanes, double step, int count) {
    for (int first = 0; first < lanes->busy_groups; first += MODEL_CRUISING_GROUPS) {
        cruise_groups(lanes, first, step, count);
    }
}

extern const Stepper MODEL_STEPPER;
const Stepper MODEL_STEPPER = {VECTOR_WIDTH, MODEL_GROUPS, advance, sum_up,
                               MODEL_CRUISES ? cruise : NULL};
