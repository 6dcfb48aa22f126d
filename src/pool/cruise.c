#include "pool/cruise.h"

#include "classify/classify.h"
#include "pool/series_check.h"

enum {
    LEAST_WATCHED_STEPS = 1024,
    WATCHED_SHARE = 8, /* or one step in this many, if that is more */
    LONGEST_LEG = 16,  /* in blocks; a path is looked at between legs */
};

/* A step this close to the HPM series is fine enough for a coarse record to follow the path. */
static const double finest_gap = 1e-8;

/* The steps that may be taken with these still left at the end. */
static int64_t steps_ahead(const Flight *flight, int64_t left) {
    const Instance *instance = &flight->instance;
    int64_t planned = flight->planned - left - instance->result.steps;
    int64_t affordable = instance->solver->max_steps - flight->spent - 1;
    return planned < affordable ? planned : affordable;
}

static int64_t blocks_ahead(const Flight *flight) {
    int64_t watched = flight->planned / WATCHED_SHARE;
    watched = watched > LEAST_WATCHED_STEPS ? watched : LEAST_WATCHED_STEPS;
    return steps_ahead(flight, flight->unwatched ? 1 : watched) / CRUISE_STEPS;
}

Stage cruise_stage(const Flight *flight) {
    const Instance *instance = &flight->instance;
    if (instance->course.detour != DETOUR_NONE || flight->derailed || flight->stumbled) {
        return STAGE_FIXED_STATE;
    }
    if ((flight->unwatched || !flight->watch_begun) && blocks_ahead(flight) > 0) {
        return STAGE_CRUISE;
    }
    bool strides = flight->planned > SHORT_RUN && instance->result.hpm_gap <= finest_gap &&
                   !instance->routines->has_kinks &&
                   steps_ahead(flight, 1) >= STRIDE_STEPS * BURST_STEPS;
    return strides ? STAGE_STRIDE : STAGE_FIXED_STATE;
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
        /* The start is long past, so the checks go on at wide gaps. */
        flight->bursts = instance->result.steps / (WATCHED_SHARE * STRIDE_STEPS * BURST_STEPS);
        flight->next_check = 0;
    }
}

/* Legs start short, since a path changes most at its start. */
void cruise_begin_leg(Flight *flight) {
    int64_t blocks = 1 + flight->instance.result.steps / CRUISE_STEPS * 3;
    blocks = blocks < LONGEST_LEG ? blocks : LONGEST_LEG;
    int64_t ahead = blocks_ahead(flight);
    flight->leg_blocks = flight->blocks_left = (int)(blocks < ahead ? blocks : ahead);
}

/* `state` holds the start of the leg, so that one which went wrong can be run again in view. */
Stage cruise_review(Flight *flight, Lane lane) {
    Instance *instance = &flight->instance;
    if (--flight->blocks_left > 0) {
        return STAGE_STAY;
    }
    if (!is_sound(flight, lane)) {
        flight->stumbled = true;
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
    flight->spent += flight->leg_blocks * CRUISE_STEPS;
    instance->result.steps += flight->leg_blocks * CRUISE_STEPS;
    double time = (double)instance->result.steps * instance->solver->step;
    *lane_at(lane, LANE_TIME) = time;
    if (++flight->bursts >= flight->next_check) {
        flight->next_check = 2 * flight->bursts;
        series_check_ahead(flight, time, flight->state);
    }
    Stage stage = cruise_stage(flight);
    if (stage == STAGE_CRUISE) {
        cruise_begin_leg(flight);
        return STAGE_STAY;
    }
    leave(flight);
    return stage;
}
