#include "integrate/state/integrator.h"

#include "dynamics/jumps/periods.h"
#include "model/logarithmic.h"
#include "thresholds/stepping.h"

#include <math.h>
#include <string.h>

void integrator_allocate(Integrator *integrator, const Kernel *kernel, Arena *arena) {
    size_t count = kernel->routines->variable_count;
    *integrator = (Integrator){
        .stepping.scale_exponents = arena_allocate(arena, count, sizeof(int)),
        .position.point = arena_numbers(arena, 2 * count),
        .left.point = arena_numbers(arena, 2 * count),
        .left_exponents = arena_allocate(arena, count, sizeof(int)),
        .fading = arena_allocate(arena, count, sizeof(Fading)),
        .state = arena_numbers(arena, count),
        .floor = arena_numbers(arena, count),
        .rounding_floor = arena_numbers(arena, count),
    };
    dynamics_allocate(&integrator->dynamics, kernel, arena);
    jump_state_allocate(&integrator->jumps, &integrator->dynamics, arena);
}

double integrator_value(const Integrator *integrator, int variable) {
    return integrator->has_state ? integrator->state[variable]
                                 : dynamics_value(&integrator->dynamics, variable,
                                                  integrator->position.point[variable]);
}

bool integrator_holds(const Integrator *integrator, int variable, double value) {
    double size = value * integrator->dynamics.signs[variable];
    double range = integrator_has_fixed_step(integrator) ? FIXED_STEP_RANGE : PLAIN_RANGE;
    return size > 1 / range && size < range;
}

static void mark_point(Integrator *integrator, const Segment *segment, int row) {
    Position *position = &integrator->position;
    int count = integrator->dynamics.count;
    position->time = segment_time(segment, row);
    position->step = *lane_at(segment->lane, LANE_STEP);
    if (row == segment->last) {
        segment_next_point(segment, position->point);
    } else {
        segment_point(segment, row, position->point);
    }
    /* The lane's own tangent is the record's last, renormalised. */
    for (int index = count; index < 2 * count; index++) {
        position->point[index] = !segment->has_tangent ? 0
                                 : row == segment->last
                                     ? *lane_at(segment->lane, LANE_STATE + index)
                                     : segment_held(segment, row, index);
    }
}

void integrator_mark(Integrator *integrator, const Segment *segment, int row) {
    mark_point(integrator, segment, row);
    integrator->has_state = !segment->holds_point;
    bool has_jumped = segment->jump && row == segment->last;
    for (int variable = 0; integrator->has_state && variable < integrator->dynamics.count;
         variable++) {
        integrator->state[variable] =
            has_jumped ? segment->jump->state[variable] : segment_held(segment, row, variable);
    }
}

static void swap_positions(Integrator *integrator) {
    Position held = integrator->position;
    integrator->position = integrator->left;
    integrator->left = held;
}

static void copy_exponents(const Integrator *integrator, int *copy, const int *exponents) {
    memcpy(copy, exponents, integrator->dynamics.count * sizeof(int));
}

static void set_tangent(Integrator *integrator, const double *tangent) {
    int count = integrator->dynamics.count;
    integrator->position.has_tangent = tangent != NULL;
    for (int variable = 0; variable < count; variable++) {
        integrator->position.point[count + variable] = tangent ? tangent[variable] : 0;
    }
}

void integrator_place(Integrator *integrator, double time, const double *point,
                      const double *tangent) {
    integrator->position.time = time;
    integrator->has_state = false;
    dynamics_copy(&integrator->dynamics, integrator->position.point, point);
    set_tangent(integrator, tangent);
    bool is_where_left = integrator->stepping.on_trial && time == integrator->left.time;
    jump_state_place(&integrator->jumps, &integrator->dynamics, time, point, is_where_left);
}

static void start_trial(Integrator *integrator, const Request *request, const Segment *segment) {
    Stepping *stepping = &integrator->stepping;
    if (!stepping->on_trial) {
        mark_point(integrator, segment, segment->last);
        swap_positions(integrator);
        copy_exponents(integrator, integrator->left_exponents, stepping->scale_exponents);
        jump_state_leave(&integrator->jumps, &integrator->dynamics);
    }
    stepping->on_trial = stepping->moved = true;
    jump_state_return(&integrator->jumps, &integrator->dynamics);
    copy_exponents(integrator, stepping->scale_exponents, integrator->left_exponents);
    integrator_place(integrator, request->time, request->point, request->tangent);
    integrator->position.step = request->step;
}

static void end_trial(Integrator *integrator) {
    swap_positions(integrator);
    copy_exponents(integrator, integrator->stepping.scale_exponents, integrator->left_exponents);
    jump_state_return(&integrator->jumps, &integrator->dynamics);
    integrator->has_state = integrator->stepping.on_trial = false;
    integrator->stepping.moved = true;
}

static void adopt_trial(Integrator *integrator, const Request *request) {
    Dynamics *dynamics = &integrator->dynamics;
    integrator->stepping.on_trial = false;
    integrator->tangent_scale = NULL;
    jump_state_adopt(&integrator->jumps, dynamics);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has(dynamics, variable)) {
            dynamics_include(dynamics, variable,
                             dynamics_value(dynamics, variable, request->low[variable]),
                             dynamics_value(dynamics, variable, request->high[variable]));
        }
    }
}

void integrator_return_to_path(Integrator *integrator, const Segment *segment) {
    if (integrator->stepping.on_trial) {
        end_trial(integrator);
    } else if (!integrator->stepping.moved) {
        integrator_mark(integrator, segment, segment->last);
    }
}

void integrator_restart(Integrator *integrator) {
    integrator->dynamics.forcing = periods_assess(&integrator->dynamics, integrator->position.time,
                                                  integrator->position.point);
    jump_state_schedule(&integrator->jumps, &integrator->dynamics, integrator->position.time);
    integrator->position.has_tangent = false;
    integrator->tangent_scale = NULL;
}

void integrator_end_watch(Integrator *integrator) {
    integrator->watch = WATCH_OVER;
    integrator->position.has_tangent = false;
}

void integrator_change_watch(Integrator *integrator, const Segment *segment, Watch watch) {
    integrator_return_to_path(integrator, segment);
    integrator->watch = watch;
    integrator->stepping.moved = true;
}

void integrator_remove(Integrator *integrator, int variable, double growth_rate) {
    dynamics_remove(&integrator->dynamics, variable, growth_rate);
    integrator->position.point[variable] = LOGARITHM_OF_ZERO;
}

static void restart_from(Integrator *integrator, const Request *request) {
    dynamics_copy(&integrator->dynamics, integrator->position.point, request->point);
    for (int variable = 0; request->removal_rates && variable < integrator->dynamics.count;
         variable++) {
        if (request->removal_rates[variable] < 0) {
            integrator_remove(integrator, variable, request->removal_rates[variable]);
        }
    }
    jump_state_place(&integrator->jumps, &integrator->dynamics, integrator->position.time,
                     integrator->position.point, true);
    integrator_restart(integrator);
}

void integrator_serve(Integrator *integrator, const Request *request, const Segment *segment) {
    if (request->tolerance > 0) {
        integrator->stepping.tolerance = request->tolerance;
    }
    if (request->row_slack > 0) {
        integrator->stepping.row_slack = request->row_slack;
    }
    if (request->step_ceiling > 0) {
        integrator->step_ceiling = request->step_ceiling;
    }
    if (request->move == MOVE_TANGENT || request->move == MOVE_RESTART) {
        mark_point(integrator, segment, segment->last);
        integrator->stepping.moved = true;
    }
    switch (request->move) {
    case MOVE_TRIAL:
        start_trial(integrator, request, segment);
        break;
    case MOVE_RESUME:
        end_trial(integrator);
        break;
    case MOVE_ADOPT:
        adopt_trial(integrator, request);
        break;
    case MOVE_TANGENT:
        set_tangent(integrator, request->tangent);
        integrator->tangent_scale = request->scale;
        break;
    case MOVE_ASIDE:
        integrator_return_to_path(integrator, segment);
        dynamics_set_aside(&integrator->dynamics, request->set_aside, integrator->position.point);
        integrator_restart(integrator);
        integrator->stepping.moved = true;
        break;
    case MOVE_RESTART:
        restart_from(integrator, request);
        break;
    case MOVE_NONE:
        break;
    }
}
