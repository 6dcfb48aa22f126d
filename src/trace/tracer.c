#include "trace/tracer.h"

#include "base/memory.h"
#include "model/derivative.h"
#include "model/logarithmic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The reference is this much tighter than the tolerance, as far as doubles allow. */
static const double REFERENCE_FACTOR = 1e-4;
static const double TIGHTEST_TOLERANCE = 1e-15;

struct Tracer {
    const Problem *problem;
    const Method *method;
    Construction construction;
    March *march;
    Evaluable *outputs; /* these two only for a construction */
    Evaluable *defects;
    Evaluable *shown[2]; /* from the state, and from ln N */
    TraceRow row;
};

static void prepare_construction(Tracer *tracer, int output_count) {
    const Problem *problem = tracer->problem;
    const Construction *built = &tracer->construction;
    Graph *graph = problem->system->graph;
    int count = problem->count;
    Node *defects = memory_allocate(2 * (size_t)count, sizeof(Node));
    Node *rates = defects + count;
    derivative_along(graph, built->outputs, count, built->system.rates, NODE_ONE, defects);
    graph_substitute(graph, built->held, count, (Leaves){.variables = built->outputs}, rates);
    for (int i = 0; i < count; i++) {
        defects[i] = graph_subtract(graph, defects[i], rates[i]);
    }
    tracer->outputs = problem_evaluable(problem, built->outputs, output_count);
    tracer->defects = problem_evaluable(problem, defects, count);
    free(defects);
}

/* The shown expressions pose as the rates of further variables to get their ln N form, in which a
 * conserved quantity holds through the deepest trough. */
static void prepare_shown(Tracer *tracer, const Node *shown, int shown_count) {
    const Problem *problem = tracer->problem;
    System wider = problem->present;
    int count = problem->count;
    wider.variable_count += shown_count;
    Node *nodes = memory_allocate(3 * (size_t)wider.variable_count, sizeof(Node));
    wider.rates = nodes + wider.variable_count;
    wider.per_capita = wider.rates + wider.variable_count;
    for (int i = 0; i < wider.variable_count; i++) {
        bool population = i < count && system_is_population(&problem->present, i);
        wider.rates[i] = i < count ? NODE_ZERO : shown[i - count];
        wider.per_capita[i] = population ? NODE_ZERO : NODE_NONE;
    }
    logarithmic_rates(&wider, nodes);
    tracer->shown[0] = problem_evaluable(problem, shown, shown_count);
    tracer->shown[1] = problem_evaluable(problem, nodes + count, shown_count);
    free(nodes);
}

static bool holds_logarithm(const Tracer *tracer, int i) {
    return march_is_logarithmic(tracer->march) &&
           system_is_population(&tracer->problem->present, i);
}

static bool read_state(Tracer *tracer, Error *error) {
    const Problem *problem = tracer->problem;
    TraceRow *row = &tracer->row;
    const double *held = march_state(tracer->march);
    row->time = march_time(tracer->march);
    if (tracer->outputs) {
        evaluable_evaluate(tracer->outputs, row->time, held, row->state);
        held = row->state;
    }
    for (int i = 0; i < problem->count; i++) {
        bool logarithm = holds_logarithm(tracer, i);
        row->logarithms[i] = logarithm ? held[i] : log(fabs(held[i]));
        row->state[i] = logarithm ? copysign(exp(held[i]), problem->initial[i]) : held[i];
        if (!isfinite(row->state[i])) {
            return error_set(error, STATUS_FAILED, "%s overflows at t = %.6g; lower --end%s",
                             problem->model->variable_names[i], row->time,
                             tracer->method->series ? " or --terms" : "");
        }
    }
    return true;
}

static bool check_start(const Problem *problem, double *rates, Error *error) {
    Evaluable *evaluable = problem_evaluable(problem, problem->present.rates, problem->count);
    evaluable_evaluate(evaluable, 0, problem->initial, rates);
    evaluable_destroy(evaluable);
    for (int i = 0; i < problem->count; i++) {
        if (!isfinite(rates[i])) {
            return error_set(error, STATUS_FAILED,
                             "the equation of %s has no value at the start; look for a division by "
                             "zero, or a log or root of a number that is not positive",
                             problem->model->variable_names[i]);
        }
    }
    return true;
}

static bool start(Tracer *tracer, TraceSettings settings, int output_count, Error *error) {
    const Method *method = tracer->method;
    if (!check_start(tracer->problem, tracer->row.residuals, error)) {
        return false;
    }
    if (method->construct) {
        if (!method->construct(tracer->problem, &settings, &tracer->construction, error)) {
            return false;
        }
        prepare_construction(tracer, output_count);
    }
    if (method->reference) {
        settings.march.step = 0;
        settings.march.tolerance *= REFERENCE_FACTOR;
    }
    settings.march.tolerance = fmax(settings.march.tolerance, TIGHTEST_TOLERANCE);
    tracer->march =
        march_create(tracer->problem, method->construct ? &tracer->construction.system : NULL,
                     method->scheme, settings.march);
    prepare_shown(tracer, settings.shown, settings.shown_count);
    return read_state(tracer, error);
}

Tracer *tracer_create(const Problem *problem, const Method *method, TraceSettings settings,
                      Error *error) {
    int count = problem->count;
    int output_count = count * (1 + method_stage_count(method));
    double *outputs = memory_allocate(output_count, sizeof(double));
    Tracer *tracer = memory_allocate(1, sizeof *tracer);
    tracer->problem = problem;
    tracer->method = method;
    tracer->row = (TraceRow){
        .state = outputs,
        .stages = outputs + count,
        .logarithms = memory_allocate(count, sizeof(double)),
        .residuals = memory_allocate(count, sizeof(double)),
        .shown = memory_allocate(settings.shown_count, sizeof(double)),
    };
    if (!start(tracer, settings, output_count, error)) {
        tracer_destroy(tracer);
        return NULL;
    }
    return tracer;
}

void tracer_destroy(Tracer *tracer) {
    if (tracer) {
        march_destroy(tracer->march);
        evaluable_destroy(tracer->outputs);
        evaluable_destroy(tracer->defects);
        evaluable_destroy(tracer->shown[0]);
        evaluable_destroy(tracer->shown[1]);
        free(tracer->construction.system.rates);
        free(tracer->construction.system.initial);
        free(tracer->construction.outputs);
        free(tracer->row.state);
        free(tracer->row.logarithms);
        free(tracer->row.residuals);
        free(tracer->row.shown);
        free(tracer);
    }
}

bool tracer_step(Tracer *tracer, double limit, Error *error) {
    return march_step(tracer->march, limit, error) && read_state(tracer, error);
}

bool tracer_advance(Tracer *tracer, double time, Error *error) {
    while (march_time(tracer->march) < time) {
        if (!march_step(tracer->march, time, error)) {
            return false;
        }
    }
    return read_state(tracer, error);
}

bool tracer_complete_row(Tracer *tracer, Error *error) {
    TraceRow *row = &tracer->row;
    const double *held = march_state(tracer->march);
    bool logarithmic = march_is_logarithmic(tracer->march);
    evaluable_evaluate(tracer->shown[logarithmic], row->time, logarithmic ? held : row->state,
                       row->shown);
    if (tracer->defects) {
        evaluable_evaluate(tracer->defects, row->time, held, row->residuals);
    } else {
        march_defect(tracer->march, row->residuals);
    }
    for (int i = 0; i < tracer->problem->count; i++) {
        row->residuals[i] =
            fabs(row->residuals[i] * (holds_logarithm(tracer, i) ? row->state[i] : 1));
        if (!isfinite(row->residuals[i])) {
            return error_set(error, STATUS_FAILED,
                             "by t = %.6g the %s approximation has gone where the equation of %s "
                             "overflows or has no value; lower --end%s",
                             row->time, tracer->method->name,
                             tracer->problem->model->variable_names[i],
                             tracer->method->reference ? "" : " or --step");
        }
    }
    return true;
}

const TraceRow *tracer_row(const Tracer *tracer) {
    return &tracer->row;
}

void tracer_mark(Tracer *tracer) {
    march_mark(tracer->march);
}

bool tracer_revisit(Tracer *tracer, double time, Error *error) {
    march_return(tracer->march);
    return tracer_advance(tracer, time, error);
}
