#include "boundary/orbit/equation.h"

#include "base/compare.h"
#include "base/memory.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* A cycle is locked to the forcing if its period is this near to a whole number of laps. */
static const double locking_tolerance = 1e-3;

/* A variable that is zero on both attractors takes this share of its start as its scale. */
static const double start_share = 1e-2;

/* A parameter that is exactly zero can change the model, so the place moves this far from there. */
static const double zero_clearance = 1e-9;

static double *numbers(Equation *equation, int count) {
    return arena_allocate(&equation->arena, (size_t)count + 1, sizeof(double));
}

static void allocate(Equation *equation, int size) {
    Arena *arena = &equation->arena;
    equation->roles = arena_allocate(arena, (size_t)size, sizeof(Role));
    equation->unknowns = arena_allocate(arena, (size_t)size + 2, sizeof(int));
    equation->parameters = numbers(equation, equation->transect.sweep->model->parameter_count);
    Workspace *work = equation->workspace = arena_allocate(arena, 1, sizeof(Workspace));
    work->nearby_parameters = numbers(equation, equation->transect.sweep->model->parameter_count);
    double **vectors[] = {
        &equation->signs,    &equation->sizes,    &equation->scales,   &equation->initial,
        &equation->residual, &equation->growth,   &equation->velocity, &equation->minimum,
        &equation->maximum,  &work->point,        &work->rates,        &work->offsets,
        &work->shifted,      &work->signed_sizes, &work->normal,       &work->heading,
    };
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++) {
        *vectors[i] = numbers(equation, size + 2);
    }
    equation->jacobian = numbers(equation, (size + 2) * (size + 2));
    equation->stability = numbers(equation, size * size);
    work->matrix = numbers(equation, size * size);
    work->normals = numbers(equation, size * size);
}

static const FlowFacts *set_instance(Equation *equation, double place) {
    Workspace *work = equation->workspace;
    transect_instance(&equation->transect, place, equation->parameters, equation->initial);
    for (int i = 0; i < equation->size; i++) {
        work->signed_sizes[i] =
            equation->roles[i] == ROLE_HELD ? 0 : equation->signs[i] * equation->sizes[i];
    }
    work->facts = flow_set(equation->flow, equation->parameters, equation->initial,
                           work->signed_sizes, work->settled_time);
    if (equation->modes) {
        flow_hold_modes(equation->flow, equation->modes);
    }
    return work->facts;
}

static bool has_own_structure(const Equation *equation, const FlowFacts *facts) {
    return (facts->period > 0) == (equation->facts.period > 0) &&
           memcmp(facts->is_population, equation->facts.is_population, (size_t)facts->size) == 0;
}

double equation_move(Equation *equation, double place) {
    const FlowFacts *facts = set_instance(equation, place);
    if (!has_own_structure(equation, facts)) {
        facts = set_instance(equation, place + (place < 0.5 ? zero_clearance : -zero_clearance));
    }
    equation->workspace->forcing_period = facts->period;
    return equation->type == ORBIT_TIMED ? equation->time * facts->period : equation->time;
}

double equation_plain(const Equation *equation, int variable, double coordinate) {
    return equation->facts.is_population[variable] ? equation->signs[variable] * exp(coordinate)
                                                   : coordinate;
}

static void choose_sizes(Equation *equation, const LongRun *run, const LongRun *other) {
    for (int i = 0; i < equation->size; i++) {
        double state = run->variables[i].state;
        double start = equation->initial[i];
        equation->signs[i] = (state != 0 ? state : start) < 0 ? -1 : 1;
        double size = fmax(long_run_magnitude(run, i), long_run_magnitude(other, i));
        size = size > 0 ? size : start_share * fabs(start);
        equation->sizes[i] = size > 0 ? size : 1;
    }
}

static bool is_total(const Equation *equation, int variable) {
    const bool *totals = equation->transect.sweep->model->is_total;
    return totals && totals[variable];
}

/* A variable that starts at zero is held there if its rate is zero whenever all that are held are
 * zero. Each release can set others free. */
static void release_variables(Equation *equation, double time) {
    Workspace *work = equation->workspace;
    const bool *is_population = equation->facts.is_population;
    for (bool has_changed = true; has_changed;) {
        for (int i = 0; i < equation->size; i++) {
            double value =
                equation->roles[i] == ROLE_HELD
                    ? 0
                    : equation->signs[i] * equation->sizes[i] * (0.6 + 0.3 * sin(i + 1.0));
            work->point[i] = is_population[i] ? log(fabs(value)) : value;
        }
        flow_rates(equation->flow, time, work->point, work->rates, NULL);
        has_changed = false;
        for (int i = 0; i < equation->size; i++) {
            if (equation->roles[i] == ROLE_HELD && !is_population[i] && work->rates[i] != 0 &&
                !is_total(equation, i) && !work->facts->stays_lost[i]) {
                equation->roles[i] = ROLE_PRESENT;
                has_changed = true;
            }
        }
    }
}

static void choose_roles(Equation *equation, const LongRun *run) {
    for (int i = 0; i < equation->size; i++) {
        const LongRunVariable *variable = &run->variables[i];
        /* One that an event brought in has a rate of decline. */
        bool was_never_there = equation->initial[i] == 0 && !(variable->growth_rate < 0);
        if (is_total(equation, i) ||
            (!variable->survives &&
             (was_never_there || equation->workspace->facts->stays_lost[i]))) {
            equation->roles[i] = ROLE_HELD;
        } else if (!variable->survives && equation->facts.is_population[i]) {
            equation->roles[i] = ROLE_ABSENT;
        }
    }
    release_variables(equation, run->time);
}

static void choose_type(Equation *equation, const LongRun *run) {
    double forcing = equation->workspace->forcing_period;
    double laps = run->outcome == OUTCOME_CYCLE ? run->period / forcing : 1;
    equation->laps = round(laps);
    equation->time = run->time;
    if (forcing > 0 && fabs(laps - equation->laps) < locking_tolerance * equation->laps) {
        equation->type = ORBIT_TIMED;
        equation->time /= forcing;
    } else {
        equation->type = run->outcome == OUTCOME_CYCLE ? ORBIT_CYCLE : ORBIT_EQUILIBRIUM;
    }
}

static void choose_unknowns(Equation *equation, const LongRun *run, double *position) {
    int size = equation->size;
    for (int i = 0; i < size; i++) {
        const LongRunVariable *variable = &run->variables[i];
        bool is_present = equation->roles[i] == ROLE_PRESENT;
        double state = is_present && variable->survives ? variable->state : 0;
        position[i] = state;
        double turn = equation->workspace->facts->turns[i];
        equation->scales[i] = turn > 0 ? turn / M_PI : equation->sizes[i];
        if (equation->facts.is_population[i]) {
            position[i] = is_present ? log(fmax(fabs(state), DBL_MIN)) : -INFINITY;
            /* A deep trough's depth moves by many e-folds while the orbit hardly changes. */
            double depth = log(long_run_magnitude(run, i) / fmax(fabs(variable->minimum), DBL_MIN));
            equation->scales[i] = is_present ? fmax(1, depth) : 1;
        }
        if (is_present) {
            equation->unknowns[equation->present_count++] = i;
        }
    }
    equation->count = equation->present_count;
    position[size] = 0;
    if (equation->type == ORBIT_CYCLE) {
        equation->unknowns[equation->count++] = size;
        position[size] = log(run->period);
    }
    equation->unknowns[equation->count] = size + 1;
    equation->scales[size] = equation->scales[size + 1] = 1;
}

Equation *equation_create(Flow *flow, const Transect *transect, double place, const LongRun *run,
                          const LongRun *other, double *position) {
    Equation *equation = memory_allocate(1, sizeof *equation);
    *equation = (Equation){.flow = flow,
                           .transect = *transect,
                           .size = run->size,
                           .encounters = -1,
                           .laps_left = INFINITY};
    allocate(equation, run->size);
    equation->workspace->settled_time = run->time;
    transect_instance(transect, place, equation->parameters, equation->initial);
    choose_sizes(equation, run, other);
    /* No grid of round numbers has a zero at this place. */
    equation->facts = *set_instance(equation, M_SQRT1_2);
    equation->facts.is_population = arena_adopt(
        &equation->arena, memory_copy(equation->facts.is_population, (size_t)run->size, 1));
    equation_move(equation, place);
    choose_roles(equation, run);
    choose_type(equation, run);
    choose_unknowns(equation, run, position);
    position[run->size + 1] = place;
    if (equation->type == ORBIT_EQUILIBRIUM && equation->facts.mode_count > 0) {
        double *modes = numbers(equation, equation->facts.mode_count);
        flow_find_modes(flow, equation_move(equation, place), position, modes);
        equation->modes = modes;
    }
    return equation;
}

void equation_destroy(Equation *equation) {
    if (equation) {
        arena_release(&equation->arena);
    }
    free(equation);
}
