#include "pool/cruise.h"

#include "classify/classify.h"
#include "pool/series_check.h"

enum {
    LEAST_WATCHED_STEPS = 1024,
    WATCHED_SHARE = 8, /* or one step in this many, if that is more */
};

bool cruise_applies(const Flight *flight) {
    const Instance *instance = &flight->instance;
    int64_t planned = flight_planned_steps(instance->solver);
    int64_t watched = planned / WATCHED_SHARE;
    watched =
        flight->unwatched ? 1 : (watched > LEAST_WATCHED_STEPS ? watched : LEAST_WATCHED_STEPS);
    return instance->result.steps + CRUISE_STEPS + watched <= planned &&
           flight->spent + CRUISE_STEPS < instance->solver->max_steps &&
           instance->course.detour == DETOUR_NONE && !flight->derailed &&
           (flight->unwatched || !flight->watch_begun);
}

static bool is_sound(const Flight *flight, Lane lane) {
    const Instance *instance = &flight->instance;
    for (int variable = 0; variable < instance->count; variable++) {
        double value = *lane_at(lane, LANE_STATE + variable);
        bool alive = instance_is_population(instance, variable) && instance_has(instance, variable);
        if (!(alive ? flight_holds(flight, variable, value) : fabs(value) < INFINITY)) {
            return false;
        }
    }
    return true;
}

static void leave(Flight *flight) {
    Instance *instance = &flight->instance;
    Place *place = &instance->course.place;
    place->time = (double)instance->result.steps * instance->solver->step;
    flight->has_state = true;
    for (int variable = 0; variable < instance->count; variable++) {
        place->point[variable] = instance_coordinate(instance, variable, flight->state[variable]);
    }
    if (!flight->unwatched) {
        classify_begin(instance);
        flight->bursts = flight->next_check = 0;
    }
}

/* `state` holds the start of each block, so that one which went wrong can be run again in view. */
Stage cruise_review(Flight *flight, Lane lane) {
    Instance *instance = &flight->instance;
    if (!is_sound(flight, lane)) {
        leave(flight);
        return STAGE_FIXED_STATE;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        double value = *lane_at(lane, LANE_STATE + variable);
        instance->changes_sign[variable] |= value * flight->state[variable] < 0;
        instance->peak[variable] = larger(instance->peak[variable], fabs(value));
        flight->floor[variable] = larger(1e-2 * instance->peak[variable], 1e-290);
        flight->state[variable] = value;
    }
    flight->spent += CRUISE_STEPS;
    instance->result.steps += CRUISE_STEPS;
    double time = (double)instance->result.steps * instance->solver->step;
    *lane_at(lane, LANE_TIME) = time;
    if (++flight->bursts >= flight->next_check) {
        flight->next_check = flight->bursts + 1 + flight->bursts / 2;
        series_check_ahead(flight, time, flight->state);
    }
    if (cruise_applies(flight)) {
        return STAGE_STAY;
    }
    leave(flight);
    return STAGE_FIXED_STATE;
}
