#include "integrate/state/lane.h"

#include "dynamics/forcing.h"
#include "thresholds/periodic.h"
#include "thresholds/stepping.h"

#include <math.h>

void lane_load(Integrator *integrator, Segment *segment) {
    const Dynamics *dynamics = segment->dynamics = &integrator->dynamics;
    const Position *position = &integrator->position;
    Lane lane = segment->lane;
    for (int constant = 0; constant < lane.layout->constant_count; constant++) {
        *lane_at(lane, lane.layout->constants + constant) = dynamics->constants[constant];
    }
    for (int index = dynamics->count; index < lane.layout->dimension; index++) {
        *lane_at(lane, LANE_STATE + index) = position->has_tangent ? position->point[index] : 0;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!segment->holds_point) {
            integrator->state[variable] = integrator_value(integrator, variable);
        }
        *lane_at(lane, LANE_STATE + variable) =
            segment->holds_point ? position->point[variable] : integrator->state[variable];
        if (dynamics_is_population(dynamics, variable)) {
            *lane_at(lane, lane.layout->floor + variable) =
                segment->holds_point || !dynamics_has(dynamics, variable);
        }
    }
    *lane_at(lane, LANE_TIME) = position->time;
    *lane_at(lane, LANE_STEP) =
        integrator_has_fixed_step(integrator) ? integrator->stepping.solver->step : position->step;
    integrator->stepping.moved = integrator->has_state = false;
    integrator->mode = integrator->mode == MODE_LOGARITHMIC ? MODE_EXPLICIT : integrator->mode;
    lane_steer(integrator, segment);
}

void lane_set_tangent_floors(const Segment *segment) {
    const Dynamics *dynamics = segment->dynamics;
    Lane lane = segment->lane;
    double length = 1;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double part = *lane_at(lane, LANE_STATE + dynamics->count + variable);
        length = larger(length, fabs(part) / dynamics_scale(dynamics, variable));
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        *lane_at(lane, lane.layout->floor + dynamics->count + variable) =
            TANGENT_SLACK * length * dynamics_scale(dynamics, variable);
    }
}

/* A tight tolerance with an end time is for the state then. The cubics between the rows are read
 * only for evidence, which asks for tighter ones when it needs them. */
static double row_tolerance(const Stepping *stepping) {
    bool is_usual = stepping->tolerance == stepping->solver->tolerance &&
                    stepping->tolerance > 1.01 * TIGHTEST_TOLERANCE;
    double tolerance = is_usual && stepping->solver->end_time > 0
                           ? larger(stepping->tolerance, ROW_TOLERANCE)
                           : stepping->tolerance;
    return larger(tolerance, stepping->row_slack * smaller(tolerance, LOOSEST_WITH_SLACK));
}

void lane_steer(const Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    const Stepping *stepping = &integrator->stepping;
    Lane lane = segment->lane;
    double time = *lane_at(lane, LANE_TIME);
    double ceiling = smaller(integrator->step_ceiling, integrator->series.ceiling);
    ceiling = smaller(ceiling, larger(time / (segment->by_pair ? PAIR_STEPS_IN_AN_AGE : 1),
                                      EARLY_STEP_GROWTH * integrator->first_step));
    if (dynamics->forcing.kind != FORCING_NONE) {
        ceiling = smaller(ceiling, forcing_step_ceiling(dynamics, time, integrator->first_step));
    }
    *lane_at(lane, LANE_CEILING) = ceiling;
    *lane_at(lane, LANE_TOLERANCE) = stepping->tolerance;
    *lane_at(lane, LANE_ROW_TOLERANCE) =
        segment->by_series || segment->by_pair ? row_tolerance(stepping) : stepping->tolerance;
    *lane_at(lane, LANE_STOP) =
        smaller(stepping->on_trial ? INFINITY : integrator->stop, integrator->jumps.next_time);
    if (integrator->watch == WATCH_PAUSED) {
        *lane_at(lane, LANE_STOP) = integrator->watch_from;
    }
    *lane_at(lane, LANE_ALLOWANCE) = (double)(stepping->solver->max_steps - integrator->spent);
    if (!integrator_has_fixed_step(integrator)) {
        *lane_at(lane, LANE_STEP) = smaller(*lane_at(lane, LANE_STEP), ceiling);
    } else if (integrator->fixed.planned && !stepping->on_trial) {
        /* A sum of steps would drift from their multiple. */
        *lane_at(lane, LANE_TIME) = (double)stepping->steps * stepping->solver->step;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_is_population(dynamics, variable)) {
            *lane_at(lane, lane.layout->floor + variable) =
                larger(integrator->floor[variable], integrator->rounding_floor[variable]);
        }
    }
    if (segment->has_tangent) {
        lane_set_tangent_floors(segment);
    }
}
