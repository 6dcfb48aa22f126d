#include "dynamics/dynamics.h"

#include "model/evaluator/rounding.h"
#include "model/logarithmic.h"
#include "thresholds/common.h"

#include <math.h>
#include <string.h>

void dynamics_allocate(Dynamics *dynamics, const Kernel *kernel, Arena *arena) {
    const Routines *routines = kernel->routines;
    int count = routines->variable_count;
    *dynamics = (Dynamics){
        .kernel = kernel,
        .routines = routines,
        .count = count,
        .inputs = arena_numbers(arena, routines_plane_flags(routines) + routines->plane_count),
        .constants = arena_numbers(arena, routines->programs[ROUTINE_CONSTANTS]->output_count),
        .removal_rate = arena_numbers(arena, count),
        .peak = arena_numbers(arena, count),
        .has_turned = arena_allocate(arena, count, sizeof(bool)),
        .is_set_aside = arena_allocate(arena, count, sizeof(bool)),
        .changes_sign = arena_allocate(arena, count, sizeof(bool)),
    };
    dynamics->signs = dynamics->inputs + routines->parameter_count;
    conservation_allocate(&dynamics->laws, routines, arena);
}

static size_t input_count(const Routines *routines) {
    return (size_t)routines_plane_flags(routines) + routines->plane_count;
}

size_t dynamics_room(const Dynamics *dynamics) {
    return input_count(dynamics->routines) +
           dynamics->routines->programs[ROUTINE_CONSTANTS]->output_count;
}

Dynamics dynamics_within(double *room, const Dynamics *dynamics) {
    size_t inputs = input_count(dynamics->routines);
    Dynamics copy = *dynamics;
    copy.inputs = memcpy(room, dynamics->inputs, inputs * sizeof(double));
    copy.signs = copy.inputs + dynamics->routines->parameter_count;
    copy.constants = memcpy(room + inputs, dynamics->constants,
                            (dynamics_room(dynamics) - inputs) * sizeof(double));
    return copy;
}

void dynamics_begin(Dynamics *dynamics, const double *parameters, const double *initial) {
    memmove(dynamics->inputs, parameters, dynamics->routines->parameter_count * sizeof(double));
    for (int variable = 0; variable < dynamics->count; variable++) {
        double value = initial[variable];
        dynamics->signs[variable] = (value > 0) - (value < 0);
        dynamics->removal_rate[variable] = NAN;
        dynamics->peak[variable] = fabs(value);
        dynamics->changes_sign[variable] = dynamics->is_set_aside[variable] = false;
    }
    dynamics->has_set_aside = dynamics->needs_its_sums = false;
    conservation_begin(&dynamics->laws, dynamics->routines, dynamics->inputs, initial);
    dynamics_call(dynamics, ROUTINE_CONSTANTS, 0, NULL, dynamics->constants);
}

void dynamics_remove(Dynamics *dynamics, int variable, double growth_rate) {
    dynamics->signs[variable] = 0;
    dynamics->removal_rate[variable] = growth_rate;
    dynamics_call(dynamics, ROUTINE_CONSTANTS, 0, NULL, dynamics->constants);
}

void dynamics_set_aside(Dynamics *dynamics, const bool *is_marked, const double *point) {
    dynamics->has_set_aside = is_marked;
    dynamics->needs_its_sums = !is_marked;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (is_marked && is_marked[variable]) {
            dynamics->is_set_aside[variable] = true;
            dynamics->has_turned[variable] = false;
            dynamics->peak[variable] = 0;
            conservation_eliminate(&dynamics->laws, dynamics->count, variable);
        } else if (!is_marked && dynamics->is_set_aside[variable]) {
            dynamics->is_set_aside[variable] = false;
            dynamics->peak[variable] = fabs(point[variable]);
        }
    }
}

double dynamics_coordinate(const Dynamics *dynamics, int variable, double value) {
    if (!dynamics_is_population(dynamics, variable)) {
        return value;
    }
    return value == 0 ? LOGARITHM_OF_ZERO : log(fabs(value));
}

bool dynamics_divisor_is_faint(const Dynamics *dynamics, const double *point, int variable) {
    const int *groups = dynamics->routines->divisor_groups;
    if (!groups || groups[variable] < 0) {
        return false;
    }
    double size = 0;
    double peak = 0;
    for (int other = 0; other < dynamics->count; other++) {
        if (groups[other] == groups[variable]) {
            size = larger(size, fabs(dynamics_value(dynamics, other, point[other])));
            peak = larger(peak, dynamics->peak[other]);
        }
    }
    return size < exp(-FAINT_DEPTH) * peak;
}

void dynamics_interpret(const Dynamics *dynamics, Routine routine, double time, const double *state,
                        double *results) {
    const Program *program = dynamics->routines->programs[routine];
    SCRATCH(values, program->step_count);
    program_evaluate(program, routine < ROUTINE_CONSTANTS ? dynamics->constants : dynamics->inputs,
                     time, state, values, results);
}

void dynamics_terms(const Dynamics *dynamics, double time, const double *point, double *rates,
                    double *magnitudes) {
    const Program *program = dynamics->routines->programs[ROUTINE_POINT_TERMS];
    SCRATCH(values, program->step_count);
    SCRATCH(sizes, program->step_count);
    program_evaluate(program, dynamics->inputs, time, point, values, rates);
    rounding_magnitudes(program, values, sizes);
    for (int variable = 0; variable < dynamics->count; variable++) {
        magnitudes[variable] = sizes[program->outputs[variable]];
    }
}
