#include "pool/flight.h"

#include "pool/cruise.h"

/* The tangent needs fewer digits than the path. */
static const double tangent_slack = 100;

Flight *flight_create(Workspace *workspace, const SolverSettings *solver, Arena *arena) {
    int count = workspace->kernel->routines->variable_count;
    Flight *flight = arena_allocate(arena, 1, sizeof *flight);
    instance_allocate(&flight->instance, workspace, solver, arena);
    double **lists[] = {&flight->initial, &flight->state, &flight->floor, &flight->rounding_floor,
                        &flight->inquest.result.state};
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++) {
        *lists[list] = arena_allocate(arena, count, sizeof(double));
    }
    return flight;
}

double flight_value(const Flight *flight, int variable) {
    const Instance *instance = &flight->instance;
    return flight->has_state
               ? flight->state[variable]
               : instance_value(instance, variable, instance->course.place.point[variable]);
}

Stage flight_stage(const Flight *flight) {
    const Instance *instance = &flight->instance;
    if (flight->stiff) {
        return STAGE_STIFF;
    }
    bool has_tangent = instance->course.place.has_tangent;
    bool plain = !has_tangent ||
                 (instance->solver->step == 0 && source_has_tangent_stepper(instance->routines));
    for (int variable = 0; plain && !flight->derailed && variable < instance->count; variable++) {
        if (instance_is_population(instance, variable)) {
            /* N·g is undefined at N = 0 where g holds a ratio, a root or a logarithm. */
            plain = instance_has(instance, variable)
                        ? flight_holds(flight, variable, flight_value(flight, variable))
                        : !instance->routines->has_delicate_terms;
        }
    }
    if (instance->solver->step == 0) {
        return !plain ? STAGE_POINT : (has_tangent ? STAGE_TANGENT : STAGE_STATE);
    }
    return plain ? cruise_stage(flight) : STAGE_FIXED_POINT;
}

void flight_load(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    const Place *place = &instance->course.place;
    Lane lane = burst->lane;
    for (int constant = 0; constant < lane.layout->constant_count; constant++) {
        *lane_at(lane, lane.layout->constants + constant) = instance->constants[constant];
    }
    for (int index = instance->count; index < lane.layout->dimension; index++) {
        *lane_at(lane, LANE_STATE + index) = place->point[index];
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (!burst->holds_point) {
            flight->state[variable] = flight_value(flight, variable);
        }
        *lane_at(lane, LANE_STATE + variable) =
            burst->holds_point ? place->point[variable] : flight->state[variable];
        if (instance_is_population(instance, variable)) {
            *lane_at(lane, lane.layout->floor + variable) =
                burst->holds_point || !instance_has(instance, variable);
        }
    }
    *lane_at(lane, LANE_TIME) = place->time;
    *lane_at(lane, LANE_STEP) = instance->solver->step > 0 ? instance->solver->step : place->step;
    instance->course.moved = flight->has_state = false;
    section_change_lane(instance);
    flight_steer(flight, burst);
}

static void set_tangent_floors(const Instance *instance, Lane lane) {
    double length = 1;
    for (int variable = 0; variable < instance->count; variable++) {
        double part = *lane_at(lane, LANE_STATE + instance->count + variable);
        length = larger(length, fabs(part) / instance_scale(instance, variable));
    }
    for (int variable = 0; variable < instance->count; variable++) {
        *lane_at(lane, lane.layout->floor + instance->count + variable) =
            tangent_slack * length * instance_scale(instance, variable);
    }
}

void flight_steer(Flight *flight, const Burst *burst) {
    const Instance *instance = &flight->instance;
    const SolverSettings *solver = instance->solver;
    Lane lane = burst->lane;
    bool bound_for_end = solver->end_time > 0 && instance->course.detour == DETOUR_NONE;
    double ceiling = smaller(instance->course.ceiling, flight->series_ceiling);
    /* Time grows by a bounded factor in a burst, so that the checks see every stage of a decay. */
    ceiling = smaller(ceiling, larger(*lane_at(lane, LANE_TIME), 1e3 * flight->first_step));
    if (instance->forcing.kind != FORCING_NONE) {
        ceiling =
            smaller(ceiling, forcing_step_ceiling(&instance->forcing, *lane_at(lane, LANE_TIME),
                                                  flight->first_step));
    }
    *lane_at(lane, LANE_CEILING) = ceiling;
    *lane_at(lane, LANE_TOLERANCE) = instance->course.tolerance;
    *lane_at(lane, LANE_STOP) = bound_for_end ? solver->end_time : INFINITY;
    *lane_at(lane, LANE_ALLOWANCE) = (double)(solver->max_steps - flight->spent);
    if (solver->step == 0) {
        *lane_at(lane, LANE_STEP) = smaller(*lane_at(lane, LANE_STEP), ceiling);
    } else if (bound_for_end) {
        /* A sum of steps would drift from their multiple. */
        *lane_at(lane, LANE_TIME) = (double)instance->result.steps * solver->step;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_is_population(instance, variable)) {
            *lane_at(lane, lane.layout->floor + variable) =
                larger(flight->floor[variable], flight->rounding_floor[variable]);
        }
    }
    if (burst->has_tangent) {
        set_tangent_floors(instance, lane);
    }
}

void flight_mark(Flight *flight, const Burst *burst, int row) {
    Instance *instance = &flight->instance;
    course_mark(instance, burst, row);
    flight->has_state = !burst->holds_point;
    for (int variable = 0; flight->has_state && variable < instance->count; variable++) {
        flight->state[variable] = lane_value(burst->lane, row, variable);
    }
}
