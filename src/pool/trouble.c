#include "pool/trouble.h"

#include "classify/classify.h"
#include "classify/verdict.h"
#include "pool/landing.h"

#include <string.h>

/* A blow-up needs a few hundred bursts to overflow, after time has stopped moving. */
enum {
    STALLED_BURST_LIMIT = 1000
};

static const double largest_value = 1e280;

static bool row_is_finite(const Flight *flight, const Burst *burst, int row) {
    for (int variable = 0; variable < flight->instance.count; variable++) {
        bool is_logarithm =
            burst->holds_point && instance_is_population(&flight->instance, variable);
        double size = fabs(lane_value(burst->lane, row, variable));
        if (!(size < (is_logarithm ? INFINITY : largest_value))) {
            return false;
        }
    }
    return true;
}

static bool crosses_zero(const Flight *flight, const Burst *burst) {
    const Instance *instance = &flight->instance;
    for (int variable = 0; !burst->holds_point && variable < instance->count; variable++) {
        double sign = instance->signs[variable];
        if (instance_is_population(instance, variable) && sign != 0 &&
            sign * (sign > 0 ? lane_low(burst->lane, variable)
                             : lane_high(burst->lane, variable)) <=
                0) {
            return !flight->derailed;
        }
    }
    return false;
}

static bool time_stands_still(const Burst *burst) {
    double end = burst_time(burst, BURST_STEPS);
    return end - burst_time(burst, 0) <= (burst->implicit ? 1e-14 : 1e-9) * end &&
           end < *lane_at(burst->lane, LANE_STOP) &&
           *lane_at(burst->lane, LANE_ALLOWANCE) >= BURST_STEPS;
}

bool trouble_is_seen(const Flight *flight, const Burst *burst) {
    return time_stands_still(burst) || !row_is_finite(flight, burst, BURST_STEPS) ||
           crosses_zero(flight, burst);
}

static Stage end_fixed_steps(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    if (row_is_finite(flight, burst, BURST_STEPS) && instance->solver->end_time > 0) {
        flight->derailed = flight->unwatched = true;
        return STAGE_STAY;
    }
    int row = 0;
    while (row < BURST_STEPS && row_is_finite(flight, burst, row + 1)) {
        row++;
    }
    instance->result.steps += row;
    flight->inquest.overflowed = true;
    flight_mark(flight, burst, row);
    return landing_finish(flight);
}

/* Whether its rate of decline has no bound as it nears zero. */
static bool drives_itself_down(const Instance *instance, int variable) {
    const Place *place = &instance->course.place;
    double *const *vectors = instance->workspace->vectors;
    memcpy(vectors[0], place->point, instance->count * sizeof(double));
    for (int probe = 1; probe <= 2; probe++) {
        vectors[0][variable] = smaller(vectors[0][variable], 0) - 100;
        instance_call(instance, ROUTINE_POINT_RATES, place->time, vectors[0], vectors[probe]);
    }
    return vectors[2][variable] == -INFINITY ||
           vectors[2][variable] < 1.1 * smaller(vectors[1][variable], 0);
}

/* A root of a population takes it to zero in finite time, and its logarithm then falls for ever. */
static bool retire_emptied(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    bool retired = false;
    for (int variable = 0; variable < instance->count; variable++) {
        double depth =
            log(instance->peak[variable]) - lane_value(burst->lane, BURST_STEPS, variable);
        double rate = lane_rate(burst->lane, BURST_STEPS, variable);
        double plunge = -rate * burst_time(burst, 0);
        bool hastens = depth > 20 && plunge > 1e12 && drives_itself_down(instance, variable);
        /* Rounding in a divisor that tends to zero can hold the steps back before they hasten. */
        bool is_held = instance->forcing.kind != FORCING_NONE && depth > 1e4 &&
                       !instance->growth.due &&
                       instance->growth.last_time < 0.99 * burst_time(burst, 0) && plunge > 1e8 &&
                       flight->stalled_bursts > 16;
        if (instance_is_population(instance, variable) && instance_has(instance, variable) &&
            (hastens || is_held)) {
            instance_retire(instance, variable, -INFINITY);
            retired = true;
        }
    }
    if (retired) {
        instance->course.place.step = flight->first_step;
        classify_begin(instance);
    }
    return retired;
}

static Stage resolve_on_path(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    bool stuck = *lane_at(burst->lane, LANE_TAKEN) == 0 ||
                 !row_is_finite(flight, burst, BURST_STEPS) ||
                 ++flight->stalled_bursts > STALLED_BURST_LIMIT;
    flight_mark(flight, burst, BURST_STEPS);
    if (burst->holds_point && retire_emptied(flight, burst)) {
        return flight_stage(flight);
    }
    if (!stuck && !flight->decided && growth_check_overflow(instance, burst)) {
        return landing_finish(flight);
    }
    if (!stuck) {
        flight->has_state = false;
        return STAGE_STAY;
    }
    /* A first step can be far too long, and every try of a burst rejected. */
    if (burst_time(burst, 0) == 0 && instance->course.place.step > 1e-100 * flight->first_step) {
        return flight_stage(flight);
    }
    bool known = flight->decided && instance->result.outcome == OUTCOME_UNBOUNDED;
    if (!known && !growth_check_overflow(instance, burst) &&
        !heteroclinic_check_stalled(instance)) {
        verdict_unknown(instance, OUTCOME_FAILED, REASON_SINGULARITY);
    }
    return landing_finish(flight);
}

Stage trouble_resolve(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    if (burst->implicit && row_is_finite(flight, burst, BURST_STEPS)) {
        flight->stiff = false;
        flight->stiff_failures++;
        flight_mark(flight, burst, 0);
        instance->course.place.step = flight->first_step;
        return flight_stage(flight);
    }
    if (burst->stride > 1) {
        flight->stumbled = true;
        flight_mark(flight, burst, 0);
        return STAGE_FIXED_STATE;
    }
    bool creeps =
        *lane_at(burst->lane, LANE_TAKEN) > 0 && row_is_finite(flight, burst, BURST_STEPS);
    if (instance->course.detour != DETOUR_NONE && creeps) {
        return STAGE_STAY;
    }
    if (instance->course.detour != DETOUR_NONE) {
        classify_abandon_detour(instance, burst);
        return flight_stage(flight);
    }
    if (instance->solver->step > 0) {
        return end_fixed_steps(flight, burst);
    }
    if (!burst->holds_point && instance->routines->population_count) {
        flight_mark(flight, burst, 0);
        instance->course.place.step = burst_step(burst, 1) + 1e-20 * flight->first_step;
        return STAGE_POINT;
    }
    return resolve_on_path(flight, burst);
}
