#include "trace/method.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/graph/recursive.h"
#include "trace/stepping/series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Variable i of the system goes by the name of the model's i modulo their count. */
static void allocate(Construction *construction, const Problem *problem, int own_count,
                     int output_count, const Node *held) {
    Arena *arena = construction->arena;
    Model *model = construction->model = arena_allocate(arena, 1, sizeof *model);
    *model = (Model){.graph = problem->system->graph,
                     .variable_count = own_count,
                     .variable_names = arena_allocate(arena, own_count, sizeof(char *)),
                     .equations = arena_allocate(arena, own_count, sizeof(Node)),
                     .parameter_count = problem->model->parameter_count};
    for (int i = 0; i < own_count; i++) {
        model->variable_names[i] = problem->model->variable_names[i % problem->count];
    }
    construction->initial = arena_numbers(arena, own_count);
    construction->outputs = arena_allocate(arena, output_count, sizeof(Node));
    construction->held = held;
}

/* A polynomial in t. Its unit of time keeps the coefficients in range, and is a power of two so
 * that it changes no digit. */
static bool construct_series(const Problem *problem, const TraceSettings *settings,
                             Construction *construction, Error *error) {
    Graph *graph = problem->system->graph;
    int count = problem->count;
    double unit = ldexp(1, ilogb(problem->fast_time));
    double *coefficients = series_at_start(problem, settings->terms, unit, error);
    if (!coefficients) {
        return false;
    }
    allocate(construction, problem, 0, count, problem->present.rates);
    Node time = graph_scale(graph, 1 / unit, graph_time(graph));
    for (int i = 0; i < count; i++) {
        Node sum = NODE_ZERO;
        for (int degree = settings->terms - 1; degree >= 0; degree--) {
            Node coefficient = graph_constant(graph, coefficients[degree * count + i]);
            sum = graph_add(graph, graph_multiply(graph, sum, time), coefficient);
        }
        construction->outputs[i] = sum;
    }
    free(coefficients);
    return true;
}

static bool construct_recursive(const Problem *problem, const TraceSettings *settings,
                                Construction *construction, Error *error) {
    (void)settings;
    (void)error;
    Graph *graph = problem->system->graph;
    int count = problem->count;
    Node *nodes = memory_allocate(3 * (size_t)count, sizeof(Node));
    recursive_rates(graph, problem->present.rates, count, nodes);
    allocate(construction, problem, 2 * count, 4 * count, problem->present.rates);
    memcpy(construction->model->equations, nodes, 2 * sizeof(Node) * count);
    memcpy(construction->initial, problem->initial, count * sizeof(double));
    for (int i = 0; i < count; i++) {
        Node linear = graph_variable(graph, i);
        Node correction = graph_variable(graph, count + i);
        construction->outputs[i] = graph_subtract(graph, linear, correction);
        construction->outputs[count + i] = linear;
        construction->outputs[2 * count + i] = nodes[2 * count + i];
        construction->outputs[3 * count + i] = correction;
    }
    free(nodes);
    return true;
}

static bool construct_linear(const Problem *problem, const TraceSettings *settings,
                             Construction *construction, Error *error) {
    (void)error;
    Graph *graph = problem->system->graph;
    int count = problem->count;
    allocate(construction, problem, count, count, problem->system->rates);
    for (int i = 0; i < count; i++) {
        double offset = problem_difference(problem, i, problem->initial[i], settings->centre[i]);
        double centre =
            problem->periods[i] > 0 ? problem->initial[i] - offset : settings->centre[i];
        construction->outputs[i] =
            graph_add(graph, graph_constant(graph, centre), graph_variable(graph, i));
        construction->initial[i] = offset;
    }
    for (int i = 0; i < count; i++) {
        Node rate = NODE_ZERO;
        for (int j = 0; j < count; j++) {
            Node offset = graph_variable(graph, j);
            rate = graph_add(graph, rate,
                             graph_scale(graph, settings->jacobian[i * count + j], offset));
        }
        /* A total has no equilibrium, and adds up its own rate along the linear path. */
        if (problem_is_total(problem, i)) {
            graph_substitute(graph, &problem->system->rates[i], 1,
                             (Leaves){.variables = construction->outputs}, &rate);
        }
        construction->model->equations[i] = rate;
    }
    return true;
}

const Method trace_methods[] = {
    {.name = "gsl", .scheme = &scheme_gsl, .reference = true},
    {.name = "rk4"},
    {.name = "hpm", .scheme = &scheme_series, .series = true},
    {.name = "hpm-single",
     .scheme = &scheme_gsl,
     .construct = construct_series,
     .reference = true,
     .series = true,
     .opening = true},
    {.name = "recursive",
     .scheme = &scheme_gsl,
     .construct = construct_recursive,
     .stages = {"linear", "replenishment", "correction"},
     .reference = true,
     .opening = true},
    {.name = "linear",
     .scheme = &scheme_gsl,
     .construct = construct_linear,
     .reference = true,
     .centred = true},
    {.name = NULL},
};

const Method *method_find(const char *name, Error *error) {
    for (const Method *method = trace_methods; method->name; method++) {
        if (strcmp(method->name, name) == 0) {
            return method;
        }
    }
    Text names = {0};
    for (const Method *method = trace_methods; method->name; method++) {
        text_append(&names, "%s%s", names.length ? ", " : "", method->name);
    }
    error_set(error, STATUS_BAD_INPUT, "unknown method '%s'; the methods are %s", name,
              names.bytes);
    free(names.bytes);
    return NULL;
}

bool method_applies(const Method *method, const Model *model, Error *error) {
    if (model->is_map && method->scheme) {
        return error_set(error, STATUS_BAD_INPUT,
                         "the method %s is for differential equations; a model with `next` is "
                         "iterated exactly, so leave the method out",
                         method->name);
    }
    if (method->centred && problem_is_large_community(model)) {
        return error_set(
            error, STATUS_BAD_INPUT,
            "the method %s takes communities of up to %d variables; use rk4, hpm or gsl",
            method->name, PROBLEM_COMMUNITY_LIMIT);
    }
    bool jumps = model->event_count > 0 || model->thresholds || model->has_population_threshold;
    return !jumps || !method->construct ||
           error_set(error, STATUS_BAD_INPUT,
                     "the method %s is one formula for all time, so it cannot follow %s; use rk4, "
                     "hpm or gsl",
                     method->name, model->event_count ? "events" : "an extinction_threshold");
}

int method_stage_count(const Method *method) {
    int count = 0;
    while (method->stages[count]) {
        count++;
    }
    return count;
}
