#include "boundary/orbit/flow.h"

#include "base/memory.h"
#include "boundary/orbit/flow_state.h"
#include "dynamics/jumps/modes.h"
#include "dynamics/jumps/periods.h"
#include "model/logarithmic.h"

#include <stdlib.h>

/* Of the steps, unless the sweep asks for less. */
static const double step_tolerance = 1e-7;
static const double thrifty_loosening = 10;

/* A point is on a guard's bound if this share of its size would take it there. The first is for a
 * result's state, the second for Newton's. */
static const double on_guard_roughly = 1e-6;
static const double on_guard = 1e-11;

enum {
    MOST_STEPS = 300000
};

Flow *flow_create(const Engine *engine, bool is_thrifty) {
    Flow *flow = memory_allocate(1, sizeof *flow);
    const Sweep *sweep = engine->sweep;
    flow->engine = engine;
    flow->solver = (SolverSettings){
        .tolerance =
            fmin(step_tolerance, sweep->solver.tolerance) * (is_thrifty ? thrifty_loosening : 1),
        .max_steps =
            sweep->solver.max_steps / 8 > MOST_STEPS ? sweep->solver.max_steps / 8 : MOST_STEPS,
        .patience = 1,
        .method = sweep->solver.method == SOLVER_STIFF ? SOLVER_STIFF : SOLVER_AUTO,
    };
    flow->variants = arena_allocate(&flow->arena, (size_t)engine->variants.count, sizeof(Variant));
    flow->sizes = arena_numbers(&flow->arena, sweep->model->variable_count);
    flow->turns = arena_numbers(&flow->arena, sweep->model->variable_count);
    flow->stays_lost =
        arena_allocate(&flow->arena, (size_t)sweep->model->variable_count, sizeof(bool));
    return flow;
}

void flow_destroy(Flow *flow) {
    if (flow) {
        for (int k = 0; k < flow->engine->variants.count; k++) {
            path_destroy(flow->variants[k].path);
        }
        arena_release(&flow->arena);
    }
    free(flow);
}

static const Guard *guard_at(const Dynamics *dynamics, int guard) {
    return &dynamics->routines->jumps->guards[guard];
}

static int guard_count(const Dynamics *dynamics) {
    return dynamics->routines->jumps ? dynamics->routines->jumps->guard_count : 0;
}

static void resolve_modes(Dynamics *dynamics, double time, const double *point) {
    if (guard_count(dynamics) > 0) {
        SCRATCH_GUARDS(kept, dynamics);
        for (int guard = 0; guard < guard_count(dynamics); guard++) {
            kept[guard] = NAN;
        }
        modes_resolve(dynamics, time, point, kept, false);
    }
}

static void read_guards(Flow *flow, const Dynamics *dynamics) {
    flow->facts.has_jumps = dynamics->routines->jumps && dynamics->routines->jumps->event_count > 0;
    for (int guard = 0; guard < guard_count(dynamics); guard++) {
        int variable = guard_at(dynamics, guard)->variable;
        double limit = modes_limits(dynamics)[guard];
        bool is_phase = guard_at(dynamics, guard)->kind == GUARD_PHASE;
        flow->facts.has_jumps |= !is_phase;
        flow->facts.has_switches |= !is_phase && !guard_at(dynamics, guard)->is_timed;
        if (is_phase) {
            flow->turns[variable] = fabs(limit);
        } else if (guard_at(dynamics, guard)->kind == GUARD_THRESHOLD) {
            flow->stays_lost[variable] = limit > 0 || !dynamics_is_population(dynamics, variable);
        }
    }
}

const FlowFacts *flow_set(Flow *flow, const double *parameters, const double *initial,
                          const double *sizes, double time) {
    int number = variants_choose(&flow->engine->variants, parameters);
    flow->variant = &flow->variants[number];
    Dynamics *dynamics = &flow->variant->dynamics;
    Dynamics *start = &flow->variant->start;
    if (!dynamics->kernel) {
        dynamics_allocate(dynamics, flow->engine->variants.kernels[number], &flow->arena);
        dynamics_allocate(start, dynamics->kernel, &flow->arena);
    }
    conservation_begin(&start->laws, start->routines,
                       memcpy(start->inputs, parameters,
                              (size_t)start->routines->parameter_count * sizeof(double)),
                       initial);
    dynamics_begin(dynamics, parameters, dynamics_copy(dynamics, flow->sizes, sizes));
    SCRATCH(point, dynamics->count);
    for (int i = 0; i < dynamics->count; i++) {
        point[i] = dynamics_coordinate(dynamics, i, sizes[i]);
    }
    if (dynamics->routines->jumps) {
        modes_begin(dynamics, sizes);
        resolve_modes(dynamics, time, point);
    }
    flow->holds_modes = false;
    Forcing forcing = periods_assess(dynamics, time, point);
    bool is_map = dynamics->routines->is_map;
    dynamics->forcing = forcing;
    flow->facts = (FlowFacts){
        .size = dynamics->count,
        .is_population = dynamics->routines->is_population,
        .period = forcing.kind == FORCING_PERIODIC ? forcing.period : is_map,
        .is_map = is_map,
        .mode_count = 2 * guard_count(dynamics),
        .stays_lost = flow->stays_lost,
        .turns = flow->turns,
        .is_aperiodic = forcing.kind != FORCING_PERIODIC && forcing.kind != FORCING_NONE,
        .has_switches = dynamics->routines->has_kinks,
        .law_count = start->laws.count,
        .laws = start->laws.weights,
    };
    read_guards(flow, dynamics);
    return &flow->facts;
}

bool flow_begin_path(Flow *flow) {
    Variant *variant = flow->variant;
    if (!variant->path) {
        variant->path =
            path_create(variant->dynamics.kernel, flow->facts.size + 1, (OwnStepper){0});
    }
    return path_begin(variant->path, &flow->solver, variant->dynamics.inputs, flow->sizes);
}

static double *make_finite(const Flow *flow, const double *point, double *finite) {
    for (int i = 0; i < flow->facts.size; i++) {
        finite[i] = point[i] == -INFINITY ? LOGARITHM_OF_ZERO : point[i];
    }
    return finite;
}

void flow_rates(Flow *flow, double time, const double *point, double *rates, double *jacobian) {
    Dynamics *dynamics = &flow->variant->dynamics;
    size_t size = (size_t)dynamics->count;
    SCRATCH(finite, size);
    make_finite(flow, point, finite);
    if (!flow->holds_modes) {
        resolve_modes(dynamics, time, finite);
    }
    if (!jacobian) {
        dynamics_rates(dynamics, time, finite, rates);
        return;
    }
    SCRATCH(results, dynamics_jacobian_size(dynamics));
    memcpy(jacobian, dynamics_jacobian(dynamics, time, finite, results),
           size * size * sizeof(double));
    dynamics_copy(dynamics, rates, results);
}

/* Whether each guard is within its corridor, when that is widened by `slack` shares of the sizes.
 */
static bool is_within_corridors(const Flow *flow, double time, const double *point, double slack) {
    const Dynamics *dynamics = &flow->variant->dynamics;
    SCRATCH(change, dynamics->count);
    for (int i = 0; i < dynamics->count; i++) {
        change[i] = dynamics_scale(dynamics, i) * (1 + 0.5 * sin(i + 1.0));
    }
    SCRATCH_GUARDS(values, dynamics);
    modes_guards(dynamics, time, point, change, 0, values);
    bool is_within = true;
    for (int guard = 0; guard < guard_count(dynamics); guard++) {
        Corridor corridor = modes_corridor(dynamics, guard);
        double value = values[corridor.place];
        double room = slack * fabs(values[corridor.place + GUARD_SLOPE * guard_count(dynamics)]);
        is_within &= guard_at(dynamics, guard)->is_timed ||
                     guard_at(dynamics, guard)->kind == GUARD_PHASE ||
                     !(value < corridor.low - room || value > corridor.high + room);
    }
    return is_within;
}

void flow_find_modes(Flow *flow, double time, const double *point, double *modes) {
    Dynamics *dynamics = &flow->variant->dynamics;
    SCRATCH(finite, dynamics->count);
    resolve_modes(dynamics, time, make_finite(flow, point, finite));
    const Dynamics *found = dynamics;
    if (!is_within_corridors(flow, time, finite, -on_guard_roughly) && flow_begin_path(flow)) {
        const Integrator *lane = path_lane(flow->variant->path, 0);
        path_place(flow->variant->path, time, finite, NULL, 0);
        path_advance(flow->variant->path, time + lane->time_scale, (PathViewer){0});
        found = &lane->dynamics;
    }
    memcpy(modes, modes_of(found), (size_t)flow->facts.mode_count * sizeof(double));
}

void flow_hold_modes(Flow *flow, const double *modes) {
    Dynamics *dynamics = &flow->variant->dynamics;
    memcpy(modes_of(dynamics), modes, (size_t)flow->facts.mode_count * sizeof(double));
    modes_update(dynamics);
    flow->holds_modes = true;
}

bool flow_modes_fit(Flow *flow, double time, const double *point) {
    SCRATCH(finite, flow->facts.size);
    return is_within_corridors(flow, time, make_finite(flow, point, finite), on_guard);
}
