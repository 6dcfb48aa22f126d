#include "integrate/failure.h"

#include "integrate/fading.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/periodic.h"
#include "thresholds/stepping.h"
#include "thresholds/unbounded.h"

#include <math.h>

static bool row_is_finite(const Segment *segment, int row) {
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        if (!(fabs(segment_held(segment, row, variable)) <
              (segment_holds_logarithm(segment, variable) ? INFINITY : LARGEST_VALUE))) {
            return false;
        }
    }
    return true;
}

static bool violates_sign(const Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    for (int variable = 0; !segment->holds_point && variable < dynamics->count; variable++) {
        if (dynamics_has_population(dynamics, variable) &&
            (dynamics->signs[variable] > 0 ? segment_low(segment, variable)
                                           : -segment_high(segment, variable)) <= 0) {
            return integrator->fixed.fault < FIXED_SIGN_VIOLATION;
        }
    }
    return false;
}

static bool time_stands_still(const Segment *segment) {
    double end = segment_end_time(segment);
    return segment_duration(segment) <=
               (segment->implicit ? REMAINDER_ROUNDING : SLOW_TIME) * end &&
           end < *lane_at(segment->lane, LANE_STOP) &&
           *lane_at(segment->lane, LANE_ALLOWANCE) >= SEGMENT_STEPS;
}

static Failure end_fixed_steps(Integrator *integrator, const Segment *segment) {
    if (row_is_finite(segment, segment->last) && integrator->stop < INFINITY) {
        integrator->fixed.fault = FIXED_SIGN_VIOLATION;
        integrator->watch = WATCH_OVER;
        return FAILURE_NONE;
    }
    int row = 0;
    while (row < segment->last && row_is_finite(segment, row + 1)) {
        row++;
    }
    integrator->stepping.steps += row;
    integrator->fixed.fault = FIXED_OVERFLOW;
    integrator_mark(integrator, segment, row);
    return FAILURE_OF_FIXED_STEP;
}

/* Whether its rate of decline has no bound as it nears zero. */
static bool drives_itself_down(const Integrator *integrator, int variable) {
    const Dynamics *dynamics = &integrator->dynamics;
    SCRATCH(point, dynamics->count);
    SCRATCH(deep, dynamics->count);
    SCRATCH(deeper, dynamics->count);
    dynamics_copy(dynamics, point, integrator->position.point);
    point[variable] = smaller(point[variable], 0) - LOOK_AHEAD;
    dynamics_rates(dynamics, integrator->position.time, point, deep);
    point[variable] -= LOOK_AHEAD;
    dynamics_rates(dynamics, integrator->position.time, point, deeper);
    return deeper[variable] == -INFINITY ||
           deeper[variable] < (1 + STEADY_FALL) * smaller(deep[variable], 0);
}

/* A root of a population takes it to zero in finite time, and its logarithm then falls for ever. */
static bool remove_emptied(Integrator *integrator, const Segment *segment, bool is_growing) {
    const Dynamics *dynamics = &integrator->dynamics;
    bool removed = fading_empty(integrator);
    for (int variable = 0; segment->holds_point && variable < dynamics->count; variable++) {
        if (!dynamics_has_population(dynamics, variable)) {
            continue;
        }
        double depth =
            dynamics_log_peak(dynamics, variable) - segment_held(segment, segment->last, variable);
        double plunge = -segment_rate(segment, segment->last, variable) * segment_time(segment, 0);
        bool hastens = depth > UNFELT_DEPTH && plunge > FINITE_TIME_PLUNGE &&
                       drives_itself_down(integrator, variable);
        bool is_held = dynamics->forcing.kind != FORCING_NONE && depth > HELD_DEPTH &&
                       !is_growing && plunge > HELD_PLUNGE &&
                       integrator->slow_segments > HELD_SEGMENTS;
        if (hastens || is_held) {
            integrator_remove(integrator, variable, -INFINITY);
            removed = true;
        }
    }
    if (removed) {
        integrator->position.step = integrator->first_step;
        integrator_restart(integrator);
    }
    return removed;
}

static Failure resolve_on_path(Integrator *integrator, const Segment *segment, bool creeps,
                               bool is_growing) {
    bool stuck = !creeps || ++integrator->slow_segments > SLOW_SEGMENTS;
    integrator_mark(integrator, segment, segment->last);
    if (remove_emptied(integrator, segment, is_growing)) {
        return FAILURE_EMPTIED;
    }
    if (integrator->slow_segments < SLOW_SEGMENTS && fading_relax(integrator)) {
        integrator->position.step =
            larger(integrator->position.step, SLOW_TIME * integrator->position.time);
        return FAILURE_MENDED;
    }
    if (!stuck) {
        integrator->has_state = false;
        return FAILURE_SLOW_TIME;
    }
    /* A first step can be far too long, and every try of a segment rejected. */
    return segment_time(segment, 0) == 0 &&
                   integrator->position.step > integrator->first_step / VAST_SIZE
               ? FAILURE_MENDED
               : FAILURE_STUCK;
}

Failure failure_review(Integrator *integrator, const Segment *segment, bool is_growing) {
    bool finite = row_is_finite(segment, segment->last);
    if (finite && !time_stands_still(segment) && !violates_sign(integrator, segment)) {
        integrator->slow_segments = 0;
        return FAILURE_NONE;
    }
    bool creeps = finite && *lane_at(segment->lane, LANE_TAKEN) > 0;
    if (segment->implicit && finite) {
        integrator_mark(integrator, segment, 0);
        integrator->mode = MODE_EXPLICIT;
        integrator->stiffness.failures++;
        integrator->position.step = integrator->first_step;
    } else if (segment->by_series) {
        integrator_mark(integrator, segment, 0);
        integrator->series.has_failed = true;
        integrator->position.step = integrator->first_step;
    } else if (segment->stride > 1) {
        integrator_mark(integrator, segment, 0);
        integrator->fixed.fault = FIXED_DOUBTFUL;
    } else if (integrator->stepping.on_trial) {
        return creeps ? FAILURE_NONE : FAILURE_OF_TRIAL;
    } else if (integrator_has_fixed_step(integrator)) {
        return end_fixed_steps(integrator, segment);
    } else if (!segment->holds_point && integrator->dynamics.routines->population_count) {
        integrator_mark(integrator, segment, 0);
        integrator->mode = MODE_LOGARITHMIC;
        integrator->position.step = segment_step(segment, 1) + RETRY_STEP * integrator->first_step;
    } else {
        return resolve_on_path(integrator, segment, creeps, is_growing);
    }
    return FAILURE_MENDED;
}
