#include "integrate/fixed_step.h"

#include "integrate/checks/series_check.h"
#include "thresholds/common.h"
#include "thresholds/stepping.h"

#include <math.h>

static bool is_sound(const Integrator *integrator, Lane lane) {
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        double value = *lane_at(lane, LANE_STATE + variable);
        if (!(dynamics_has_population(&integrator->dynamics, variable)
                  ? integrator_holds(integrator, variable, value)
                  : fabs(value) < INFINITY)) {
            return false;
        }
    }
    return true;
}

static Stage leave(Integrator *integrator, Stage stage) {
    int64_t steps = integrator->stepping.steps;
    integrator->position.time = (double)steps * integrator->stepping.solver->step;
    integrator->has_state = true;
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        integrator->position.point[variable] =
            dynamics_coordinate(&integrator->dynamics, variable, integrator->state[variable]);
    }
    if (integrator->watch != WATCH_OVER) {
        integrator_restart(integrator);
        /* The start is long past, so the checks go on at wide gaps. */
        integrator->checks.segments = steps / (WATCHED_PART * DECIMATION * SEGMENT_STEPS);
        integrator->checks.next = 0;
    }
    return stage;
}

/* Legs start short, since a path changes most at its start. */
void fixed_step_begin_leg(Integrator *integrator) {
    int64_t blocks = 1 + integrator->stepping.steps / UNRECORDED_STEPS * 3;
    blocks = blocks < LONGEST_LEG ? blocks : LONGEST_LEG;
    int64_t ahead = stage_unrecorded_blocks(integrator);
    integrator->fixed.leg_blocks = integrator->fixed.blocks_left =
        (int)(blocks < ahead ? blocks : ahead);
}

/* `state` holds the start of the leg, so that one which went wrong can be run again in view. */
Stage fixed_step_review(Integrator *integrator, Lane lane) {
    Dynamics *dynamics = &integrator->dynamics;
    if (--integrator->fixed.blocks_left > 0) {
        return STAGE_STAY;
    }
    if (!is_sound(integrator, lane)) {
        integrator->fixed.fault = FIXED_DOUBTFUL;
        return leave(integrator, STAGE_FIXED_STATE);
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        double value = *lane_at(lane, LANE_STATE + variable);
        dynamics_include(dynamics, variable, integrator->state[variable], value);
        integrator->floor[variable] =
            larger(FIRST_FLOOR * dynamics->peak[variable], SMALLEST_NUMBER);
        integrator->state[variable] = value;
    }
    integrator->spent += integrator->fixed.leg_blocks * UNRECORDED_STEPS;
    integrator->stepping.steps += integrator->fixed.leg_blocks * UNRECORDED_STEPS;
    double time = *lane_at(lane, LANE_TIME) =
        (double)integrator->stepping.steps * integrator->stepping.solver->step;
    if (++integrator->checks.segments >= integrator->checks.next) {
        integrator->checks.next = 2 * integrator->checks.segments;
        series_check_ahead(integrator, time, integrator->state);
    }
    Stage stage = stage_of_fixed_steps(integrator);
    if (stage != STAGE_UNRECORDED) {
        return leave(integrator, stage);
    }
    fixed_step_begin_leg(integrator);
    return STAGE_STAY;
}

bool fixed_step_went_astray(const Integrator *integrator, bool at_rest) {
    return integrator_has_fixed_step(integrator) &&
           (integrator->fixed.fault >= FIXED_SIGN_VIOLATION ||
            integrator->stepping.series_gap > LARGEST_GAP ||
            (!at_rest && integrator->series.latest_gap > LARGEST_FINAL_GAP));
}
