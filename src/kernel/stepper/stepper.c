/* RK4 over vectors of instances, each lane with its own time and step.
 *
 * One step is a chain of dependent operations, so each stage runs over all the groups before the
 * next begins, and the processor overlaps them. */
#include "model.h"

#include <stddef.h>

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declared name cannot have them. */
#define UNROLLED_FOR(index, count) MODEL_UNROLL for (int index = 0; (index) < (count); (index)++)

/* A step that would end this near the stop goes all the way, and leaves no sliver. */
static const double stretch_to_stop = 1.000001;

/* The estimate is the error of a third-order step, and runs over ten times above RK4's own. */
static const double estimate_slack = 3;

VECTOR_INLINE Vector *group_at(const Lanes *lanes, int group) {
    return (Vector *)lanes->memory + (ptrdiff_t)group * MODEL_LAYOUT(lanes).group_size;
}

VECTOR_INLINE Vector *row_at(const Lanes *lanes, Vector *group, int row) {
    return group + MODEL_LAYOUT(lanes).record + (ptrdiff_t)row * MODEL_LAYOUT(lanes).row_size;
}

VECTOR_INLINE void evaluate(const Lanes *lanes, const Vector *group, Vector time,
                            const Vector *state, Vector *rates) {
    (void)lanes;
    MODEL_RATES(lanes, group + MODEL_LAYOUT(lanes).constants, time, state, rates);
}

VECTOR_INLINE bool is_logarithm(const Lanes *lanes, int index) {
    return MODEL_HOLDS_POINT(lanes) && index < MODEL_LAYOUT(lanes).variable_count &&
           MODEL_IS_POPULATION(lanes, index);
}

/* Whether the population's present exponential trend is taken out before RK4 is applied, and put
 * back exactly. In a trough that leaves almost nothing to integrate, so steps are ten times longer.
 * A fixed step takes no trend out, which leaves classical RK4. */
VECTOR_INLINE bool is_detrended(const Lanes *lanes, int index) {
    return !MODEL_HOLDS_POINT(lanes) && !MODEL_CHECKS_DEFECT(lanes) &&
           index < MODEL_LAYOUT(lanes).variable_count && MODEL_IS_POPULATION(lanes, index);
}

/* What a step carries from stage to stage, for one variable. With no trend, `slope` is k. */
typedef struct {
    Vector weight; /* an error times this is relative */
    Vector trend;  /* the growth rate taken out */
    Vector factor; /* exp(trend·step/2) */
    Vector first;  /* the first stage's slope, carried to the middle of the step */
    Vector middle; /* the sum of the second and third */
    Vector slope;  /* the last stage's */
} Stages;

/* exp(2·half) for |half| ≤ 1/4, to 1e-13, by its Padé approximant. */
VECTOR_INLINE Vector exp_of_twice(Vector half) {
    Vector square = half * half;
    Vector even = vector_fused(vector_fused(square, vector_all(1.0 / 63), vector_all(4.0 / 9)),
                               square, vector_all(1));
    Vector odd = vector_fused(vector_fused(square, vector_all(1.0 / 945), vector_all(1.0 / 9)),
                              square, vector_all(1));
    return vector_fused(half, odd, even) * vector_reciprocal(vector_fused(-half, odd, even));
}

VECTOR_INLINE void take_slopes(const Lanes *lanes, const Vector *group, Vector time,
                               const Vector *point, Stages *stages) {
    Vector rates[MODEL_DIMENSION(lanes)];
    evaluate(lanes, group, time, point, rates);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        stages[index].slope = is_detrended(lanes, index)
                                  ? vector_fused(-stages[index].trend, point[index], rates[index])
                                  : rates[index];
    }
}

VECTOR_INLINE Vector carried(const Lanes *lanes, const Stages *stages, int index, Vector value) {
    return is_detrended(lanes, index) ? value * stages[index].factor : value;
}

VECTOR_INLINE void find_trends(const Lanes *lanes, const Vector *group, const Vector *row,
                               Vector step, Stages *stages) {
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        Vector value = row[ROW_STATE + index];
        Vector rate = row[ROW_STATE + MODEL_DIMENSION(lanes) + index];
        Vector floor = group[MODEL_LAYOUT(lanes).floor + index];
        Stages *own = &stages[index];
        own->first = rate;
        if (!is_detrended(lanes, index)) {
            double share = is_logarithm(lanes, index) ? LOGARITHM_ERROR_SHARE : 1;
            own->weight =
                vector_reciprocal(vector_fused(vector_all(share), vector_absolute(value), floor));
            continue;
        }
        /* A population's floor is zero unless it is absent. */
        own->weight = vector_reciprocal(floor + value);
        own->trend = lanes->fixed_step ? vector_all(0) : rate * own->weight;
        own->factor = exp_of_twice(own->trend * (step * 0.25));
        own->first = lanes->fixed_step ? rate : vector_all(0);
    }
}

/* Stages two to four, numbered 0 to 2. */
VECTOR_INLINE void take_stage(const Lanes *lanes, const Vector *group, const Vector *row,
                              Vector step, int stage, Stages *stages) {
    Vector reach = stage == 2 ? step : step * 0.5;
    Vector point[MODEL_DIMENSION(lanes)];
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        Vector slope = stage == 0 ? stages[index].first : stages[index].slope;
        if (stage > 0) {
            stages[index].middle = stage == 1 ? slope : stages[index].middle + slope;
        }
        point[index] =
            vector_fused(reach, slope, carried(lanes, stages, index, row[ROW_STATE + index]));
        point[index] = stage == 2 ? carried(lanes, stages, index, point[index]) : point[index];
    }
    take_slopes(lanes, group, row[ROW_TIME] + reach, point, stages);
}

/* The free estimate compares two rates at the same time, so it cannot see forcing, a kink, or a
 * rate that no other variable feels. The defect of the step's cubic, a quarter along, can. */
VECTOR_INLINE Vector squared_defect(const Lanes *lanes, const Vector *group, const Vector *row,
                                    Vector step, const Stages *stages, const Vector *end_rates) {
    const Vector *state = row + ROW_STATE;
    const Vector *rates = state + MODEL_DIMENSION(lanes);
    Vector sum[MODEL_DIMENSION(lanes)];
    Vector point[MODEL_DIMENSION(lanes)];
    Vector found[MODEL_DIMENSION(lanes)];
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        sum[index] =
            vector_fused(vector_all(2), stages[index].middle, rates[index]) + stages[index].slope;
        Vector mean_rate =
            sum[index] * (5.0 / 192) + rates[index] * (9.0 / 64) - end_rates[index] * (3.0 / 64);
        point[index] = vector_fused(step, mean_rate, state[index]);
    }
    evaluate(lanes, group, row[ROW_TIME] + step * 0.25, point, found);
    Vector total = vector_all(0);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        if (index >= MODEL_LAYOUT(lanes).variable_count) {
            continue;
        }
        Vector slope =
            (sum[index] + rates[index]) * (3.0 / 16) - end_rates[index] * (5.0 / 16) - found[index];
        Vector share = slope * step * stages[index].weight;
        total = vector_fused(share, share, total);
    }
    return total;
}

/* The error estimate is step/6·(k4 − f(new state)), and that last rate is the next step's k1. It is
 * blind to rates that change because of the trends alone; there RK4 is Simpson's rule, whose error
 * follows from the bend in the slopes and the steepest trend. */
VECTOR_INLINE Vector squared_error(const Lanes *lanes, Vector step, Vector precision,
                                   const Stages *stages, const Vector *end,
                                   const Vector *end_rates) {
    Vector gaps = vector_all(0);
    Vector bends = vector_all(0);
    Vector trends = vector_all(0);
    Vector sixth = step * (1.0 / 6);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        const Stages *own = &stages[index];
        Vector weight = own->weight * sixth;
        Vector gap = own->slope - end_rates[index];
        Vector bend = own->slope + own->first - own->middle;
        if (is_detrended(lanes, index)) {
            gap = vector_fused(own->trend, end[index], gap);
            bend = vector_fused(-own->middle, own->factor, own->slope);
            trends = vector_maximum(trends, (own->trend * step) * (own->trend * step));
        }
        gaps = vector_fused(gap * weight, gap * weight, gaps);
        bends =
            is_logarithm(lanes, index) ? bends : vector_fused(bend * weight, bend * weight, bends);
    }
    /* However well its ends agree, a step whose slopes bend sharply has met something between. And
     * a trend is limited to one e-fold in a step, so that a cubic still follows the path. */
    Vector fourth = trends * trends;
    Vector by_bends = vector_fused(fourth, precision * (1.0 / 40), vector_all(400));
    return vector_fused(gaps, precision, vector_fused(bends, by_bends, fourth * fourth));
}

/* About 0.88·squared^(−1/8), between 0.2 and 3, from the bits of the exponent. */
VECTOR_INLINE Vector step_factor(Vector squared) {
    const uint64_t nine_eighths_of_one = 0x47ee000000000000U;
    const uint64_t safety = 0x0003c00000000000U;
    Vector bounded = vector_maximum(vector_minimum(squared, vector_all(1e5)), vector_all(5e-5));
    return vector_from_bits(nine_eighths_of_one - safety - (vector_bits(bounded) >> 3));
}

VECTOR_INLINE void finish_step(const Lanes *lanes, Vector *group, Vector *row, Vector step,
                               Vector precision, const Stages *stages) {
    const int dimension = MODEL_DIMENSION(lanes);
    const Vector *state = row + ROW_STATE;
    Vector sixth = step * (1.0 / 6);
    Vector end[MODEL_DIMENSION(lanes)];
    Vector end_rates[MODEL_DIMENSION(lanes)];
    UNROLLED_FOR(index, dimension) {
        Vector sum = vector_fused(vector_all(2), stages[index].middle, stages[index].first);
        Vector start = carried(lanes, stages, index, carried(lanes, stages, index, state[index]));
        end[index] =
            vector_fused(sixth, carried(lanes, stages, index, sum) + stages[index].slope, start);
    }
    evaluate(lanes, group, row[ROW_TIME] + step, end, end_rates);
    Vector margin = vector_all(1);
    if (!lanes->fixed_step) {
        Vector squared = squared_error(lanes, step, precision, stages, end, end_rates);
        if (MODEL_CHECKS_DEFECT(lanes)) {
            squared += precision * squared_defect(lanes, group, row, step, stages, end_rates);
        }
        margin -= squared;
        group[LANE_STEP] = vector_minimum(step * step_factor(squared), group[LANE_CEILING]);
    }
    Vector *next = row + MODEL_LAYOUT(lanes).row_size;
    UNROLLED_FOR(index, dimension) {
        Vector rate = state[dimension + index];
        next[ROW_STATE + index] = vector_select(margin, end[index], state[index]);
        next[ROW_STATE + dimension + index] = vector_select(margin, end_rates[index], rate);
    }
    Vector kept = vector_select(margin, step, vector_all(0));
    next[ROW_STEP] = kept;
    next[ROW_TIME] = vector_minimum(row[ROW_TIME] + kept, group[LANE_STOP]);
}

VECTOR_INLINE Vector allowed_step(const Vector *group, const Vector *row, int tried) {
    Vector left = group[LANE_STOP] - row[ROW_TIME];
    Vector step = vector_select(group[LANE_STEP] * stretch_to_stop - left, left, group[LANE_STEP]);
    return vector_select((double)tried - group[LANE_ALLOWANCE], vector_all(0), step);
}

static void record_state(const Lanes *lanes, Vector *group, int number, double step) {
    Vector *row = row_at(lanes, group, number);
    row[ROW_TIME] = group[LANE_TIME];
    row[ROW_STEP] = vector_all(step);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        row[ROW_STATE + index] = group[LANE_STATE + index];
    }
    evaluate(lanes, group, row[ROW_TIME], row + ROW_STATE,
             row + ROW_STATE + MODEL_DIMENSION(lanes));
}

/* The integral is that of each step's cubic. */
static void sum_up_variable(const Lanes *lanes, Vector *group, int variable) {
    Vector low = row_at(lanes, group, 0)[ROW_STATE + variable];
    Vector high = low;
    VectorBits falls = {0};
    Vector integral = vector_all(0);
    Vector last_value = vector_all(0);
    Vector last_rate = vector_all(0);
    for (int index = 0; index <= BURST_STEPS; index++) {
        Vector *row = row_at(lanes, group, index);
        Vector value = row[ROW_STATE + variable];
        Vector rate = row[ROW_STATE + MODEL_DIMENSION(lanes) + variable];
        low = vector_minimum(low, value);
        high = vector_maximum(high, value);
        falls = falls >> 1 | (vector_bits(rate) & ~(UINT64_MAX >> 1));
        if (is_logarithm(lanes, variable)) {
            value = vector_exp(vector_maximum(value, vector_all(-700)));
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
    group[MODEL_LAYOUT(lanes).falls + variable] = vector_from_bits(falls >> (63 - BURST_STEPS));
}

static void sum_up(const Lanes *lanes) {
    for (int index = 0; index < lanes->busy_groups; index++) {
        Vector *group = group_at(lanes, index);
        const Vector *last = row_at(lanes, group, BURST_STEPS);
        Vector taken = vector_all(0);
        for (int row = 1; row <= BURST_STEPS; row++) {
            taken +=
                vector_select(-row_at(lanes, group, row)[ROW_STEP], vector_all(0), vector_all(1));
        }
        group[LANE_TAKEN] = taken;
        group[LANE_TIME] = last[ROW_TIME];
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            group[LANE_STATE + variable] = last[ROW_STATE + variable];
        }
        for (int variable = 0; variable < MODEL_LAYOUT(lanes).variable_count; variable++) {
            sum_up_variable(lanes, group, variable);
        }
    }
}

VECTOR_INLINE void take_steps(const Lanes *shared, bool fixed_step) {
    /* A private copy lets the compiler see that no store changes it. */
    Lanes copy = *shared;
    copy.fixed_step = fixed_step;
    const Lanes *lanes = &copy;
    const int busy = shared->busy_groups < MODEL_GROUPS ? shared->busy_groups : MODEL_GROUPS;
    Vector step[MODEL_GROUPS] = {0};
    Vector precision[MODEL_GROUPS] = {0};
    Stages stages[MODEL_GROUPS][MODEL_DIMENSION(lanes)];
    for (int index = 0; index < busy; index++) {
        Vector *group = group_at(lanes, index);
        Vector allowed = group[LANE_TOLERANCE] * estimate_slack;
        precision[index] = 1 / (allowed * allowed);
        record_state(shared, group, 0, 0);
    }
    for (int tried = 0; tried < BURST_STEPS; tried++) {
        for (int index = 0; index < busy; index++) {
            Vector *group = group_at(lanes, index);
            step[index] = allowed_step(group, row_at(lanes, group, tried), tried);
            find_trends(lanes, group, row_at(lanes, group, tried), step[index], stages[index]);
        }
        UNROLLED_FOR(stage, 3) {
            for (int index = 0; index < busy; index++) {
                Vector *group = group_at(lanes, index);
                take_stage(lanes, group, row_at(lanes, group, tried), step[index], stage,
                           stages[index]);
            }
        }
        for (int index = 0; index < busy; index++) {
            Vector *group = group_at(lanes, index);
            finish_step(lanes, group, row_at(lanes, group, tried), step[index], precision[index],
                        stages[index]);
        }
    }
}

static void advance(const Lanes *lanes) {
    if (MODEL_CRUISES && lanes->fixed_step) {
        take_steps(lanes, true);
    } else {
        take_steps(lanes, MODEL_FIXED_STEPS && !MODEL_CRUISES ? lanes->fixed_step : false);
    }
    sum_up(lanes);
}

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
VECTOR_INLINE void cruise_step(const Lanes *lanes, Vector *restrict first, double step,
                               double elapsed) {
    Vector state[MODEL_CRUISING_GROUPS][MODEL_DIMENSION(lanes)];
    Vector slope[MODEL_CRUISING_GROUPS][MODEL_DIMENSION(lanes)];
    Vector sum[MODEL_CRUISING_GROUPS][MODEL_DIMENSION(lanes)];
    const ptrdiff_t size = MODEL_LAYOUT(lanes).group_size;
    UNROLLED_FOR(index, MODEL_CRUISING_GROUPS) {
        const Vector *group = first + index * size;
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            state[index][variable] = group[LANE_STATE + variable];
        }
        evaluate(lanes, group, group[LANE_TIME] + elapsed, state[index], sum[index]);
    }
    UNROLLED_FOR(stage, 3) {
        UNROLLED_FOR(index, MODEL_CRUISING_GROUPS) {
            const Vector *group = first + index * size;
            plain_stage(lanes, group, group[LANE_TIME] + elapsed, step, stage, state[index],
                        slope[index], sum[index]);
        }
    }
    UNROLLED_FOR(index, MODEL_CRUISING_GROUPS) {
        UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
            first[index * size + LANE_STATE + variable] = state[index][variable];
        }
    }
}

static __attribute__((noinline)) void cruise(const Lanes *lanes, double step, int count) {
    const int busy = lanes->busy_groups;
    Vector *groups = group_at(lanes, 0);
    for (int taken = 0; taken < count; taken++) {
        for (int first = 0; first < busy; first += MODEL_CRUISING_GROUPS) {
            cruise_step(lanes, groups + (ptrdiff_t)first * MODEL_LAYOUT(lanes).group_size, step,
                        taken * step);
        }
    }
    for (int index = 0; index < busy; index++) {
        group_at(lanes, index)[LANE_TIME] += count * step;
    }
}

static void stride(const Lanes *lanes, double step) {
    for (int row = 0; row <= BURST_STEPS; row++) {
        cruise(lanes, step, row ? STRIDE_STEPS : 0);
        for (int index = 0; index < lanes->busy_groups; index++) {
            record_state(lanes, group_at(lanes, index), row, row ? STRIDE_STEPS * step : 0);
        }
    }
    sum_up(lanes);
}

extern const Stepper MODEL_STEPPER;
const Stepper MODEL_STEPPER = {VECTOR_WIDTH,
                               MODEL_GROUPS,
                               advance,
                               sum_up,
                               MODEL_CRUISES ? cruise : NULL,
                               MODEL_CRUISES ? stride : NULL};
