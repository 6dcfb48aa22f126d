#include "integrate/review.h"

#include "dynamics/jumps/periods.h"
#include "integrate/checks/series_check.h"
#include "integrate/error_floor.h"
#include "integrate/fading.h"
#include "integrate/jumps/generations.h"
#include "integrate/projection.h"
#include "integrate/rescaling.h"
#include "integrate/state/lane.h"
#include "integrate/stiffness.h"
#include "thresholds/stepping.h"

#include <math.h>

static bool is_due(Integrator *integrator, const Segment *segment) {
    CheckSchedule *checks = &integrator->checks;
    double time = segment_end_time(segment);
    if (++checks->segments < checks->next && time < CHECK_AGEING * checks->last_time &&
        !segment->implicit && integrator->series.ceiling == INFINITY) {
        return false;
    }
    checks->last_time = time;
    int64_t gap = 1 + checks->segments / CHECK_PART;
    /* A check costs the cube of the model's size, and a segment at most its square. */
    int64_t longest = LONGEST_CHECK_GAP * (1 + (int64_t)integrator->dynamics.count / 4);
    checks->next = checks->segments + (gap < longest ? gap : longest);
    return true;
}

static bool series_is_due(Integrator *integrator, const Segment *segment) {
    bool trusted = integrator->series.ceiling == INFINITY && !integrator_has_fixed_step(integrator);
    return (segment->by_rk4 || segment->by_pair || segment->by_series) &&
           (integrator->checks.count++ % CHECKS_TO_A_SERIES == 0 || !trusted);
}

bool review_accept(Integrator *integrator, const Segment *segment) {
    Stepping *stepping = &integrator->stepping;
    integrator->checks.due = is_due(integrator, segment);
    if (integrator->checks.due && series_is_due(integrator, segment) &&
        !series_check_segment(integrator, segment)) {
        integrator_mark(integrator, segment, 0);
        integrator->spent += SEGMENT_STEPS;
        return false;
    }
    if (!stepping->on_trial || stepping->solver->end_time == 0) {
        int64_t taken = (int64_t)*lane_at(segment->lane, LANE_TAKEN) * segment->stride;
        stepping->steps += taken;
        bool last = stepping->solver->max_steps - integrator->spent < SEGMENT_STEPS;
        integrator->spent = last ? stepping->solver->max_steps : integrator->spent + taken;
    }
    return true;
}

void review_prepare_for_watch(Integrator *integrator, Segment *segment) {
    Dynamics *dynamics = &integrator->dynamics;
    integrator->watch = WATCH_ON;
    SCRATCH_OF(bool, kept_sign, dynamics->count);
    bool has_plain = dynamics->routines->population_count < dynamics->count;
    if (has_plain) {
        fading_keep_signs(integrator, segment, kept_sign);
    }
    for (int variable = 0; dynamics->has_set_aside && variable < dynamics->count; variable++) {
        dynamics->has_turned[variable] |= segment_turns(segment, variable, 0, segment->last) != 0;
    }
    if (integrator->stepping.on_trial) {
        return;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_is_left_out(dynamics, variable) && !(has_plain && kept_sign[variable])) {
            dynamics_include(dynamics, variable,
                             segment_value(segment, variable, segment_low(segment, variable)),
                             segment_value(segment, variable, segment_high(segment, variable)));
        }
    }
    if (integrator->tangent_scale) {
        double length =
            sqrt(segment_tangent_squared(segment, segment->last, integrator->tangent_scale));
        for (int variable = 0; length > 0 && variable < dynamics->count; variable++) {
            *lane_at(segment->lane, LANE_STATE + dynamics->count + variable) /= length;
        }
        segment->log_growth = length > 0 ? log(length) : 0;
    }
}

void review_forcing(Integrator *integrator, const Segment *segment) {
    Dynamics *dynamics = &integrator->dynamics;
    if (dynamics->forcing.kind == FORCING_APERIODIC) {
        SCRATCH(point, dynamics->count);
        dynamics->forcing =
            periods_assess(dynamics, segment_end_time(segment), segment_next_point(segment, point));
        jump_state_schedule(&integrator->jumps, dynamics, segment_end_time(segment));
    }
}

bool review_is_over(const Integrator *integrator, const Segment *segment) {
    double time =
        integrator->stepping.moved ? integrator->position.time : segment_end_time(segment);
    return review_has_arrived(integrator, time) || review_steps_are_spent(integrator) ||
           time > LARGEST_VALUE;
}

static bool leaves_plain_range(const Integrator *integrator, const Segment *segment) {
    for (int variable = 0; !segment->holds_point && variable < integrator->dynamics.count;
         variable++) {
        if (dynamics_has_population(&integrator->dynamics, variable) &&
            !integrator_holds(integrator, variable,
                              segment_held(segment, segment->last, variable))) {
            return integrator->fixed.fault < FIXED_SIGN_VIOLATION;
        }
    }
    return false;
}

static bool needs_other_record(const Integrator *integrator, const Segment *segment) {
    if (segment->stride > 1) {
        return stage_of_fixed_steps(integrator) != STAGE_DECIMATED;
    }
    return integrator->watch == WATCH_OVER && !segment->holds_point &&
           stage_of_fixed_steps(integrator) == STAGE_UNRECORDED;
}

/* It keeps its lane if that still suits it. */
static Stage go_on_after_jump(Integrator *integrator, Segment *segment) {
    integrator_mark(integrator, segment, segment->last);
    Stage stage = stage_choose(integrator);
    if (stage != stage_of(integrator, segment)) {
        return stage;
    }
    lane_load(integrator, segment);
    return STAGE_STAY;
}

Stage review_go_on(Integrator *integrator, Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    if (integrator->stepping.moved) {
        return stage_choose(integrator);
    }
    if (dynamics->routines->is_map) {
        return generations_go_on(integrator, segment);
    }
    if (dynamics->routines->population_count < dynamics->count) {
        fading_review(integrator, segment);
        error_floor_follow(integrator, segment);
        error_floor_guard_divisors(integrator, segment);
        if (integrator->checks.due) {
            error_floor_allow_for_rounding(integrator, segment);
        }
        if (fading_drop(integrator, segment) || rescaling_review(integrator, segment)) {
            return stage_choose(integrator);
        }
    }
    if ((integrator->checks.due && stiffness_review(integrator, segment)) ||
        leaves_plain_range(integrator, segment) || needs_other_record(integrator, segment)) {
        integrator_mark(integrator, segment, segment->last);
        return stage_choose(integrator);
    }
    if (segment->jump) {
        return go_on_after_jump(integrator, segment);
    }
    projection_apply(integrator, segment);
    lane_steer(integrator, segment);
    return STAGE_STAY;
}
