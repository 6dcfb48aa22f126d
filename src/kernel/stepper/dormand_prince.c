/* The fifth-order pair of Dormand and Prince (J. Comput. Appl. Math. 6, 1980), over vectors of
 * instances. Its steps are so exact that what limits them is the cubic through their ends, which
 * the evidence reads.
 *
 * A population is written N·exp(g·s)·u(s), with N and g as they are at the step's start, and the
 * pair is applied to u (Lawson's integrating factor). So the model gives its growth rate, not N′.
 * As in stepper.c, each stage runs over all the groups before the next begins. */
#include "control.h"
#include "record.h"

enum {
    STAGE_COUNT = 7, /* the first is the last of the step before */
    LAST_STAGE = STAGE_COUNT - 1,
    HIGHEST_DEGREE = 7, /* of a series for the trend */
};

static const double nodes[STAGE_COUNT] = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};

static const double tableau[STAGE_COUNT][STAGE_COUNT] = {
    {0},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}};

/* The step less one of fourth order. */
static const double error_weights[STAGE_COUNT] = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40};

/* The fourth term of the path over the step, from Shampine's interpolant (Math. Comp. 46, 1986). */
static const double fourth_term_weights[STAGE_COUNT] = {
    -12715105075.0 / 11282082432,  0,
    87487479700.0 / 32700410799,   -10690763975.0 / 1880347072,
    701980252875.0 / 199316789632, -1453857185.0 / 822651844,
    69997945.0 / 29380423};

/* What a step carries from stage to stage, for one variable. */
typedef struct {
    Vector rate;                   /* at the step's start, as the model gives it */
    Vector changes[LAST_STAGE];    /* each stage's slope times the step; the first is g·step */
    Vector trends[LAST_STAGE - 1]; /* N·exp(g·s) at the nodes after the first */
} Stages;

typedef struct {
    const Lanes *lanes;
    Vector *group;
    Vector *row;
    Stages *stages;
    Vector length;
    Vector precision;
    Vector row_precision;
    Instant instants[LAST_STAGE - 1];
} Step;

VECTOR_INLINE bool has_trend(const Lanes *lanes, int index) {
    return !MODEL_HOLDS_POINT(lanes) && index < MODEL_LAYOUT(lanes).variable_count &&
           MODEL_IS_POPULATION(lanes, index);
}

/* The last two stages share their node. */
VECTOR_INLINE int node_of(int stage) {
    return stage == LAST_STAGE ? stage - 2 : stage - 1;
}

/* exp(share·power) by Taylor's series to that degree, which is odd. */
VECTOR_INLINE Vector exp_of_share(Vector power, double share, int degree) {
    double coefficients[HIGHEST_DEGREE + 1] = {1};
    _Pragma("GCC unroll 16") for (int term = 1; term <= degree; term++) {
        coefficients[term] = coefficients[term - 1] * share / term;
    }
    Vector square = power * power;
    Vector sum =
        vector_fused(power, vector_all(coefficients[degree]), vector_all(coefficients[degree - 1]));
    _Pragma("GCC unroll 16") for (int term = degree - 2; term > 1; term -= 2) {
        sum = vector_fused(sum, square,
                           vector_fused(power, vector_all(coefficients[term]),
                                        vector_all(coefficients[term - 1])));
    }
    return vector_fused(vector_fused(sum, power, vector_all(share)), power, vector_all(1));
}

/* The nodes are whole tenths, but for 8/9 = 9/10 − 1/90. */
VECTOR_INLINE void find_trends(Vector start, Vector power, Vector *trends) {
    Vector tenth = exp_of_share(power, 0.1, HIGHEST_DEGREE);
    Vector fifth = tenth * tenth;
    Vector two_fifths = fifth * fifth;
    trends[0] = start * fifth;
    trends[1] = trends[0] * tenth;
    trends[2] = start * two_fifths * two_fifths;
    trends[3] = trends[2] * tenth * exp_of_share(power, -1.0 / 90, 5);
    trends[4] = trends[2] * fifth;
}

VECTOR_INLINE void begin_step(Step *step, int tried) {
    const Lanes *lanes = step->lanes;
    step->row = row_at(lanes, step->group, tried);
    step->length = allowed_step(step->group, step->row, tried);
    _Pragma("GCC unroll 8") for (int stage = 1; stage < LAST_STAGE; stage++) {
        set_instant(&step->instants[node_of(stage)], constants_of(lanes, step->group),
                    vector_fused(step->length, vector_all(nodes[stage]), step->row[ROW_TIME]));
    }
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        Stages *own = &step->stages[index];
        own->changes[0] = own->rate * step->length;
        if (has_trend(lanes, index)) {
            find_trends(step->row[ROW_STATE + index], own->changes[0], own->trends);
        }
    }
}

/* Adds the first `count` changes with these weights. That of u is zero at the step's start. */
VECTOR_INLINE Vector add_changes(const Step *step, int index, const double *weights, int count,
                                 Vector sum) {
    _Pragma("GCC unroll 8") for (int stage = 0; stage < count; stage++) {
        if (weights[stage] != 0 && (stage > 0 || !has_trend(step->lanes, index))) {
            sum = vector_fused(vector_all(weights[stage]), step->stages[index].changes[stage], sum);
        }
    }
    return sum;
}

/* Fills in the stage's point, the model's rates there, and the changes that they make. */
VECTOR_INLINE void evaluate_stage(const Step *step, int stage, Vector *point, Vector *rates,
                                  Vector *changes) {
    const Lanes *lanes = step->lanes;
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        bool is_trend = has_trend(lanes, index);
        changes[index] = add_changes(step, index, tableau[stage], stage,
                                     is_trend ? vector_all(1) : step->row[ROW_STATE + index]);
        point[index] =
            is_trend ? changes[index] * step->stages[index].trends[node_of(stage)] : changes[index];
    }
    evaluate_at(lanes, constants_of(lanes, step->group), &step->instants[node_of(stage)], point,
                rates);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        changes[index] = has_trend(lanes, index) ? vector_fused(rates[index], step->length,
                                                                -step->stages[index].changes[0]) *
                                                       changes[index]
                                                 : rates[index] * step->length;
    }
}

VECTOR_INLINE void take_stage(const Step *step, int stage) {
    /* NOLINTNEXTLINE(clang-analyzer-core.VLASize): every model has a variable. */
    Vector point[MODEL_DIMENSION(step->lanes)];
    Vector rates[MODEL_DIMENSION(step->lanes)];
    Vector changes[MODEL_DIMENSION(step->lanes)];
    evaluate_stage(step, stage, point, rates, changes);
    UNROLLED_FOR(index, MODEL_DIMENSION(step->lanes)) {
        step->stages[index].changes[stage] = changes[index];
    }
}

/* At most 1 in a step that is kept. As in RK4, a trend is limited to one e-fold. A population's
 * floor is 1 if it is absent, and else 0. */
VECTOR_INLINE Vector squared_error(const Step *step, const Vector *last_changes) {
    const Lanes *lanes = step->lanes;
    Vector errors = vector_all(0);
    Vector fourths = vector_all(0);
    Vector trends = vector_all(0);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        Vector weight = has_trend(lanes, index)
                            ? 1 - step->group[MODEL_LAYOUT(lanes).floor + index]
                            : vector_rough_reciprocal(error_scale(lanes, step->group, index,
                                                                  step->row[ROW_STATE + index]));
        Vector fourth = weight * add_changes(step, index, fourth_term_weights, LAST_STAGE,
                                             last_changes[index] * fourth_term_weights[LAST_STAGE]);
        fourths = vector_fused(fourth, fourth, fourths);
        if (index < MODEL_LAYOUT(lanes).variable_count) {
            Vector error = weight * add_changes(step, index, error_weights, LAST_STAGE,
                                                last_changes[index] * error_weights[LAST_STAGE]);
            errors = vector_fused(error, error, errors);
        }
        if (has_trend(lanes, index)) {
            Vector trend = step->stages[index].changes[0] * weight;
            trends = vector_maximum(trends, trend * trend);
        }
    }
    trends *= trends;
    return vector_fused(errors, step->precision,
                        vector_fused(fourths, step->row_precision, trends * trends));
}

VECTOR_INLINE void finish_step(const Step *step) {
    const Lanes *lanes = step->lanes;
    /* NOLINTNEXTLINE(clang-analyzer-core.VLASize): every model has a variable. */
    Vector end[MODEL_DIMENSION(lanes)];
    Vector rates[MODEL_DIMENSION(lanes)];
    Vector changes[MODEL_DIMENSION(lanes)];
    evaluate_stage(step, LAST_STAGE, end, rates, changes);
    Vector squared = squared_error(step, changes);
    Vector margin = 1 - squared;
    propose_step(step->group, step->length, step_factor(squared + squared), margin);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        step->stages[index].rate = vector_select(margin, rates[index], step->stages[index].rate);
        rates[index] = has_trend(lanes, index) ? rates[index] * end[index] : rates[index];
    }
    record_step(lanes, step->group, step->row, step->length, margin, end, rates);
}

VECTOR_INLINE void open_record(Step *step) {
    const Lanes *lanes = step->lanes;
    Vector *first = row_at(lanes, step->group, 0) + ROW_STATE;
    Vector allowed = step->group[LANE_ROW_TOLERANCE] * fourth_term_share;
    step->row_precision = 1 / (allowed * allowed);
    step->precision = precision_of(step->group);
    record_state(lanes, step->group, 0, 0);
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes)) {
        Vector *rate = first + MODEL_DIMENSION(lanes) + index;
        step->stages[index].rate = *rate;
        *rate = has_trend(lanes, index) ? *rate * first[index] : *rate;
    }
}

VECTOR_INLINE bool take_steps(Step *steps, int busy, int tried) {
    Vector longest = vector_all(0);
    for (Step *step = steps; step < steps + busy; step++) {
        begin_step(step, tried);
        longest = vector_maximum(step->length, longest);
    }
    if (vector_is_zero(longest)) {
        return false;
    }
    _Pragma("GCC unroll 8") for (int stage = 1; stage < LAST_STAGE; stage++) {
        for (Step *step = steps; step < steps + busy; step++) {
            take_stage(step, stage);
        }
    }
    for (Step *step = steps; step < steps + busy; step++) {
        finish_step(step);
    }
    return true;
}

static void advance(const Lanes *lanes) {
    Stages stages[MODEL_GROUPS][MODEL_DIMENSION(lanes)];
    Step steps[MODEL_GROUPS];
    const int busy = lanes->busy_groups < MODEL_GROUPS ? lanes->busy_groups : MODEL_GROUPS;
    for (int index = 0; index < busy; index++) {
        steps[index] = (Step){lanes, group_at(lanes, index), .stages = stages[index]};
        open_record(&steps[index]);
    }
    int tried = 0;
    while (tried < SEGMENT_STEPS && take_steps(steps, busy, tried)) {
        tried++;
    }
    for (int index = 0; index < busy; index++) {
        record_standstill(lanes, steps[index].group, tried);
    }
    sum_up(lanes);
}

extern const Stepper MODEL_PAIR_STEPPER;
const Stepper MODEL_PAIR_STEPPER = {.width = VECTOR_WIDTH,
                                    .groups = MODEL_GROUPS,
                                    .advance = advance,
                                    .sum_up = sum_up,
                                    .rates = give_rates};
