/* The steps that may be taken with these still left at the end. */
#include "integrate/state/stage.h"

#include "thresholds/stepping.h"

static int64_t steps_ahead(const Integrator *integrator, int64_t left) {
    int64_t planned = integrator->fixed.planned - left - integrator->stepping.steps;
    int64_t affordable = integrator->stepping.solver->max_steps - integrator->spent - 1;
    return planned < affordable ? planned : affordable;
}

int64_t stage_unrecorded_blocks(const Integrator *integrator) {
    int64_t watched = integrator->fixed.planned / WATCHED_PART;
    watched = watched > LEAST_WATCHED_STEPS ? watched : LEAST_WATCHED_STEPS;
    return steps_ahead(integrator, integrator->watch == WATCH_OVER ? 1 : watched) /
           UNRECORDED_STEPS;
}

bool stage_may_use_series(const Integrator *integrator) {
    return integrator->dynamics.routines->steps_by_series && !integrator->series.has_failed;
}

static Stage stage_of_controlled_steps(const Integrator *integrator) {
    const Routines *routines = integrator->dynamics.routines;
    if (integrator->position.has_tangent || !stage_may_use_series(integrator)) {
        return integrator->position.has_tangent ? STAGE_TANGENT : STAGE_STATE;
    }
    bool is_read = integrator->watch < WATCH_PAUSED || routines->jumps || routines->has_kinks;
    const SolverSettings *solver = integrator->stepping.solver;
    bool fills_rows = solver->method == SOLVER_HPM || solver->tolerance < SERIES_BEATS_RK4;
    return !is_read ? STAGE_LONG_SERIES : (fills_rows ? STAGE_SERIES : STAGE_STATE);
}

Stage stage_of_fixed_steps(const Integrator *integrator) {
    if (stage_may_use_series(integrator)) {
        return STAGE_FIXED_SERIES;
    }
    if (integrator->stepping.on_trial || integrator->fixed.fault != FIXED_SOUND) {
        return STAGE_FIXED_STATE;
    }
    if (integrator->watch != WATCH_ON && stage_unrecorded_blocks(integrator) > 0) {
        return STAGE_UNRECORDED;
    }
    bool decimates = integrator->fixed.planned > SHORT_RUN &&
                     integrator->stepping.series_gap <= FINE_STEP_GAP &&
                     !integrator->dynamics.routines->has_kinks &&
                     steps_ahead(integrator, 1) >= DECIMATION * SEGMENT_STEPS;
    return decimates ? STAGE_DECIMATED : STAGE_FIXED_STATE;
}

static bool suits_plain_lane(const Integrator *integrator) {
    const Dynamics *dynamics = &integrator->dynamics;
    if (integrator->mode == MODE_LOGARITHMIC ||
        (integrator->position.has_tangent && (integrator_has_fixed_step(integrator) ||
                                              !source_has_tangent_stepper(dynamics->routines)))) {
        return false;
    }
    for (int variable = 0;
         integrator->fixed.fault < FIXED_SIGN_VIOLATION && variable < dynamics->count; variable++) {
        /* N·g is undefined at N = 0 where g holds a ratio, a root or a logarithm. */
        if (dynamics_is_population(dynamics, variable) &&
            (dynamics_has(dynamics, variable)
                 ? !integrator_holds(integrator, variable, integrator_value(integrator, variable))
                 : dynamics->routines->is_singular_at_zero)) {
            return false;
        }
    }
    return true;
}

Stage stage_choose(const Integrator *integrator) {
    if (integrator->mode == MODE_IMPLICIT) {
        return STAGE_STIFF;
    }
    bool plain = suits_plain_lane(integrator);
    if (integrator_has_fixed_step(integrator)) {
        return plain ? stage_of_fixed_steps(integrator) : STAGE_FIXED_POINT;
    }
    return plain ? stage_of_controlled_steps(integrator) : STAGE_POINT;
}

Stage stage_of(const Integrator *integrator, const Segment *segment) {
    if (segment->implicit) {
        return STAGE_STIFF;
    }
    if (segment->by_series) {
        return integrator_has_fixed_step(integrator) ? STAGE_FIXED_SERIES : STAGE_SERIES;
    }
    if (integrator_has_fixed_step(integrator)) {
        return segment->holds_point ? STAGE_FIXED_POINT : STAGE_FIXED_STATE;
    }
    return segment->holds_point ? STAGE_POINT
                                : (segment->has_tangent ? STAGE_TANGENT : STAGE_STATE);
}
