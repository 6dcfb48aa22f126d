#include "classify/instance.h"

#include "classify/verdict.h"
#include "model/logarithmic.h"
#include "model/rounding.h"

#include <string.h>

void instance_allocate(Instance *instance, Workspace *workspace, const SolverSettings *solver,
                       Arena *arena) {
    const Routines *routines = workspace->kernel->routines;
    int count = routines->variable_count;
    *instance = (Instance){
        .workspace = workspace,
        .routines = routines,
        .solver = solver,
        .count = count,
        .inputs = arena_allocate(arena, routines->parameter_count + count, sizeof(double)),
        .constants = arena_allocate(arena, routines->programs[ROUTINE_CONSTANTS]->output_count,
                                    sizeof(double)),
        .peak = arena_allocate(arena, count, sizeof(double)),
        .changes_sign = arena_allocate(arena, count, sizeof(bool)),
    };
    instance->signs = instance->inputs + routines->parameter_count;
    verdict_allocate(&instance->result, count, arena);
    course_allocate(&instance->course, count, arena);
    approach_allocate(&instance->approach, count, arena);
    fading_allocate(&instance->fading, count, arena);
    growth_allocate(&instance->growth, count, arena);
    section_allocate(&instance->section, count, arena);
    returns_allocate(&instance->returns, count, arena);
    shooting_allocate(&instance->shooting, count, arena);
    heteroclinic_allocate(&instance->heteroclinic, count, arena);
    watch_allocate(&instance->watch, count, arena);
    torus_allocate(&instance->torus, count, arena);
}

double instance_coordinate(const Instance *instance, int variable, double value) {
    if (!instance_is_population(instance, variable)) {
        return value;
    }
    return value == 0 ? LOGARITHM_OF_ZERO : log(fabs(value));
}

void instance_begin(Instance *instance, const double *parameters, const double *initial) {
    memmove(instance->inputs, parameters, instance->routines->parameter_count * sizeof(double));
    for (int variable = 0; variable < instance->count; variable++) {
        double value = initial[variable];
        instance->signs[variable] = (value > 0) - (value < 0);
        instance->peak[variable] = fabs(value);
        instance->changes_sign[variable] = false;
        instance->course.place.point[variable] = instance_coordinate(instance, variable, value);
    }
    instance_call(instance, ROUTINE_CONSTANTS, 0, NULL, instance->constants);
    verdict_begin(instance);
    course_begin(instance);
}

void instance_retire(Instance *instance, int variable, double growth_rate) {
    instance->signs[variable] = 0;
    instance->course.place.point[variable] = LOGARITHM_OF_ZERO;
    instance->result.growth_rate[variable] = growth_rate;
    instance_call(instance, ROUTINE_CONSTANTS, 0, NULL, instance->constants);
}

void instance_rates_with_magnitudes(const Instance *instance, double time, const double *point,
                                    double *rates, double *magnitudes) {
    const Workspace *workspace = instance->workspace;
    const Program *program = instance->routines->programs[ROUTINE_POINT_TERMS];
    program_evaluate(program, instance->inputs, time, point, workspace->room, rates);
    rounding_magnitudes(program, workspace->room, workspace->magnitudes);
    for (int variable = 0; variable < instance->count; variable++) {
        magnitudes[variable] = workspace->magnitudes[program->outputs[variable]];
    }
}

/* With `of_values`, the Jacobian is that of the populations rather than of their logarithms. */
static int find_spectrum(const Instance *instance, double time, const double *point,
                         bool of_values) {
    Workspace *workspace = instance->workspace;
    int count = instance->count;
    instance_call(instance, ROUTINE_JACOBIAN, time, point, workspace->rates);
    int size = 0;
    double *cell = workspace->matrix;
    for (int row = 0; row < count; row++) {
        for (int column = 0; instance_has(instance, row) && column < count; column++) {
            if (instance_has(instance, column)) {
                *cell++ = workspace->rates[count + row * count + column] *
                          instance_scale(instance, column) / instance_scale(instance, row);
            }
        }
        size += instance_has(instance, row);
    }
    for (int row = 0, place = 0; of_values && row < count; place += instance_has(instance, row++)) {
        if (instance_has(instance, row) && instance_is_population(instance, row)) {
            workspace->matrix[place * size + place] += workspace->rates[row];
        }
    }
    bool found = linear_algebra_eigenvalues(workspace->algebra, workspace->matrix, size,
                                            workspace->eigenvalues);
    return found ? size : 0;
}

int instance_spectrum(const Instance *instance, double time, const double *point) {
    return find_spectrum(instance, time, point, false);
}

bool instance_conserves_sum(const Instance *instance, double time, const double *point) {
    const Eigenvalue *eigenvalues = instance->workspace->eigenvalues;
    int size =
        instance->routines->population_count ? find_spectrum(instance, time, point, true) : 0;
    double least = INFINITY;
    double greatest = 0;
    for (int row = 0; row < size; row++) {
        double modulus = fabs(eigenvalues[row].real) + fabs(eigenvalues[row].imaginary);
        least = smaller(least, modulus);
        greatest = larger(greatest, modulus);
    }
    return least <= 1e-12 * greatest;
}
