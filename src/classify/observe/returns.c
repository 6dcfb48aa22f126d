#include "classify/observe/returns.h"

#include "thresholds/aperiodic.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/periodic.h"

#include <math.h>

void returns_allocate(Returns *returns, const Section *section, Arena *arena) {
    int count = section->dynamics->count;
    *returns = (Returns){
        .dynamics = section->dynamics,
        .section = section,
        .points = arena_numbers(arena, (size_t)RETURNS_KEPT * count),
        .times = arena_numbers(arena, RETURNS_KEPT),
        .displacement = arena_numbers(arena, count),
        .weight = arena_numbers(arena, count),
        .noise = arena_numbers(arena, count),
        .is_faint = arena_allocate(arena, count, sizeof(bool)),
        .decline = arena_numbers(arena, count),
        .previous_start = arena_numbers(arena, count),
        .previous_displacement = arena_numbers(arena, count),
    };
    interval_allocate(&returns->previous, count, arena);
}

void returns_forget(Returns *returns) {
    returns->count = 0;
    returns->lead = -1;
    returns->has_previous = false;
}

void returns_begin(Returns *returns) {
    returns->intervals = 0;
    returns->amplitude = 1;
    returns->drifted = false;
    returns_forget(returns);
}

static void append(Returns *returns, double time, const double *point) {
    size_t slot = returns->count++ % RETURNS_KEPT;
    dynamics_copy(returns->dynamics, returns->points + slot * returns->dynamics->count, point);
    returns->times[slot] = time;
}

void returns_restart(Returns *returns, double time, const double *point) {
    returns->count = 0;
    append(returns, time, point);
}

double returns_size(const Returns *returns, const Interval *interval, int variable) {
    return dynamics_is_population(returns->dynamics, variable)
               ? 1
               : larger(fabs(interval->low[variable]), fabs(interval->high[variable]));
}

/* With ε the bound on a step's estimated error, the noise is ε·size·(30 + 12·ε^¼·steps). The first
 * part is the error of the cubic on which the crossing is found. For the second: the estimate is of
 * order h⁴ and RK4's true error of order h⁵, so that is about ε·ε^¼, and the steps' errors add up.
 */
double returns_noise(const Returns *returns, const Segment *segment, const Interval *interval,
                     int variable) {
    const Stepping *stepping = returns->section->stepping;
    /* A coarse record is read as if its rows were the steps, whose error goes as the fifth power.
     */
    double squared = segment->stride * segment->stride;
    double coarseness = squared * squared * segment->stride;
    double error = stepping->solver->step > 0
                       ? larger(stepping->series_gap * coarseness, ROUNDING_SHARE)
                       : interval->tolerance;
    double size = larger(returns_size(returns, interval, variable),
                         interval_range(interval, variable) / DEEP_RANGE);
    return error * size * (segment->implicit ? IMPLICIT_NOISE : 1) *
               (CUBIC_NOISE + 12 * sqrt(sqrt(error)) * interval->steps) +
           REMAINDER_ROUNDING * fabs(interval->low[variable]);
}

double returns_precision(const Returns *returns, const Interval *interval, int variable) {
    double deepest = DEEP_RANGE;
    for (int other = 0; other < returns->dynamics->count; other++) {
        if (dynamics_has_population(returns->dynamics, other)) {
            deepest = larger(deepest, interval_range(interval, other));
        }
    }
    /* A deep trough magnifies an offset, unless the offset is itself one of depth. */
    double size = returns_size(returns, interval, variable);
    return smaller(CYCLE_PRECISION * size * DEEP_RANGE / deepest,
                   RANGE_SHARE * larger(interval_range(interval, variable), LEAST_RANGE * size));
}

double returns_decline(const Returns *returns, int variable, int lag) {
    if (!returns->is_faint[variable] || 2 * lag >= returns->count || lag > LONGEST_LAG) {
        return 0;
    }
    double middle = returns_point(returns, lag)[variable];
    double fall = middle - returns_point(returns, 0)[variable];
    double earlier_fall = returns_point(returns, 2 * lag)[variable] - middle;
    bool fades = fall > ABOVE_NOISE * returns->noise[variable] &&
                 fabs(fall - earlier_fall) <= STEADY_FALL * fall;
    return fades ? -fall / (returns_time(returns, 0) - returns_time(returns, lag)) : 0;
}

static void choose_lead(Returns *returns) {
    const Dynamics *dynamics = returns->dynamics;
    double longest_move = 0;
    returns->lead = -1;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double move = fabs(returns->displacement[variable]) / returns->weight[variable];
        if (move > longest_move && (!dynamics_is_population(dynamics, variable) ||
                                    returns->section->last.high[variable] >=
                                        dynamics_log_peak(dynamics, variable) - FAINT_DEPTH)) {
            returns->lead = variable;
            longest_move = move;
        }
    }
}

static void measure_interval(Returns *returns, const Segment *segment) {
    const Dynamics *dynamics = returns->dynamics;
    const Interval *last = &returns->section->last;
    returns->duration = last->duration;
    returns->amplitude = 0;
    returns->present = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        bool present = dynamics_has(dynamics, variable);
        returns->present += present;
        returns->displacement[variable] =
            present ? returns_point(returns, 0)[variable] - returns_point(returns, 1)[variable] : 0;
        returns->noise[variable] = present ? returns_noise(returns, segment, last, variable) : 0;
        returns->is_faint[variable] =
            returns->count > 2 && dynamics_is_population(dynamics, variable) &&
            last->high[variable] < dynamics_log_peak(dynamics, variable) - FAINT_DEPTH;
        returns->decline[variable] = present ? returns_decline(returns, variable, 1) : 0;
        returns->weight[variable] = present ? interval_range(last, variable) : 0;
        bool drifts = fabs(returns->displacement[variable]) > returns->weight[variable] / 2;
        if (returns->weight[variable] > 0 && returns->decline[variable] == 0 && !drifts) {
            returns->amplitude =
                larger(returns->amplitude,
                       returns->weight[variable] / returns_size(returns, last, variable));
        }
    }
    /* A forced path may come to rest, so there a small range is no reason to look closer. */
    if (returns->section->variable == SECTION_BY_TIME || returns->amplitude == 0) {
        returns->amplitude = DEEP_RANGE;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        double least = LEAST_WEIGHT * smaller(returns->amplitude, DEEP_RANGE) *
                       dynamics_scale(dynamics, variable);
        bool is_section = variable == returns->section->variable;
        returns->weight[variable] =
            larger(returns->weight[variable], is_section ? SMALLEST_NUMBER : least);
    }
    choose_lead(returns);
}

bool returns_add(Returns *returns, const Segment *segment) {
    append(returns, returns->section->crossed_at, returns->section->crossing);
    if (returns->count < 2) {
        return false;
    }
    returns->intervals++;
    measure_interval(returns, segment);
    return true;
}

void returns_add_unmeasured(Returns *returns) {
    append(returns, returns->section->crossed_at, returns->section->crossing);
    returns->intervals++;
}

void returns_shift(Returns *returns) {
    dynamics_copy(returns->dynamics, returns->previous_start, returns_point(returns, 1));
    dynamics_copy(returns->dynamics, returns->previous_displacement, returns->displacement);
    interval_copy(&returns->previous, &returns->section->last, returns->dynamics->count);
    returns->has_previous = true;
}

/* The flow's divergence is the trace of its Jacobian. */
bool returns_are_dissipative(const Returns *returns) {
    const Dynamics *dynamics = returns->dynamics;
    int count = dynamics->count;
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    const double *jacobian =
        dynamics_jacobian(dynamics, returns_time(returns, 0), returns_point(returns, 0), rates);
    double trace = 0;
    for (int variable = 0; variable < count; variable++) {
        trace += dynamics_has(dynamics, variable) ? jacobian[variable * count + variable] : 0;
    }
    return fabs(trace) * returns->duration > LEAST_DIVERGENCE;
}
