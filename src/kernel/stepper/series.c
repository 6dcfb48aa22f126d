/* The HPM series as a stepper: Taylor's method of order SERIES_ORDER, over vectors of instances.
 *
 * The step is read off the last two terms, as by Jorba and Zou (Experimental Mathematics 14, 2005).
 * The series cannot see a kink ahead, so its slope at the end is also held against the rates there.
 * A step may fill several rows of the record, so that cubics through them still follow the path. */
#include "control.h"
#include "record.h"

/* The share of the tolerance that the last term may be. The error is about a quarter of that. */
static const double last_term_share = 0.2;

static const double greatest_growth = 4;

/* Of its floor, the part that a variable keeps however still it is. */
static const double least_floor_share = 1e-12;

/* One group's step. Term k of each variable is for a time of `unit`, and k starts at 1. */
typedef struct {
    const Lanes *lanes;
    Vector *group;
    Vector *row;
    Vector *terms;
    Vector unit;
    Vector wanted; /* the length that it may have */
    Vector length;
} Step;

VECTOR_INLINE Vector term(const Step *step, int variable, int degree) {
    return step->terms[(degree - 1) * MODEL_DIMENSION(step->lanes) + variable];
}

VECTOR_INLINE Vector *row_after(const Step *step, int number) {
    return step->row + (ptrdiff_t)number * MODEL_LAYOUT(step->lanes).row_size;
}

/* A floor is set once for a whole segment, and that may go far down a trough. So it counts only as
 * far as this step moves the variable. */
VECTOR_INLINE Vector weight_of(const Step *step, int variable) {
    Vector size = vector_absolute(step->row[ROW_STATE + variable]);
    Vector floor = step->group[MODEL_LAYOUT(step->lanes).floor + variable];
    if (!MODEL_IS_POPULATION(step->lanes, variable)) {
        Vector move = floor * least_floor_share;
        for (int degree = 1; degree <= 3; degree++) {
            move += vector_absolute(term(step, variable, degree));
        }
        floor = vector_minimum(floor, move);
    }
    return vector_rough_reciprocal(size + floor);
}

/* The evidence reads a population from the cubic of its logarithm. */
VECTOR_INLINE Vector fourth_term(const Step *step, int variable, Vector weight) {
    if (!MODEL_IS_POPULATION(step->lanes, variable)) {
        return term(step, variable, 4) * weight;
    }
    weight = vector_select(step->row[ROW_STATE + variable], weight, -weight);
    Vector first = term(step, variable, 1) * weight;
    Vector second = term(step, variable, 2) * weight;
    Vector inner = first * (second - first * first * 0.25) - term(step, variable, 3) * weight;
    return term(step, variable, 4) * weight + first * inner - second * second * 0.5;
}

/* The step that the terms allow, in units. */
VECTOR_INLINE Vector reach_of(const Step *step, int rows) {
    Vector last = vector_all(0);
    Vector last_but_one = vector_all(0);
    Vector fourth = vector_all(0);
    UNROLLED_FOR(variable, MODEL_DIMENSION(step->lanes)) {
        Vector weight = weight_of(step, variable);
        last = vector_maximum(last, vector_absolute(term(step, variable, SERIES_ORDER)) * weight);
        last_but_one = vector_maximum(
            last_but_one, vector_absolute(term(step, variable, SERIES_ORDER - 1)) * weight);
        if (rows > 1) {
            fourth = vector_maximum(fourth, vector_absolute(fourth_term(step, variable, weight)));
        }
    }
    Vector precision = vector_rough_reciprocal(step->group[LANE_TOLERANCE] * last_term_share);
    Vector reach =
        vector_minimum(rough_power(last * precision, -1.0 / SERIES_ORDER),
                       rough_power(last_but_one * precision * 0.25, -1.0 / (SERIES_ORDER - 1)));
    if (rows > 1) {
        fourth *= vector_rough_reciprocal(step->group[LANE_ROW_TOLERANCE] * fourth_term_share);
        reach = vector_minimum(reach, rough_power(fourth, -0.25) * (double)rows);
    }
    return vector_minimum(reach, vector_all(greatest_growth));
}

/* The series and its slope after this many units, by Horner's rule, into a row. */
VECTOR_INLINE void sum_terms(const Step *step, Vector units, Vector per_unit, Vector *row) {
    UNROLLED_FOR(variable, MODEL_DIMENSION(step->lanes)) {
        Vector value = term(step, variable, SERIES_ORDER);
        Vector slope = value;
        _Pragma("GCC unroll 16") for (int degree = SERIES_ORDER - 1; degree > 0; degree--) {
            value = vector_fused(value, units, term(step, variable, degree));
            slope = vector_fused(slope, units, value);
        }
        row[ROW_STATE + variable] = vector_fused(value, units, step->row[ROW_STATE + variable]);
        row[ROW_STATE + MODEL_DIMENSION(step->lanes) + variable] = slope * per_unit;
    }
}

/* Not negative if the series' slope in its last row is near enough to the rates, which replace it.
 * On a smooth path they differ by about the order times the error. */
VECTOR_INLINE Vector margin_at_end(const Step *step, Vector *end) {
    const Lanes *lanes = step->lanes;
    /* NOLINTNEXTLINE(clang-analyzer-core.VLASize): every model has a variable. */
    Vector rates[MODEL_DIMENSION(lanes)];
    evaluate(lanes, step->group, step->row[ROW_TIME] + step->length, end + ROW_STATE, rates);
    Vector squared = vector_all(0);
    UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
        Vector *slope = end + ROW_STATE + MODEL_DIMENSION(lanes) + variable;
        Vector size = vector_maximum(vector_absolute(end[ROW_STATE + variable]),
                                     vector_absolute(step->row[ROW_STATE + variable]));
        Vector share = (*slope - rates[variable]) * step->length *
                       vector_rough_reciprocal(error_scale(lanes, step->group, variable, size));
        squared = vector_fused(share, share, squared);
        *slope = rates[variable];
    }
    Vector allowed = step->group[LANE_TOLERANCE] * (double)SERIES_ORDER;
    return lanes->fixed_step ? squared : allowed * allowed - squared;
}

VECTOR_INLINE void keep_rows(const Step *step, int rows, Vector margin) {
    Vector kept = vector_select(margin, step->length, vector_all(0));
    UNROLLED_FOR(earlier, rows) {
        int number = earlier + 1;
        Vector *row = row_after(step, number);
        UNROLLED_FOR(place, 2 * MODEL_DIMENSION(step->lanes)) {
            row[ROW_STATE + place] =
                vector_select(margin, row[ROW_STATE + place], step->row[ROW_STATE + place]);
        }
        row[ROW_STEP] = kept * (1.0 / rows);
        row[ROW_TIME] = vector_minimum(step->row[ROW_TIME] + row[ROW_STEP] * (double)number,
                                       step->group[LANE_STOP]);
    }
}

/* A lane's step and ceiling are those of one row. */
VECTOR_INLINE void find_terms(Step *step, int tried, int rows) {
    const Lanes *lanes = step->lanes;
    Vector inputs[MODEL_DIMENSION(lanes) + 1];
    step->row = row_at(lanes, step->group, tried * rows);
    UNROLLED_FOR(variable, MODEL_DIMENSION(lanes)) {
        inputs[variable] = step->row[ROW_STATE + variable];
    }
    inputs[MODEL_DIMENSION(lanes)] = step->unit = step->group[LANE_STEP] * (double)rows;
    MODEL_SERIES(lanes, constants_of(lanes, step->group), step->row[ROW_TIME], inputs, step->terms);
}

VECTOR_INLINE void choose_length(Step *step, int tried, int rows) {
    const Vector *group = step->group;
    step->wanted = step->lanes->fixed_step ? step->unit
                                           : vector_minimum(step->unit * reach_of(step, rows),
                                                            group[LANE_CEILING] * (double)rows);
    Vector left = group[LANE_STOP] - step->row[ROW_TIME];
    Vector length = vector_select(step->wanted * stretch_to_stop - left, left, step->wanted);
    step->length = vector_select((double)tried - group[LANE_ALLOWANCE], vector_all(0), length);
}

VECTOR_INLINE void fill_rows(const Step *step, int rows) {
    Vector per_unit = 1 / step->unit;
    Vector units = step->length * per_unit * (1.0 / rows);
    UNROLLED_FOR(earlier, rows) {
        sum_terms(step, units * (earlier + 1.0), per_unit, row_after(step, earlier + 1));
    }
}

VECTOR_INLINE void finish_step(const Step *step, int rows) {
    Vector *group = step->group;
    Vector margin = margin_at_end(step, row_after(step, rows));
    if (!step->lanes->fixed_step) {
        Vector next = vector_select(margin, step->wanted, step->length * (0.25 / greatest_growth));
        group[LANE_STEP] = vector_select(-step->length, group[LANE_STEP], next * (1.0 / rows));
    }
    keep_rows(step, rows, margin);
}

/* As with RK4, each part runs over all the groups, so that the processor overlaps them. */
VECTOR_INLINE bool take_steps(Step *steps, int busy, int tried, int rows) {
    Vector longest = vector_all(0);
    for (Step *step = steps; step < steps + busy; step++) {
        find_terms(step, tried, rows);
    }
    for (Step *step = steps; step < steps + busy; step++) {
        choose_length(step, tried, rows);
        longest = vector_maximum(step->length, longest);
    }
    for (Step *step = steps; step < steps + busy; step++) {
        fill_rows(step, rows);
    }
    for (Step *step = steps; step < steps + busy; step++) {
        finish_step(step, rows);
    }
    return !vector_is_zero(longest);
}

static void advance(const Lanes *shared) {
    const int rows = shared->rows_in_step;
    Vector terms[MODEL_GROUPS][SERIES_ORDER * MODEL_DIMENSION(shared)];
    Step steps[MODEL_GROUPS];
    const int busy = shared->busy_groups < MODEL_GROUPS ? shared->busy_groups : MODEL_GROUPS;
    for (int index = 0; index < busy; index++) {
        Vector *group = group_at(shared, index);
        record_state(shared, group, 0, 0);
        steps[index] = (Step){shared, group, .terms = terms[index]};
    }
    int tried = 0;
    while (tried * rows < SEGMENT_STEPS &&
           (rows == 1 ? take_steps(steps, busy, tried, 1)
                      : take_steps(steps, busy, tried, SERIES_ROWS))) {
        tried++;
    }
    for (int index = 0; index < busy; index++) {
        record_standstill(shared, steps[index].group, tried * rows);
    }
    sum_up(shared);
    for (int index = 0; index < busy; index++) {
        steps[index].group[LANE_TAKEN] /= (double)rows;
    }
}

extern const Stepper MODEL_SERIES_STEPPER;
const Stepper MODEL_SERIES_STEPPER = {
    .width = VECTOR_WIDTH, .groups = MODEL_GROUPS, .advance = advance, .sum_up = sum_up};
