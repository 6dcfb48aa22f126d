#include "trace/stepping/controller.h"

/* The usual rule (Hairer, Nørsett and Wanner, section II.4): aim a little below the tolerance, and
 * change the step by a bounded factor. */
static const double SAFETY = 0.85;
static const double LEAST_FACTOR = 0.2;
static const double GREATEST_FACTOR = 4;

/* As a share of a step: times this close together differ by rounding alone. */
static const double SAME_TIME = 1e-6;

/* No tolerance can ask for less error than this share of a number. */
static const double ROUNDING = 8 * DBL_EPSILON;

/* The worst error against what the lane allows; infinite for an impossible step. */
static double error_ratio(const Segment *segment, Step step, const double *change,
                          const double *error, const double *rates) {
    double worst = 0;
    for (int i = 0; i < step.dynamics->count; i++) {
        if (!isfinite(change[i] + error[i] + rates[i])) {
            return INFINITY;
        }
        double size = larger(fabs(step.start[i]), fabs(step.start[i] + change[i]));
        double share = segment_holds_logarithm(segment, i) ? LOGARITHM_ERROR_SHARE : 1;
        double allowed = segment_tolerance(segment) * (segment_floor(segment, i) + share * size);
        worst = larger(worst, fabs(error[i]) / (allowed + ROUNDING * size));
    }
    return worst;
}

/* These two set the step's length, and return the time at its end. A fixed step that ends at the
 * stop is not cut by rounding, and whole multiples of it do not drift. */
static double place_fixed_step(Step *step, double length, double stop) {
    double multiple = round(step->time / length);
    bool on_grid = fabs(step->time - multiple * length) < SAME_TIME * length;
    double end = on_grid ? (multiple + 1) * length : step->time + length;
    step->length = end > stop + SAME_TIME * length ? stop - step->time : length;
    return end < stop - SAME_TIME * length ? end : stop;
}

static double place_controlled_step(Step *step, double length, double stop) {
    double left = stop - step->time;
    bool arrives = left <= (1 + SAME_TIME) * length;
    /* Two even steps, rather than a sliver whose residual would flatter the method. */
    step->length = arrives ? left : smaller(length, left / 2);
    return arrives ? stop : step->time + step->length;
}

static void write_row(Lane lane, int row, Step reached, const double *rates) {
    *lane_row(lane, row, ROW_TIME) = reached.time;
    *lane_row(lane, row, ROW_STEP) = reached.length;
    for (int i = 0; i < reached.dynamics->count; i++) {
        *lane_row(lane, row, ROW_STATE + i) = reached.start[i];
        *lane_row(lane, row, ROW_STATE + lane.layout->dimension + i) = rates[i];
    }
}

/* If the step is accepted, moves its time, `held` and `rates` to its end. */
static bool try_step(const Controller *controller, const Segment *segment, Step *step, double *held,
                     double *rates) {
    int count = step->dynamics->count;
    double *proposal = lane_at(segment->lane, LANE_STEP);
    double end = (controller->fixed_step > 0 ? place_fixed_step : place_controlled_step)(
        step, *proposal, *lane_at(segment->lane, LANE_STOP));
    SCRATCH(change, count);
    SCRATCH(error, count);
    SCRATCH(end_rates, count);
    int power = controller->scheme->step(controller->work, *step, change, error);
    step_rates(step, end, change, end_rates);
    if (controller->fixed_step == 0) {
        double ratio = error_ratio(segment, *step, change, error, end_rates);
        double factor = larger(SAFETY * pow(ratio, -1.0 / power), LEAST_FACTOR);
        double next = step->length * smaller(factor, GREATEST_FACTOR);
        /* A step that was only cut short by the stop says nothing against the one proposed. */
        *proposal = smaller(factor > 1 ? larger(next, *proposal) : next,
                            *lane_at(segment->lane, LANE_CEILING));
        if (ratio > 1) {
            return false;
        }
    }
    step->time = end;
    for (int i = 0; i < count; i++) {
        held[i] += change[i];
        rates[i] = end_rates[i];
    }
    return true;
}

void controller_advance(void *context, const Segment *segment) {
    Lane lane = segment->lane;
    int count = segment->dynamics->count;
    SCRATCH(held, count);
    SCRATCH(none, count);
    SCRATCH(rates, count);
    for (int i = 0; i < count; i++) {
        held[i] = *lane_at(lane, LANE_STATE + i);
        none[i] = 0;
    }
    Step step = {segment->dynamics, segment->holds_point, *lane_at(lane, LANE_TIME), held, 0};
    step_rates(&step, step.time, none, rates);
    write_row(lane, 0, step, rates);
    for (int row = 1; row <= SEGMENT_STEPS; row++) {
        bool moves = row <= *lane_at(lane, LANE_ALLOWANCE) &&
                     step.time < *lane_at(lane, LANE_STOP) &&
                     try_step(context, segment, &step, held, rates);
        step.length = moves ? step.length : 0;
        write_row(lane, row, step, rates);
    }
}
