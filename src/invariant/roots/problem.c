#include "invariant/roots/problem.h"

#include "base/memory.h"
#include "base/scratch.h"
#include "model/graph/derivative.h"
#include "model/graph/switches.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A rate this far below the size of its terms is what rounding left of zero. */
static const double CANCELLED = 1e-12;

enum {
    TEST_TIMES = 8,
    SWITCHED_TEST_TIMES = 1024,
};

Evaluable *problem_evaluable(const Problem *problem, const Node *outputs, int count) {
    return evaluable_create(problem->system->graph, outputs, count, problem->parameters);
}

/* A smooth term shows itself at almost any time, but a season that is switched on may be short. */
int problem_test_time_count(const Problem *problem) {
    return problem->jumps_in_time ? SWITCHED_TEST_TIMES : (problem->forced ? TEST_TIMES : 1);
}

double problem_test_time(const Problem *problem, int index) {
    int round = index / TEST_TIMES;
    double stretch = 0.9 * (index % TEST_TIMES + fmod(round * M_SQRT2, 1));
    double time = problem->slow_time * exp(stretch - 1.1);
    return problem->model->is_map ? floor(time) : time;
}

void problem_normalise(const Problem *problem, double *state, const double *blur) {
    for (int i = 0; i < problem->count; i++) {
        double period = problem->periods[i];
        if (problem_is_total(problem, i) ||
            (period > 0 && blur && fabs(remainder(state[i], period)) <= blur[i])) {
            state[i] = 0;
        } else if (period > 0) {
            state[i] -= period * floor(state[i] / period);
        }
    }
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
        bool wave = term.operation == OPERATION_SIN || term.operation == OPERATION_COS ||
                    term.operation == OPERATION_FLOOR;
        problem->forced |= term.operation == OPERATION_TIME;
        problem->jumps_in_time |= operation_jumps(term.operation) && term.depends & DEPENDS_ON_TIME;
        if (wave && (term.depends & DEPENDS_ON_TIME)) {
            Node speed = NODE_ZERO;
            derivative_along(graph, term.operand, 1, NULL, NODE_ONE, &speed);
            double *frequency = sizes_at_start(problem, problem_evaluable(problem, &speed, 1), 1);
            *frequency *= term.operation == OPERATION_FLOOR ? 2 * M_PI : 1;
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
    double size =
        problem->periods[i] > 0 ? problem->periods[i] / (2 * M_PI) : fabs(problem->initial[i]);
    double pace = size == 0 ? 0 : rates[i] / size;
    for (int j = 0; jacobian && j < count; j++) {
        pace = fmax(pace, sqrt(jacobian[i * count + j]) * sqrt(jacobian[j * count + i]));
    }
    return isnormal(pace) ? pace : 0;
}

static void measure_scales(Problem *problem) {
    int count = problem->count;
    const Node *nodes = problem->present.rates;
    double *rates = sizes_at_start(problem, problem_evaluable(problem, nodes, count), count);
    double *jacobian = NULL;
    if (!problem_is_large_community(problem->model)) {
        Graph *graph = problem->system->graph;
        Evaluable *slopes = evaluable_create_jacobian(graph, nodes, count, problem->parameters);
        jacobian = sizes_at_start(problem, slopes, count * count);
    }
    double fastest = measure_forcing(problem);
    double slowest = problem->forcing_period > 0 ? 2 * M_PI / problem->forcing_period : INFINITY;
    double largest = 0;
    for (int i = 0; i < count; i++) {
        double pace = problem_is_total(problem, i) ? 0 : pace_of(problem, i, rates, jacobian);
        fastest = fmax(fastest, pace);
        slowest = pace > 0 ? fmin(slowest, pace) : slowest;
        largest = fmax(largest, fabs(problem->initial[i]));
    }
    problem->fast_time = fastest > 0 ? 1 / fastest : 1;
    problem->slow_time = fastest > 0 ? 1 / slowest : 1;
    if (problem->model->is_map) {
        problem->fast_time = 1;
        problem->slow_time = ceil(problem->slow_time);
    }
    for (int i = 0; i < count; i++) {
        const double choices[] = {problem->periods[i], fabs(problem->initial[i]),
                                  rates[i] * problem->slow_time, largest, 1};
        for (int choice = 0; !isnormal(problem->scales[i]); choice++) {
            problem->scales[i] = choices[choice];
        }
    }
    free(jacobian);
    free(rates);
}

static Node change_in_a_generation(const Problem *problem, Graph *graph, int i) {
    Node change = graph_subtract(graph, problem->model->equations[i], graph_variable(graph, i));
    if (problem->periods[i] == 0) {
        return change;
    }
    /* Whole turns bring a phase back. */
    Node half = graph_constant(graph, problem->periods[i] / 2);
    Node period = graph_constant(graph, problem->periods[i]);
    return graph_subtract(graph, switch_remainder(graph, graph_add(graph, change, half), period),
                          half);
}

static void create_system(Problem *problem) {
    const Model *model = problem->model;
    SCRATCH_OF(Node, rates, problem->count);
    Model flow = {.graph = graph_copy(model->graph),
                  .variable_count = problem->count,
                  .equations = rates,
                  .parameter_count = model->parameter_count};
    for (int i = 0; i < problem->count; i++) {
        if (model->phase_periods && model->phase_periods[i] != NODE_NONE) {
            Evaluable *period =
                evaluable_create(model->graph, &model->phase_periods[i], 1, problem->parameters);
            evaluable_evaluate(period, 0, problem->initial, &problem->periods[i]);
            evaluable_destroy(period);
            problem->periods[i] = isnormal(problem->periods[i]) ? fabs(problem->periods[i]) : 0;
        }
        rates[i] =
            model->is_map ? change_in_a_generation(problem, flow.graph, i) : model->equations[i];
    }
    problem->system = system_create(&flow, problem->parameters);
    graph_destroy(flow.graph);
    for (int i = 0; i < problem->count; i++) {
        if (problem_is_total(problem, i) || problem->periods[i] > 0) {
            problem->system->per_capita[i] = NODE_NONE;
        }
    }
}

Problem *problem_create(const Model *model, const double *parameters, const double *initial) {
    int count = model->variable_count;
    Problem *problem = memory_allocate(1, sizeof *problem);
    *problem = (Problem){
        .model = model,
        .count = count,
        .periods = memory_allocate(count, sizeof(double)),
        .parameters = memory_allocate(model->parameter_count + count, sizeof(double)),
        .initial = memory_copy(initial, count, sizeof(double)),
        .scales = memory_allocate(count, sizeof(double)),
    };
    memcpy(problem->parameters, parameters, model->parameter_count * sizeof(double));
    for (int i = 0; i < count; i++) {
        problem->parameters[model->parameter_count + i] = (initial[i] > 0) - (initial[i] < 0);
    }
    create_system(problem);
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
        free(problem->periods);
        free(problem);
    }
}
