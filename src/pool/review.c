#include "pool/review.h"

#include "classify/classify.h"
#include "classify/verdict.h"
#include "pool/cruise.h"
#include "pool/landing.h"
#include "pool/lift.h"
#include "pool/series_check.h"
#include "pool/stiffness.h"
#include "pool/trouble.h"

enum {
    LONGEST_CHECK_GAP = 128, /* bursts */
    IRREGULAR_LAPS = 4,      /* after which a long run of fixed steps is not watched further */
};

/* A variable that is no population is held to a share of its recent size, not of its present one,
 * so that it can pass through zero. */
static void update_floors(Flight *flight, const Burst *burst) {
    const Instance *instance = &flight->instance;
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_is_population(instance, variable)) {
            double size =
                larger(-lane_low(burst->lane, variable), lane_high(burst->lane, variable));
            double floor = instance->changes_sign[variable] ? 0.3 * size : 1e-3 * size;
            flight->floor[variable] = size > 0 ? floor : flight->floor[variable];
        }
    }
}

/* A variable that is the small difference of large terms cannot be known better than they are. */
static void update_rounding_floors(Flight *flight, const Burst *burst) {
    const Instance *instance = &flight->instance;
    double *const *vectors = instance->workspace->vectors;
    bool any_small = false;
    for (int variable = 0; variable < instance->count; variable++) {
        any_small |= !instance_is_population(instance, variable) &&
                     flight->floor[variable] < 1e-6 * instance->peak[variable];
        flight->rounding_floor[variable] = 1e-290;
    }
    if (!any_small) {
        return;
    }
    double step = (burst_time(burst, BURST_STEPS) - burst_time(burst, 0)) / BURST_STEPS;
    burst_point(burst, instance, BURST_STEPS, vectors[0]);
    instance_rates_with_magnitudes(instance, burst_time(burst, BURST_STEPS), vectors[0], vectors[1],
                                   vectors[2]);
    instance_call(instance, ROUTINE_JACOBIAN, burst_time(burst, BURST_STEPS), vectors[0],
                  instance->workspace->rates);
    for (int variable = 0; variable < instance->count; variable++) {
        double damping =
            fabs(instance->workspace->rates[instance->count * (1 + variable) + variable]);
        double noise = 1e-14 * vectors[2][variable] * step / (1 + step * damping);
        /* One that falls along with its own terms keeps its digits, however far it goes. */
        bool cancels = noise > 1e-10 * fabs(vectors[0][variable]);
        flight->rounding_floor[variable] =
            cancels ? larger(noise / instance->course.tolerance, 1e-290) : 1e-290;
    }
}

static bool is_due(Flight *flight, const Burst *burst) {
    double time = burst_time(burst, BURST_STEPS);
    if (++flight->bursts < flight->next_check && time < 5 * flight->checked_at &&
        !burst->implicit && flight->series_ceiling == INFINITY) {
        return false;
    }
    flight->checked_at = time;
    int64_t gap = 1 + flight->bursts / 3;
    /* A check costs the cube of the model's size, and a burst at most its square. */
    int64_t longest = LONGEST_CHECK_GAP * (1 + (int64_t)flight->instance.count / 4);
    flight->next_check = flight->bursts + (gap < longest ? gap : longest);
    return true;
}

/* Under step control, at every third check for as long as the series has found nothing amiss. */
static bool series_is_due(Flight *flight, const Burst *burst) {
    bool trusted = flight->series_ceiling == INFINITY && flight->instance.solver->step == 0;
    return !burst->implicit && (flight->checks++ % 3 == 0 || !trusted);
}

static bool leaves_plain_range(const Flight *flight, const Burst *burst) {
    const Instance *instance = &flight->instance;
    for (int variable = 0; !burst->holds_point && variable < instance->count; variable++) {
        if (instance_is_population(instance, variable) && instance_has(instance, variable) &&
            !flight_holds(flight, variable, lane_value(burst->lane, BURST_STEPS, variable))) {
            return !flight->derailed;
        }
    }
    return false;
}

/* Leaves the course's place on the path, at the end of the burst or where a detour left it. */
static void return_to_path(Flight *flight, const Burst *burst) {
    if (flight->instance.course.detour != DETOUR_NONE) {
        course_resume(&flight->instance);
    } else if (!flight->instance.course.moved) {
        flight_mark(flight, burst, BURST_STEPS);
    }
}

static bool has_arrived(const Flight *flight, double time) {
    const Instance *instance = &flight->instance;
    return instance->solver->end_time > 0 && instance->course.detour == DETOUR_NONE &&
           time >= instance->solver->end_time;
}

static Stage take_verdict(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    return_to_path(flight, burst);
    if (instance->solver->end_time == 0 || has_arrived(flight, instance->course.place.time)) {
        return landing_finish(flight);
    }
    flight->decided = flight->unwatched = true;
    instance->course.place.has_tangent = false;
    return flight_stage(flight);
}

static Stage stop_short(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    bool on_path = instance->course.detour == DETOUR_NONE && !instance->course.moved;
    if (on_path && !flight->decided && !flight->derailed) {
        flight->decided = classify_check(instance, burst);
    }
    return_to_path(flight, burst);
    bool arrived = has_arrived(flight, instance->course.place.time);
    bool owes_state = instance->solver->end_time > 0 && !arrived;
    if (!flight->decided && arrived) {
        verdict_unknown(instance, OUTCOME_UNDECIDED, REASON_END_TIME);
    } else if (!flight->decided || (owes_state && instance->result.outcome != OUTCOME_UNBOUNDED)) {
        classify_give_up(instance, instance->course.place.time);
    }
    return landing_finish(flight);
}

static bool gather_evidence(Flight *flight, const Burst *burst, bool due) {
    Instance *instance = &flight->instance;
    const Course *course = &instance->course;
    flight->watch_begun = true;
    if (classify_burst(instance, burst) || (due && course->detour == DETOUR_NONE &&
                                            !course->moved && classify_check(instance, burst))) {
        return true;
    }
    /* Fixed steps to an end time get no tangent, so an irregular path cannot be named anyway. */
    flight->unwatched = flight->planned > SHORT_RUN && course->detour == DETOUR_NONE &&
                        instance->returns.count > IRREGULAR_LAPS &&
                        !returns_least_lag(instance, 0.01);
    return false;
}

static void count_steps(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    int64_t taken = (int64_t)*lane_at(burst->lane, LANE_TAKEN) * burst->stride;
    if (instance->course.detour != DETOUR_NONE && instance->solver->end_time > 0) {
        return;
    }
    instance->result.steps += taken;
    bool last = instance->solver->max_steps - flight->spent < BURST_STEPS;
    flight->spent = last ? instance->solver->max_steps : flight->spent + taken;
}

static bool needs_other_record(const Flight *flight, const Burst *burst) {
    if (burst->stride > 1) {
        return cruise_stage(flight) != STAGE_STRIDE;
    }
    return flight->unwatched && !burst->holds_point && cruise_stage(flight) == STAGE_CRUISE;
}

static Stage go_on(Flight *flight, const Burst *burst, bool due) {
    Instance *instance = &flight->instance;
    double time =
        instance->course.moved ? instance->course.place.time : burst_time(burst, BURST_STEPS);
    if (has_arrived(flight, time) || flight->spent >= instance->solver->max_steps || time > 1e280) {
        return stop_short(flight, burst);
    }
    if (instance->course.moved) {
        return flight_stage(flight);
    }
    update_floors(flight, burst);
    if (due) {
        update_rounding_floors(flight, burst);
    }
    if (instance->routines->population_count < instance->count && lift_review(flight, burst)) {
        return flight_stage(flight);
    }
    if ((due && stiffness_review(flight, burst)) || leaves_plain_range(flight, burst) ||
        needs_other_record(flight, burst)) {
        flight_mark(flight, burst, BURST_STEPS);
        return flight_stage(flight);
    }
    flight_steer(flight, burst);
    return STAGE_STAY;
}

Stage review_burst(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    if (trouble_is_seen(flight, burst)) {
        Stage stage = trouble_resolve(flight, burst);
        if (stage != STAGE_STAY) {
            return stage;
        }
    } else {
        flight->stalled_bursts = 0;
    }
    bool due = is_due(flight, burst);
    if (due && series_is_due(flight, burst) && !series_check_burst(flight, burst)) {
        flight_mark(flight, burst, 0);
        flight->spent += BURST_STEPS;
        return flight->spent < instance->solver->max_steps ? flight_stage(flight)
                                                           : stop_short(flight, burst);
    }
    count_steps(flight, burst);
    if (!flight->unwatched && gather_evidence(flight, burst, due)) {
        return take_verdict(flight, burst);
    }
    return go_on(flight, burst, due);
}
