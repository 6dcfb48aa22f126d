/* RK4 over vectors of instances, each lane with its own time and step.
 *
 * One step is a chain of dependent operations, so each stage runs over all the groups before the
 * next begins, and the processor overlaps them. */
#include "control.h"
#include "generations.h"
#include "plain.h"
#include "record.h"

/* Where a rate is flat on both sides of a cutoff, only the defect sees a step pass over that. It is
 * then vast, so a small weight serves, and costs a smooth path no steps. */
static const double cutoff_defect_weight = 1e-3;

/* What a step carries from stage to stage, for one variable. With no trend, `slope` is k. */
typedef struct {
    Vector weight; /* an error times this is relative */
    Vector trend;  /* the growth rate taken out */
    Vector factor; /* exp(trend·step/2) */
    Vector first;  /* the first stage's slope, carried to the middle of the step */
    Vector middle; /* the sum of the second and third */
    Vector slope;  /* the last stage's */
} Stages;

/* The times within a step at which it takes the rates. */
typedef struct {
    Instant quarter;
    Instant middle;
    Instant end;
} Instants;

VECTOR_INLINE bool takes_defect(const Lanes *lanes) {
    return !lanes->fixed_step && (MODEL_CHECKS_DEFECT(lanes) || MODEL_HAS_CUTOFFS(lanes));
}

VECTOR_INLINE void set_instants(const Lanes *lanes, const Vector *group, Vector time, Vector step,
                                Instants *instants) {
    if (takes_defect(lanes)) {
        set_instant(&instants->quarter, constants_of(lanes, group), time + step * 0.25);
    }
    set_instant(&instants->middle, constants_of(lanes, group), time + step * 0.5);
    set_instant(&instants->end, constants_of(lanes, group), time + step);
}

/* exp(2·half) for |half| ≤ 1/4, to 1e-13, by its Padé approximant. */
VECTOR_INLINE Vector exp_of_twice(Vector half) {
    Vector square = half * half;
    Vector even = vector_fused(vector_fused(square, vector_all(1.0 / 63), vector_all(4.0 / 9)),
                               square, vector_all(1));
    Vector odd = vector_fused(vector_fused(square, vector_all(1.0 / 945), vector_all(1.0 / 9)),
                              square, vector_all(1));
    return vector_fused(half, odd, even) * vector_reciprocal(vector_fused(-half, odd, even));
}

VECTOR_INLINE void take_slopes(const Lanes *lanes, const Vector *group, const Instant *instant,
                               const Vector *point, Stages *stages) {
    Vector rates[MODEL_DIMENSION(lanes)];
    evaluate_at(lanes, constants_of(lanes, group), instant, point, rates);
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
            own->weight = vector_reciprocal(error_scale(lanes, group, index, value));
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
                              Vector step, const Instants *instants, int stage, Stages *stages) {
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
    take_slopes(lanes, group, stage == 2 ? &instants->end : &instants->middle, point, stages);
}

/* The free estimate compares two rates at the same time, so it cannot see forcing, a kink, or a
 * rate that no other variable feels. The defect of the step's cubic, a quarter along, can. */
VECTOR_INLINE Vector squared_defect(const Lanes *lanes, const Vector *group, const Vector *row,
                                    Vector step, const Instant *quarter, const Stages *stages,
                                    const Vector *end, const Vector *end_rates) {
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
        point[index] = is_detrended(lanes, index)
                           ? state[index] + (end[index] - state[index]) * (5.0 / 32) +
                                 step * (rates[index] * (9.0 / 64) - end_rates[index] * (3.0 / 64))
                           : vector_fused(step, mean_rate, state[index]);
    }
    evaluate_at(lanes, constants_of(lanes, group), quarter, point, found);
    Vector total = vector_all(0);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        if (index >= MODEL_LAYOUT(lanes).variable_count || is_detrended(lanes, index)) {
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
    return error_of_parts(gaps, bends, trends, trends, precision);
}

VECTOR_INLINE void finish_step(const Lanes *lanes, Vector *group, Vector *row, Vector step,
                               const Instants *instants, Vector precision, const Stages *stages) {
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
    evaluate_at(lanes, constants_of(lanes, group), &instants->end, end, end_rates);
    Vector margin = vector_all(1);
    if (!lanes->fixed_step) {
        Vector squared = squared_error(lanes, step, precision, stages, end, end_rates);
        if (takes_defect(lanes)) {
            double weight = MODEL_CHECKS_DEFECT(lanes) ? 1 : cutoff_defect_weight;
            squared +=
                precision * weight *
                squared_defect(lanes, group, row, step, &instants->quarter, stages, end, end_rates);
        }
        margin -= squared;
        propose_step(group, step, step_factor(squared), margin);
    }
    record_step(lanes, group, row, step, margin, end, end_rates);
}

VECTOR_INLINE void take_steps(const Lanes *shared, bool fixed_step) {
    /* A private copy lets the compiler see that no store changes it. */
    Lanes copy = *shared;
    copy.fixed_step = fixed_step;
    const Lanes *lanes = &copy;
    const int busy = shared->busy_groups < MODEL_GROUPS ? shared->busy_groups : MODEL_GROUPS;
    Vector step[MODEL_GROUPS] = {0};
    Vector precision[MODEL_GROUPS] = {0};
    Instants instants[MODEL_GROUPS];
    Stages stages[MODEL_GROUPS][MODEL_DIMENSION(lanes)];
    for (int index = 0; index < busy; index++) {
        Vector *group = group_at(lanes, index);
        precision[index] = precision_of(group);
        record_state(shared, group, 0, 0);
    }
    for (int tried = 0; tried < SEGMENT_STEPS; tried++) {
        Vector longest = vector_all(0);
        for (int index = 0; index < busy; index++) {
            Vector *group = group_at(lanes, index);
            step[index] = allowed_step(group, row_at(lanes, group, tried), tried);
            longest = vector_maximum(step[index], longest);
            set_instants(lanes, group, row_at(lanes, group, tried)[ROW_TIME], step[index],
                         &instants[index]);
            find_trends(lanes, group, row_at(lanes, group, tried), step[index], stages[index]);
        }
        if (vector_is_zero(longest)) {
            for (int index = 0; index < busy; index++) {
                record_standstill(shared, group_at(lanes, index), tried);
            }
            return;
        }
        UNROLLED_FOR(stage, 3) {
            for (int index = 0; index < busy; index++) {
                Vector *group = group_at(lanes, index);
                take_stage(lanes, group, row_at(lanes, group, tried), step[index], &instants[index],
                           stage, stages[index]);
            }
        }
        for (int index = 0; index < busy; index++) {
            Vector *group = group_at(lanes, index);
            finish_step(lanes, group, row_at(lanes, group, tried), step[index], &instants[index],
                        precision[index], stages[index]);
        }
    }
}

static void advance(const Lanes *lanes) {
    if (MODEL_IS_MAP(lanes)) {
        run_generations(lanes);
        return;
    }
    if (MODEL_RUNS_UNRECORDED && lanes->fixed_step) {
        take_steps(lanes, true);
    } else {
        take_steps(lanes, MODEL_FIXED_STEPS && !MODEL_RUNS_UNRECORDED ? lanes->fixed_step : false);
    }
    sum_up(lanes);
}

extern const Stepper MODEL_STEPPER;
const Stepper MODEL_STEPPER = {.width = VECTOR_WIDTH,
                               .groups = MODEL_GROUPS,
                               .advance = advance,
                               .sum_up = sum_up,
                               .run_unrecorded = MODEL_RUNS_UNRECORDED ? run_unrecorded : NULL,
                               .run_decimated = MODEL_RUNS_UNRECORDED ? run_decimated : NULL,
                               .rates = give_rates};
