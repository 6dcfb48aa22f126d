/* The step of stepper/stepper.c for one instance of a model in its array form. The vectors run
 * across its species. That file has the reasons for the method, and serves whatever this does not.
 */
#include "kernel/species_stepper.h"

#include "base/compare.h"
#include "base/scratch.h"
#include "base/wide.h"
#include "kernel/stepper/control.h"
#include "kernel/stepper/record.h"
#include "thresholds/community.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define AT(array) (*(Wide *)((array) + place))
#define FOR_EACH_VECTOR(step)                                                                      \
    for (int place = 0, size = (step)->size; place < size; place += WIDE_COUNT)

extern const Stepper evaluator_stepper;

/* Each array is padded to whole vectors, with variables that rest at 0. */
typedef struct {
    int moving; /* the variables, and the tangent unless that is zero */
    int size;
    double length;
    double *detrends; /* 1 where a trend is taken out, else 0 */
    double *shares;   /* of a value, in the scale of its error; below 1 for a logarithm */
    double *floor;
    double *faded; /* a size below which a population is well on its way down */
    double *state;
    double *rates;
    double *weight;
    double *trend;
    double *factor;
    double *first;
    double *middle;
    double *slope;
    double *point;
    double *found; /* the rates at that point */
    double *quarter;
    double *quarter_rates;
} Step;

enum {
    STEP_ARRAYS = 16
};

static int count_moving(const Lanes *lanes) {
    int count = lanes->layout.variable_count;
    bool is_idle = lanes->holds_point && longest(lanes->memory + LANE_STATE + count,
                                                 lanes->layout.dimension - count) == 0;
    return is_idle ? count : lanes->layout.dimension;
}

static void take_rates(const Step *step, const Lanes *lanes, double time, const double *point,
                       double *rates) {
    if (step->moving < lanes->layout.dimension) {
        MODEL_CALL(lanes, STIFF_RATES, constants_of(lanes, lanes->memory), time, point, rates);
    } else {
        evaluate(lanes, lanes->memory, time, point, rates);
    }
}

/* `room` is zeroed, and has STEP_ARRAYS numbers for each of the lane's, and as many vectors more.
 */
static Step step_within(double *room, const Lanes *lanes) {
    Step step = {.moving = count_moving(lanes)};
    step.size = (step.moving + WIDE_COUNT - 1) / WIDE_COUNT * WIDE_COUNT;
    double **arrays[STEP_ARRAYS] = {
        &step.detrends, &step.shares, &step.floor,   &step.faded,        &step.state,  &step.rates,
        &step.weight,   &step.trend,  &step.factor,  &step.first,        &step.middle, &step.slope,
        &step.point,    &step.found,  &step.quarter, &step.quarter_rates};
    for (ptrdiff_t array = 0; array < STEP_ARRAYS; array++) {
        *arrays[array] = room + array * (lanes->layout.dimension + WIDE_COUNT);
    }
    for (int index = 0; index < step.size; index++) {
        bool exists = index < step.moving;
        step.detrends[index] = is_detrended(lanes, index);
        step.shares[index] = is_logarithm(lanes, index) ? LOGARITHM_ERROR_SHARE : 1;
        step.floor[index] = exists ? lanes->memory[lanes->layout.floor + index] : 1;
        step.state[index] = exists ? lanes->memory[LANE_STATE + index] : 0;
        step.faded[index] = FADED_SHARE * fabs(step.state[index]);
    }
    take_rates(&step, lanes, lanes->memory[LANE_TIME], step.state, step.rates);
    return step;
}

/* Also sets the second stage's point. */
INLINE void find_trends(const Step *step) {
    const double length = step->length;
    FOR_EACH_VECTOR(step) {
        Wide value = AT(step->state);
        Wide is_detrended = AT(step->detrends);
        Wide scale =
            is_detrended * value + (1 - is_detrended) * AT(step->shares) * WIDE_SIZE(value);
        Wide weight = AT(step->weight) = 1 / (AT(step->floor) + scale);
        Wide trend = AT(step->trend) = is_detrended * AT(step->rates) * weight;
        Wide half = trend * (length * 0.25);
        Wide square = half * half;
        Wide even = (square * (1.0 / 63) + 4.0 / 9) * square + 1;
        Wide odd = half * ((square * (1.0 / 945) + 1.0 / 9) * square + 1);
        Wide factor = AT(step->factor) = (even + odd) / (even - odd);
        Wide first = AT(step->first) = (1 - is_detrended) * AT(step->rates);
        AT(step->point) = value * factor + (length * 0.5) * first;
    }
}

/* Takes in the rates of stage two, three or four, numbered 0 to 2, and sets the next point. */
INLINE void take_stage(const Step *step, int stage) {
    const double length = step->length;
    FOR_EACH_VECTOR(step) {
        Wide slope = AT(step->found) - AT(step->trend) * AT(step->point);
        Wide factor = AT(step->factor);
        Wide carried = AT(step->state) * factor;
        if (stage == 0) {
            AT(step->middle) = slope;
            AT(step->point) = carried + (length * 0.5) * slope;
        } else if (stage == 1) {
            AT(step->middle) += slope;
            AT(step->point) = (carried + length * slope) * factor;
        } else {
            Wide sum = (2 * AT(step->middle) + AT(step->first)) * factor + slope;
            AT(step->slope) = slope;
            AT(step->point) = carried * factor + (length * (1.0 / 6)) * sum;
        }
    }
}

/* A population that has faded may fall further in a step, since no mean or extreme rests on it. */
INLINE double squared_error(const Step *step, double precision) {
    const double length = step->length;
    Wide gaps = {0};
    Wide bends = {0};
    Wide trends = {0};
    Wide limited = {0};
    FOR_EACH_VECTOR(step) {
        Wide weight = AT(step->weight) * (length * (1.0 / 6));
        Wide trend = AT(step->trend);
        Wide gap = (AT(step->slope) - AT(step->found) + trend * AT(step->point)) * weight;
        Wide bend =
            (AT(step->slope) + AT(step->first) - AT(step->middle) * AT(step->factor)) * weight;
        gaps += gap * gap;
        bends += WIDE_SELECT(AT(step->shares) == 1, bend * bend, (Wide){0});
        Wide square = (trend * length) * (trend * length);
        trends = WIDE_SELECT(square > trends, square, trends);
        square = WIDE_SELECT(WIDE_SIZE(AT(step->point)) < AT(step->faded),
                             square * (1 / (FADED_FALL * FADED_FALL)), square);
        limited = WIDE_SELECT(square > limited, square, limited);
    }
    double steepest = larger(larger(trends[0], trends[1]), larger(trends[2], trends[3]));
    double limit = larger(larger(limited[0], limited[1]), larger(limited[2], limited[3]));
    return error_of_parts(WIDE_TOTAL(gaps), WIDE_TOTAL(bends), steepest, limit, precision);
}

/* Of the variables alone, and only where no trend is taken out. */
INLINE double squared_defect(const Step *step, const Lanes *lanes, double time) {
    const double length = step->length;
    FOR_EACH_VECTOR(step) {
        Wide rate = AT(step->rates);
        Wide sum = 2 * AT(step->middle) + rate + AT(step->slope);
        Wide mean_rate = sum * (5.0 / 192) + rate * (9.0 / 64) - AT(step->found) * (3.0 / 64);
        AT(step->quarter) = AT(step->state) + length * mean_rate;
        AT(step->middle) = (sum + rate) * (3.0 / 16) - AT(step->found) * (5.0 / 16);
    }
    take_rates(step, lanes, time + length * 0.25, step->quarter, step->quarter_rates);
    FOR_EACH_VECTOR(step) {
        AT(step->middle) = (AT(step->middle) - AT(step->quarter_rates)) * length * AT(step->weight);
    }
    return wide_dot(step->middle, step->middle, lanes->layout.variable_count);
}

WIDE_FUNCTION static double try_step(const Step *shared, const Lanes *lanes, double time) {
    const Step step = *shared;
    find_trends(&step);
#pragma GCC unroll 3
    for (int stage = 0; stage < 3; stage++) {
        take_rates(&step, lanes, time + step.length * (stage == 2 ? 1 : 0.5), step.point,
                   step.found);
        take_stage(&step, stage);
    }
    take_rates(&step, lanes, time + step.length, step.point, step.found);
    double precision =
        precision_of(lanes->memory) / smaller(lanes->layout.variable_count, LARGEST_CROWD);
    double squared = squared_error(&step, precision);
    return lanes->checks_defect ? squared + precision * squared_defect(&step, lanes, time)
                                : squared;
}

static void record_row(const Step *step, const Lanes *lanes, double *row, double time,
                       double length) {
    size_t size = lanes->layout.dimension * sizeof(double);
    row[ROW_TIME] = time;
    row[ROW_STEP] = length;
    memcpy(row + ROW_STATE, step->state, size);
    memcpy(row + ROW_STATE + lanes->layout.dimension, step->rates, size);
}

static void take_steps(const Lanes *lanes) {
    double *group = lanes->memory;
    size_t size = (size_t)STEP_ARRAYS * (lanes->layout.dimension + WIDE_COUNT);
    SCRATCH(room, size);
    Step step = step_within(memset(room, 0, size * sizeof(double)), lanes);
    record_row(&step, lanes, row_at(lanes, group, 0), group[LANE_TIME], 0);
    for (int tried = 0; tried < SEGMENT_STEPS; tried++) {
        double *row = row_at(lanes, group, tried);
        step.length = allowed_step(group, row, tried);
        if (!(step.length > 0)) {
            record_standstill(lanes, group, tried);
            return;
        }
        double squared = try_step(&step, lanes, row[ROW_TIME]);
        propose_step(group, step.length, step_factor(squared), 1 - squared);
        double kept = squared <= 1 ? step.length : 0;
        if (kept > 0) {
            memcpy(step.state, step.point, step.moving * sizeof(double));
            memcpy(step.rates, step.found, step.moving * sizeof(double));
        }
        record_row(&step, lanes, row + lanes->layout.row_size,
                   smaller(row[ROW_TIME] + kept, group[LANE_STOP]), kept);
    }
}

/* As `sum_up_group` does. */
WIDE_FUNCTION static void sum_up_vector(const Lanes *lanes, int place) {
    const LaneLayout layout = lanes->layout;
    double *group = lanes->memory;
    Wide low = AT(row_at(lanes, group, 0) + ROW_STATE);
    Wide high = low;
    WideBits is_log = {0};
    for (int part = 0; part < WIDE_COUNT; part++) {
        is_log[part] = is_logarithm(lanes, place + part) ? UINT64_MAX : 0;
    }
    WideBits falls = {0};
    Wide integral = {0};
    Wide last_value = {0};
    Wide last_rate = {0};
    double *row = row_at(lanes, group, 0);
    for (int index = 0; index <= SEGMENT_STEPS; index++, row += layout.row_size) {
        Wide value = AT(row + ROW_STATE);
        Wide rate = AT(row + ROW_STATE + layout.dimension);
        low = WIDE_SELECT(low <= value, low, value);
        high = WIDE_SELECT(high >= value, high, value);
        falls = falls >> 1 | ((WideBits)rate & ~(UINT64_MAX >> 1));
        if (lanes->holds_point) {
            Wide size = WIDE_SELECT(value < -700, (Wide){0} - 700, value);
            wide_exp(&size);
            rate = WIDE_SELECT(is_log, rate * size, rate);
            value = WIDE_SELECT(is_log, size, value);
        }
        double half = row[ROW_STEP] * 0.5;
        integral += half * ((half * (1.0 / 3)) * (last_rate - rate) + (last_value + value));
        AT(row + ROW_STATE + 2 * (ptrdiff_t)layout.dimension) = integral;
        last_value = value;
        last_rate = rate;
    }
    AT(group + layout.low) = low;
    AT(group + layout.high) = high;
    AT(group + layout.falls) = (Wide)(falls >> (63 - SEGMENT_STEPS));
}

static void advance(const Lanes *lanes) {
    if (!lanes->busy_groups || lanes->fixed_step || lanes->has_cutoffs || lanes->is_map ||
        lanes->layout.variable_count < WIDE_COUNT) {
        evaluator_stepper.advance(lanes);
        return;
    }
    take_steps(lanes);
    close_record(lanes, lanes->memory);
    int last = lanes->layout.variable_count - WIDE_COUNT;
    for (int place = 0; place < last + WIDE_COUNT; place += WIDE_COUNT) {
        sum_up_vector(lanes, place < last ? place : last);
    }
}

Stepper species_stepper(void) {
    Stepper stepper = evaluator_stepper;
    stepper.advance = advance;
    return stepper;
}
