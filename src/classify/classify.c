#include "classify/classify.h"

#include "classify/drift.h"
#include "classify/instance.h"
#include "classify/spiral.h"
#include "classify/verdict.h"

enum {
    CHATTER_LAPS = 20
};

static void begin_oscillations(Instance *instance) {
    section_begin(instance);
    returns_begin(instance);
    leap_begin(&instance->leap);
    planar_cycle_begin(&instance->planar);
    shooting_begin(&instance->shooting);
    heteroclinic_begin(instance);
    widening_begin(&instance->widening);
    watch_begin(instance);
}

void classify_begin(Instance *instance) {
    forcing_assess(instance, instance->course.place.time, instance->course.place.point);
    approach_begin(&instance->approach);
    fading_begin(&instance->fading);
    growth_begin(instance);
    begin_oscillations(instance);
}

/* Steps that go to and fro across a jump in the rates make laps of one variable, or of no size. */
static bool is_chatter(const Instance *instance) {
    int variable = instance->section.variable;
    const Lap *lap = &instance->section.last;
    return instance->returns.present < 2 ||
           (instance->changes_sign[variable] && instance->routines->has_kinks &&
            lap->high[variable] - lap->low[variable] < 1e-9 * instance->peak[variable]);
}

static bool after_lap(Instance *instance, const Burst *burst) {
    ForcingKind forcing = instance->forcing.kind;
    if (forcing == FORCING_NONE && is_chatter(instance)) {
        return instance->returns.laps > CHATTER_LAPS &&
               verdict_unknown(instance, OUTCOME_FAILED, REASON_SINGULARITY);
    }
    if (forcing == FORCING_NONE) {
        if (heteroclinic_check(instance) || widening_check(instance) || spiral_check(instance) ||
            (planar_cycle_applies(instance) && planar_cycle_check(instance, burst))) {
            return true;
        }
    }
    const Course *course = &instance->course;
    if (course->moved) {
        return false;
    }
    course_set_tolerance(instance, instance->growth.clean ? 1 : instance->returns.amplitude);
    if (returns_close(instance, 1, 0.1) && section_recentre(instance)) {
        return false;
    }
    if (forcing != FORCING_QUASIPERIODIC) {
        shooting_consider(instance, burst);
        if (!course->moved) {
            leap_consider(instance, burst);
        }
    }
    if (!course->moved) {
        watch_consider(instance, burst);
    }
    return false;
}

static bool after_crossing(Instance *instance, const Burst *burst) {
    switch (instance->course.detour) {
    case DETOUR_NUDGE:
        return planar_cycle_after_nudge(instance, burst);
    case DETOUR_SHOT:
        return shooting_cross(instance, burst);
    case DETOUR_LEAP:
        return returns_add(instance, burst) && leap_confirm(instance) && after_lap(instance, burst);
    default:
        return returns_add(instance, burst) && after_lap(instance, burst);
    }
}

void classify_abandon_detour(Instance *instance, const Burst *burst) {
    switch (instance->course.detour) {
    case DETOUR_NUDGE:
        planar_cycle_give_up(instance);
        break;
    case DETOUR_SHOT:
        shooting_give_up(instance, burst);
        break;
    default:
        leap_undo(instance);
    }
}

bool classify_burst(Instance *instance, const Burst *burst) {
    Course *course = &instance->course;
    if (course->detour == DETOUR_NONE &&
        (growth_follow(instance, burst) ||
         (instance->watch.started && watch_follow(instance, burst)))) {
        return true;
    }
    if (instance->forcing.kind == FORCING_APERIODIC) {
        return false;
    }
    int row = 0;
    while (!course->moved && section_next_crossing(instance, burst, &row)) {
        if (after_crossing(instance, burst)) {
            return true;
        }
    }
    if (!course->moved && course->detour != DETOUR_NONE) {
        course->detour_steps_left -= BURST_STEPS;
        if (course->detour_steps_left < 0) {
            classify_abandon_detour(instance, burst);
        }
    }
    return false;
}

static bool rises_at_its_peak(const Instance *instance, const Burst *burst) {
    for (int variable = 0; variable < instance->count; variable++) {
        double held = lane_value(burst->lane, BURST_STEPS, variable);
        if (instance_is_population(instance, variable) && instance_has(instance, variable) &&
            fabs(burst_value(burst, instance, variable, held)) >= instance->peak[variable]) {
            return true;
        }
    }
    return false;
}

/* A population that has just swung by a wide factor, and is still coming round, is not near rest.
 */
static bool swings_widely(const Instance *instance) {
    const Section *section = &instance->section;
    if (section->variable < 0 || !instance_is_population(instance, section->variable)) {
        return false;
    }
    const double *turns = section->swings[section->variable].turns;
    double patience = instance->returns.count > 1 ? 2 * section->last.steps : 4 * BURST_STEPS;
    return fabs(turns[0] - turns[1]) > 1 && section->current.steps < patience &&
           instance->solver->end_time == 0;
}

bool classify_check(Instance *instance, const Burst *burst) {
    if (swings_widely(instance) && instance->forcing.kind == FORCING_NONE) {
        return false;
    }
    Workspace *workspace = instance->workspace;
    double time = burst_time(burst, BURST_STEPS);
    burst_point(burst, instance, BURST_STEPS, workspace->point);
    if (instance->forcing.kind == FORCING_APERIODIC) {
        forcing_assess(instance, time, workspace->point);
        begin_oscillations(instance);
    }
    if (instance->returns.laps &&
        time - instance->section.crossed_at > 4 * instance->returns.duration) {
        course_set_tolerance(instance, 1);
    }
    if (instance->forcing.kind != FORCING_NONE) {
        return false;
    }
    if (equilibrium_check(instance, time)) {
        return true;
    }
    bool near_regular_point = workspace->rest.found && !workspace->rest.singular;
    bool may_drift = (instance->routines->has_delicate_terms && !near_regular_point) ||
                     (instance->growth.milestones > 1 && rises_at_its_peak(instance, burst));
    return (may_drift && drift_check(instance, time)) || fading_check(instance, burst, time);
}

void classify_give_up(Instance *instance, double time) {
    Reason reason = REASON_STILL_MOVING;
    if (instance->forcing.kind == FORCING_APERIODIC) {
        reason = REASON_APERIODIC_FORCING;
    } else if (!isnan(instance->approach.unstable_since)) {
        reason = REASON_UNSTABLE_POINT;
    } else if (instance->growth.milestones > 2 && instance->growth.last_time > time / 3) {
        reason = REASON_STILL_GROWING;
    } else if (instance->returns.laps > 1 && instance->section.crossed_at > time / 3) {
        reason = REASON_STILL_OSCILLATING;
    }
    verdict_unknown(instance, OUTCOME_UNDECIDED, reason);
}
