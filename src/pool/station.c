#include "pool/station.h"

#include "base/memory.h"
#include "pool/cruise.h"
#include "pool/implicit.h"
#include "pool/review.h"

#include <stdlib.h>

struct Station {
    Stage stage;
    LaneBlock *block;
    Implicit *implicit; /* for STAGE_STIFF, which has one lane */
    int lane_count;
    Burst *bursts;    /* the view of each lane */
    Flight **flights; /* in each lane, or NULL */
    Flight *first_waiting;
    Flight *last_waiting;
    int load;
};

Station *station_create(const Kernel *kernel, Stage stage) {
    bool holds_point = stage == STAGE_POINT || stage == STAGE_FIXED_POINT || stage == STAGE_STIFF;
    bool fixed = stage == STAGE_FIXED_STATE || stage == STAGE_FIXED_POINT;
    Unit unit = holds_point ? UNIT_POINT_STEPPER
                            : (stage == STAGE_TANGENT ? UNIT_TANGENT_STEPPER : UNIT_STATE_STEPPER);
    Station *station = memory_allocate(1, sizeof *station);
    station->stage = stage;
    station->block = lane_block_create(kernel, unit, fixed);
    station->lane_count = stage == STAGE_STIFF ? 1 : station->block->lane_count;
    station->bursts = memory_allocate(station->lane_count, sizeof(Burst));
    station->flights = memory_allocate(station->lane_count, sizeof(void *));
    for (int index = 0; index < station->lane_count; index++) {
        station->bursts[index] =
            (Burst){lane_block_at(station->block, index), holds_point, unit != UNIT_STATE_STEPPER,
                    stage == STAGE_STIFF, stage == STAGE_STRIDE ? STRIDE_STEPS : 1};
    }
    if (stage == STAGE_STIFF) {
        station->implicit = implicit_create(kernel->routines->variable_count);
    }
    return station;
}

void station_destroy(Station *station) {
    if (station) {
        implicit_destroy(station->implicit);
        lane_block_destroy(station->block);
        free(station->flights);
        free(station->bursts);
        free(station);
    }
}

void station_admit(Station *station, Flight *flight) {
    flight->next = NULL;
    *(station->first_waiting ? &station->last_waiting->next : &station->first_waiting) = flight;
    station->last_waiting = flight;
    station->load++;
}

int station_load(const Station *station) {
    return station->load;
}

int station_lane_count(const Station *station) {
    return station->lane_count;
}

/* Returns the number of lanes up to the last that is busy. */
static int fill_lanes(Station *station) {
    int used = 0;
    for (int index = 0; index < station->lane_count; index++) {
        if (!station->flights[index] && station->first_waiting) {
            Flight *flight = station->flights[index] = station->first_waiting;
            station->first_waiting = flight->next;
            flight_load(flight, &station->bursts[index]);
            if (station->implicit) {
                implicit_begin(station->implicit, &flight->instance);
            } else if (station->stage == STAGE_CRUISE) {
                cruise_begin_leg(flight);
            }
        }
        if (station->flights[index]) {
            used = index + 1;
        } else {
            lane_idle(station->bursts[index].lane);
        }
    }
    return used;
}

static double step_lanes(Station *station, int used) {
    LaneBlock *block = station->block;
    const Stepper *stepper = block->stepper;
    block->lanes.busy_groups = (used + stepper->width - 1) / stepper->width;
    double cost = 2.0 * block->rates->step_count * block->lanes.busy_groups;
    double fixed_step = station->flights[used - 1]->instance.solver->step;
    if (station->stage == STAGE_CRUISE) {
        stepper->cruise(&block->lanes, fixed_step, CRUISE_STEPS);
        return cost * CRUISE_STEPS;
    }
    if (station->stage == STAGE_STRIDE) {
        stepper->stride(&block->lanes, fixed_step);
        return cost * (STRIDE_STEPS + 1) * BURST_STEPS;
    }
    if (station->implicit) {
        implicit_advance(station->implicit, station->bursts[0].lane);
        stepper->sum_up(&block->lanes);
        return 50 * cost * BURST_STEPS;
    }
    stepper->advance(&block->lanes);
    return 2 * cost * BURST_STEPS;
}

double station_run(Station *station, Dispatcher dispatcher) {
    int used = fill_lanes(station);
    double cost = step_lanes(station, used);
    for (int index = 0; index < used; index++) {
        Flight *flight = station->flights[index];
        if (!flight) {
            continue;
        }
        const Burst *burst = &station->bursts[index];
        Stage next = station->stage == STAGE_CRUISE ? cruise_review(flight, burst->lane)
                                                    : review_burst(flight, burst);
        if (next != STAGE_STAY) {
            station->flights[index] = NULL;
            station->load--;
            dispatcher.send(dispatcher.context, flight, next);
        }
    }
    return cost;
}
