#include "trace/stepping/series.h"

#include "base/memory.h"
#include "kernel/jumps/sliding.h"
#include "model/graph/taylor.h"
#include "model/logarithmic.h"
#include "trace/stepping/scheme.h"

#include <stdlib.h>

typedef struct {
    Frozen frozen; /* as the kernel's rates are, so that the series follows the same modes */
    int terms;
    Evaluable *expansions[2]; /* of a state and of a point, made when first needed */
} Series;

/* It takes the variables, and then the unit of time. */
static Evaluable *expansion_create(const System *system, const Node *rates, int terms,
                                   const double *parameters) {
    int count = system->variable_count;
    SCRATCH_OF(Node, nodes, terms * count);
    taylor_solution(system->graph, rates, count, terms, graph_variable(system->graph, count),
                    nodes);
    return evaluable_create(system->graph, nodes, terms * count, parameters);
}

static void expand(Evaluable *expansion, int count, double time, const double *start, double unit,
                   double *coefficients) {
    SCRATCH(start_and_unit, count + 1);
    memcpy(start_and_unit, start, count * sizeof(double));
    start_and_unit[count] = unit;
    evaluable_evaluate(expansion, time, start_and_unit, coefficients);
}

static Evaluable *expansion_for(Series *series, Step step) {
    const System *system = &series->frozen.system;
    Evaluable **expansion = &series->expansions[step.holds_point];
    if (!*expansion) {
        SCRATCH_OF(Node, rates, system->variable_count);
        if (step.holds_point) {
            logarithmic_rates(system, rates);
            for (int i = 0; i < system->variable_count; i++) {
                Node sign = graph_parameter(system->graph, system->parameter_count + i);
                Node absence = graph_scale(system->graph, -1, graph_absolute(system->graph, sign));
                rates[i] = system_is_population(system, i)
                               ? graph_select(system->graph, absence, NODE_ZERO, rates[i])
                               : rates[i];
            }
        }
        *expansion = expansion_create(system, step.holds_point ? rates : system->rates,
                                      series->terms, step.dynamics->inputs);
    }
    return *expansion;
}

static void *series_create(const System *system, int terms) {
    Series series = {frozen_create(system), .terms = terms};
    if (series.frozen.guard_count) {
        sliding_include(&series.frozen);
    }
    return memory_copy(&series, 1, sizeof series);
}

static void series_destroy(void *pointer) {
    Series *series = pointer;
    evaluable_destroy(series->expansions[0]);
    evaluable_destroy(series->expansions[1]);
    frozen_release(&series->frozen);
    free(series);
}

/* With the step as the unit of time, the change is the sum of the terms. The defect bounds the
 * error, and unlike the last term it sees a corner within the step. */
static int series_step(void *pointer, Step step, double *change, double *error) {
    Series *series = pointer;
    int count = step.dynamics->count;
    SCRATCH(coefficients, series->terms * count);
    SCRATCH(rates, count);
    expand(expansion_for(series, step), count, step.time, step.start, step.length, coefficients);
    for (int i = 0; i < count; i++) {
        change[i] = error[i] = 0;
        for (int degree = series->terms - 1; degree > 0; degree--) {
            change[i] += coefficients[degree * count + i];
            error[i] += degree * coefficients[degree * count + i];
        }
    }
    step_rates(&step, step.time + step.length, change, rates);
    for (int i = 0; i < count; i++) {
        error[i] -= step.length * rates[i];
    }
    return series->terms;
}

const Scheme scheme_series = {series_create, series_destroy, series_step, 0};

double *series_at_start(const Problem *problem, int terms, double unit, Error *error) {
    int count = problem->count;
    double *coefficients = memory_allocate((size_t)terms * count, sizeof(double));
    Evaluable *expansion =
        expansion_create(problem->system, problem->present.rates, terms, problem->parameters);
    expand(expansion, count, 0, problem->initial, unit, coefficients);
    evaluable_destroy(expansion);
    for (int place = 0; place < terms * count; place++) {
        if (!isfinite(coefficients[place])) {
            error_set(error, STATUS_FAILED,
                      "the series of %s overflows or has no value at degree %d; use fewer --terms, "
                      "or a start at which the equations are smooth",
                      problem->model->variable_names[place % count], place / count);
            free(coefficients);
            return NULL;
        }
    }
    return coefficients;
}
