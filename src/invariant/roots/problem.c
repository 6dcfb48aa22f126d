#include "invariant/roots/problem.h"

#include "base/memory.h"
#include "model/derivative.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A rate this far below the size of its terms is what rounding left of zero. */
static const double CANCELLED = 1e-12;

Evaluable *problem_evaluable(const Problem *problem, const Node *outputs, int count) {
    return evaluable_create(problem->system->graph, outputs, count, problem->parameters);
}

static void leave_out_absent(Problem *problem) {
    System *present = &problem->present;
    int count = problem->count;
    *present = *problem->system;
    present->rates = memory_copy(present->rates, count, sizeof(Node));
    present->per_capita = memory_copy(present->per_capita, count, sizeof(Node));
    Node *leaves = memory_allocate(count, sizeof(Node));
    for (int i = 0; i < count; i++) {
        bool absent = system_is_population(present, i) && problem->initial[i] == 0;
        leaves[i] = absent ? NODE_ZERO : NODE_NONE;
        if (absent) {
            present->rates[i] = NODE_ZERO;
            present->per_capita[i] = NODE_NONE;
        }
    }
    Leaves zeros = {.variables = leaves};
    graph_substitute(present->graph, present->rates, count, zeros, present->rates);
    for (int i = 0; i < count; i++) {
        if (system_is_population(present, i)) {
            graph_substitute(present->graph, &present->per_capita[i], 1, zeros,
                             &present->per_capita[i]);
        }
    }
    free(leaves);
}

/* Zero for whatever has no value at the start or has cancelled. Takes over the evaluable. */
static double *sizes_at_start(const Problem *problem, Evaluable *evaluable, int count) {
    double *sizes = memory_allocate(count, sizeof(double));
    double *magnitudes = memory_allocate(count, sizeof(double));
    evaluable_evaluate(evaluable, 0, problem->initial, sizes);
    evaluable_magnitudes(evaluable, magnitudes);
    for (int i = 0; i < count; i++) {
        sizes[i] = fabs(sizes[i]) > CANCELLED * magnitudes[i] ? fabs(sizes[i]) : 0;
    }
    free(magnitudes);
    evaluable_destroy(evaluable);
    return sizes;
}

/* Sets the longest period of the forcing, and returns its highest angular frequency or 0. */
static double measure_forcing(Problem *problem) {
    Graph *graph = problem->system->graph;
    NodeList list = graph_reach(graph, problem->system->rates, problem->count);
    double highest = 0;
    for (int place = 0; place < list.count; place++) {
        Term term = graph->terms[list.nodes[place]];
        bool wave = term.operation == OPERATION_SIN || term.operation == OPERATION_COS;
        problem->forced |= term.operation == OPERATION_TIME;
        if (wave && (term.depends & DEPENDS_ON_TIME)) {
            Node speed = NODE_ZERO;
            derivative_along(graph, term.operand, 1, NULL, NODE_ONE, &speed);
            double *frequency = sizes_at_start(problem, problem_evaluable(problem, &speed, 1), 1);
            if (*frequency > 0) {
                highest = fmax(highest, *frequency);
                problem->forcing_period = fmax(problem->forcing_period, 2 * M_PI / *frequency);
            }
            free(frequency);
        }
    }
    free(list.nodes);
    return highest;
}

/* How fast one variable moves: by its own rate, or through a loop with another. Each of these has
 * the units of 1/time alone. */
static double pace_of(const Problem *problem, int i, const double *rates, const double *jacobian) {
    int count = problem->count;
    double pace = problem->initial[i] == 0 ? 0 : rates[i] / fabs(problem->initial[i]);
    for (int j = 0; j < count; j++) {
        pace = fmax(pace, sqrt(jacobian[i * count + j]) * sqrt(jacobian[j * count + i]));
    }
    return isnormal(pace) ? pace : 0;
}

static void measure_scales(Problem *problem) {
    int count = problem->count;
    const Node *nodes = problem->present.rates;
    double *rates = sizes_at_start(problem, problem_evaluable(problem, nodes, count), count);
    Evaluable *slopes =
        evaluable_create_jacobian(problem->system->graph, nodes, count, problem->parameters);
    double *jacobian = sizes_at_start(problem, slopes, count * count);
    double fastest = measure_forcing(problem);
    double slowest = problem->forcing_period > 0 ? 2 * M_PI / problem->forcing_period : INFINITY;
    double largest = 0;
    for (int i = 0; i < count; i++) {
        double pace = pace_of(problem, i, rates, jacobian);
        fastest = fmax(fastest, pace);
        slowest = pace > 0 ? fmin(slowest, pace) : slowest;
        largest = fmax(largest, fabs(problem->initial[i]));
    }
    problem->fast_time = fastest > 0 ? 1 / fastest : 1;
    problem->slow_time = fastest > 0 ? 1 / slowest : 1;
    for (int i = 0; i < count; i++) {
        const double choices[] = {fabs(problem->initial[i]), rates[i] * problem->slow_time, largest,
                                  1};
        for (int choice = 0; !isnormal(problem->scales[i]); choice++) {
            problem->scales[i] = choices[choice];
        }
    }
    free(jacobian);
    free(rates);
}

Problem *problem_create(const Model *model, const double *parameters, const double *initial) {
    int count = model->variable_count;
    Problem *problem = memory_allocate(1, sizeof *problem);
    *problem = (Problem){
        .model = model,
        .count = count,
        .system = system_create(model, parameters),
        .parameters = memory_allocate(model->parameter_count + count, sizeof(double)),
        .initial = memory_copy(initial, count, sizeof(double)),
        .scales = memory_allocate(count, sizeof(double)),
    };
    memcpy(problem->parameters, parameters, model->parameter_count * sizeof(double));
    for (int i = 0; i < count; i++) {
        problem->parameters[model->parameter_count + i] = (initial[i] > 0) - (initial[i] < 0);
    }
    leave_out_absent(problem);
    measure_scales(problem);
    return problem;
}

void problem_destroy(Problem *problem) {
    if (problem) {
        system_destroy(problem->system);
        free(problem->present.rates);
        free(problem->present.per_capita);
        free(problem->parameters);
        free(problem->initial);
        free(problem->scales);
        free(problem);
    }
}
