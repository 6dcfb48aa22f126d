/* A variable that starts at zero has no size to measure its error by. It gets the size that it
 * would reach in one unit of time, once those that drive it have theirs. */
#include "integrate/error_floor.h"

#include "integrate/fading.h"
#include "numeric/linear_algebra.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/stepping.h"
#include "thresholds/unbounded.h"

#include <math.h>

void error_floor_begin(Integrator *integrator) {
    const Dynamics *dynamics = &integrator->dynamics;
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    bool sizing = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        point[variable] = integrator->position.point[variable];
        sizing |= !dynamics_is_population(dynamics, variable) && point[variable] == 0;
    }
    while (sizing) {
        sizing = false;
        dynamics_rates(dynamics, integrator->time_scale * 0.618, point, rates);
        for (int variable = 0; variable < dynamics->count; variable++) {
            double size = rates[variable] * integrator->time_scale;
            if (!dynamics_is_population(dynamics, variable) && point[variable] == 0 &&
                isfinite(size) && size != 0) {
                point[variable] = size;
                sizing = true;
            }
        }
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        /* One that nothing drives yet goes unchecked until the segment in which it first moves. */
        integrator->floor[variable] =
            point[variable] != 0 ? FIRST_FLOOR * fabs(point[variable]) : VAST_SIZE;
        integrator->rounding_floor[variable] = SMALLEST_NUMBER;
    }
}

void error_floor_follow(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    double slack = integrator->stepping.tolerance / integrator->stepping.solver->tolerance *
                   (segment->by_pair ? PAIR_STRIDE : 1);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double size = larger(-segment_low(segment, variable), segment_high(segment, variable));
        double least = larger(segment_low(segment, variable), -segment_high(segment, variable));
        /* A segment of long steps goes far down a trough, and must not lose the sign there. Nor
         * does the start of such a segment say how large a variable that went one way now is. */
        if (slack > 1 && least > 0 && !dynamics->changes_sign[variable]) {
            size = least / slack;
        } else if (slack > 1 && !segment_turns(segment, variable, 0, segment->last)) {
            size = larger(fabs(segment_held(segment, segment->last, variable)),
                          fabs(segment_held(segment, segment->last / 2, variable)));
        }
        if (dynamics_is_population(dynamics, variable) || !(size > 0)) {
            continue;
        }
        integrator->floor[variable] =
            size * (dynamics->changes_sign[variable] ? SIGNED_FLOOR : UNSIGNED_FLOOR);
        if (!integrator->fading[variable] || dynamics->changes_sign[variable]) {
            continue;
        }
        if (!fading_is_released(integrator, segment, variable)) {
            /* Its floor must stay below it through as long a fall again. */
            double kept = fabs(segment_held(segment, segment->last, variable)) / size;
            integrator->floor[variable] *= larger(smaller(kept * kept, 1), exp(-OUT_OF_REACH));
        } else if (integrator->stop == INFINITY) {
            integrator->floor[variable] =
                smaller(RELEASED_FLOOR * size, SMALL_FLOOR * dynamics->peak[variable]);
        }
    }
}

void error_floor_guard_divisors(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    const int *groups = dynamics->routines->divisor_groups;
    if (!groups) {
        return;
    }
    SCRATCH(sizes, dynamics->count);
    memset(sizes, 0, dynamics->count * sizeof(double));
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (groups[variable] >= 0) {
            sizes[groups[variable]] += fabs(segment_end_value(segment, variable));
        }
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (groups[variable] >= 0 && dynamics_has(dynamics, variable) &&
            !dynamics->changes_sign[variable]) {
            integrator->floor[variable] = smaller(integrator->floor[variable],
                                                  exp(-ROUNDING_DEPTH) * sizes[groups[variable]]);
        }
    }
}

/* A variable that is the small difference of large terms cannot be known better than they are. */
static void measure_rounding(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    int count = dynamics->count;
    SCRATCH(point, count);
    SCRATCH(magnitudes, count);
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    double step = segment_duration(segment) / segment->last;
    dynamics_terms(dynamics, segment_end_time(segment),
                   segment_point(segment, segment->last, point), rates, magnitudes);
    const double *jacobian = dynamics_jacobian(dynamics, segment_end_time(segment), point, rates);
    for (int variable = 0; variable < count; variable++) {
        double noise = REMAINDER_ROUNDING * magnitudes[variable] * step /
                       (1 + step * fabs(jacobian[variable * count + variable]));
        if (noise > FELT_ROUNDING * fabs(point[variable])) {
            integrator->rounding_floor[variable] =
                larger(noise / integrator->stepping.tolerance, SMALLEST_NUMBER);
        }
    }
}

/* Where fast flows cancel, their rounding feeds the slow total that they leave alone. An implicit
 * step of its own shows by how much. */
static void measure_slow_rounding(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    int count = dynamics->count;
    double time = segment_end_time(segment);
    SCRATCH(point, count);
    SCRATCH(noise, count);
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    dynamics_terms(dynamics, time, segment_point(segment, segment->last, point), rates, noise);
    double *jacobian = dynamics_jacobian(dynamics, time, point, rates);
    for (int row = 0; row < count; row++) {
        /* Uneven weights, so that no total escapes. */
        noise[row] *= dynamics_has(dynamics, row) ? EXACT_RESIDUAL * sin(1.0 + row) : 0;
        for (int column = 0; column < count; column++) {
            if (!dynamics_has(dynamics, row) || !dynamics_has(dynamics, column)) {
                jacobian[row * count + column] = 0;
            }
        }
    }
    if (!linear_algebra_solve_shifted(jacobian, count, segment->last / segment_duration(segment),
                                      noise)) {
        return;
    }
    for (int variable = 0; variable < count; variable++) {
        double allowed = smaller(fabs(noise[variable]), LARGEST_JITTER * fabs(point[variable]));
        if (allowed > integrator->stepping.tolerance * fabs(point[variable])) {
            integrator->rounding_floor[variable] = larger(allowed / integrator->stepping.tolerance,
                                                          integrator->rounding_floor[variable]);
        }
    }
}

/* That is slow, so it is done only where a variable is small, or was in the rounding last time. */
void error_floor_allow_for_rounding(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    bool any_small = false;
    bool was_felt = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        any_small |= !dynamics_is_population(dynamics, variable) &&
                     (integrator->floor[variable] < SMALL_FLOOR * dynamics->peak[variable] ||
                      integrator->rounding_floor[variable] > SMALLEST_NUMBER);
        was_felt |= integrator->rounding_floor[variable] >
                    fabs(segment_held(segment, segment->last, variable));
        integrator->rounding_floor[variable] = SMALLEST_NUMBER;
    }
    if (any_small) {
        measure_rounding(integrator, segment);
    }
    if (segment->implicit &&
        (was_felt || *lane_at(segment->lane, LANE_TAKEN) < CLEAN_SEGMENT * segment->last)) {
        measure_slow_rounding(integrator, segment);
    }
}

bool error_floor_accept(Integrator *integrator, const Segment *segment) {
    bool checked = true;
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        double size = larger(-segment_low(segment, variable), segment_high(segment, variable));
        if (integrator->floor[variable] == VAST_SIZE && size > 0 &&
            !dynamics_is_population(&integrator->dynamics, variable) &&
            !integrator_has_fixed_step(integrator)) {
            integrator->floor[variable] = size * UNSIGNED_FLOOR;
            checked = false;
        }
    }
    /* One that has never been more than rounding has no peak to look small against. */
    if (!checked || segment_time(segment, 0) == 0) {
        measure_rounding(integrator, segment);
    }
    if (!checked) {
        integrator_mark(integrator, segment, 0);
    }
    return checked;
}
