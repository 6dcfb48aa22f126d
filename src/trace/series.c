#include "trace/series.h"

#include "base/memory.h"
#include "model/taylor.h"
#include "trace/scheme.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Equations *equations;
    Evaluable *evaluable; /* takes the state, and then the unit of time */
    double *point;
    double *coefficients;
} Series;

static void *series_create(const Equations *equations) {
    int count = equations->count;
    int size = equations->terms * count;
    Graph *graph = equations->problem->system->graph;
    Node *nodes = memory_allocate(size, sizeof(Node));
    taylor_solution(graph, equations->nodes, count, equations->terms, graph_variable(graph, count),
                    nodes);
    Series series = {equations, problem_evaluable(equations->problem, nodes, size),
                     memory_allocate(count + 1, sizeof(double)),
                     memory_allocate(size, sizeof(double))};
    free(nodes);
    return memory_copy(&series, 1, sizeof series);
}

static void series_destroy(void *pointer) {
    Series *series = pointer;
    evaluable_destroy(series->evaluable);
    free(series->point);
    free(series->coefficients);
    free(series);
}

static void expand(Series *series, Stride stride) {
    int count = series->equations->count;
    memcpy(series->point, stride.state, count * sizeof(double));
    series->point[count] = stride.length;
    evaluable_evaluate(series->evaluable, stride.time, series->point, series->coefficients);
}

/* Leaves the step's end in `point`. With the step as the unit of time, that is the terms' sum. */
static void series_defect(void *pointer, Stride stride, double *defect) {
    Series *series = pointer;
    int count = series->equations->count;
    int terms = series->equations->terms;
    expand(series, stride);
    for (int i = 0; i < count; i++) {
        series->point[i] = 0;
        for (int degree = terms - 1; degree >= 0; degree--) {
            series->point[i] += series->coefficients[degree * count + i];
        }
    }
    evaluable_evaluate(series->equations->rates, stride.time + stride.length, series->point,
                       defect);
    for (int i = 0; i < count; i++) {
        double rise = 0;
        for (int degree = terms - 1; degree > 0; degree--) {
            rise += degree * series->coefficients[degree * count + i];
        }
        defect[i] = rise / stride.length - defect[i];
    }
}

/* The defect bounds the error, and unlike the last term it sees a corner within the step. */
static int series_step(void *pointer, Stride stride, double *next, double *error) {
    Series *series = pointer;
    series_defect(series, stride, error);
    for (int i = 0; i < series->equations->count; i++) {
        next[i] = series->point[i];
        error[i] *= stride.length;
    }
    return series->equations->terms;
}

const Scheme scheme_series = {series_create, series_destroy, series_step, series_defect, NULL, 1};

double *series_at_start(const Problem *problem, int terms, double unit, Error *error) {
    int count = problem->count;
    Equations equations = {problem, count, problem->present.rates, .terms = terms};
    Series *series = series_create(&equations);
    expand(series, (Stride){0, problem->initial, unit});
    int finite = 0;
    while (finite < terms * count && isfinite(series->coefficients[finite])) {
        finite++;
    }
    double *coefficients = NULL;
    if (finite == terms * count) {
        coefficients = memory_copy(series->coefficients, finite, sizeof(double));
    } else {
        error_set(error, STATUS_FAILED,
                  "the series of %s overflows or has no value at degree %d; use fewer --terms, or "
                  "a start at which the equations are smooth",
                  problem->model->variable_names[finite % count], finite / count);
    }
    series_destroy(series);
    return coefficients;
}
