#include "trace/tracer.h"

#include "base/memory.h"
#include "model/graph/derivative.h"
#include "model/logarithmic.h"
#include "thresholds/stepping.h"
#include "trace/trajectory.h"

#include <stdlib.h>

/* The reference is this much tighter than the tolerance, as far as doubles allow. */
static const double REFERENCE_FACTOR = 1e-4;
static const double TIGHTEST_TOLERANCE = 1e-15;

struct Tracer {
    const Problem *problem;
    const Method *method;
    Arena arena;
    Trajectory *trajectory; /* NULL for an approximation that is a formula in t */
    double *own;            /* the variables of a construction's system, and their logarithms */
    int own_count;
    Evaluable *outputs; /* these two only for a construction */
    Evaluable *defects;
    Evaluable *shown[2]; /* from the state, and from ln N */
    double *inputs;      /* of those: the parameters, then the sign of each variable */
    TraceRow row;
};

static void prepare_construction(Tracer *tracer, const Construction *built) {
    const Problem *problem = tracer->problem;
    Graph *graph = problem->system->graph;
    int count = problem->count;
    SCRATCH_OF(Node, defects, count);
    SCRATCH_OF(Node, rates, count);
    derivative_along(graph, built->outputs, count, built->model->equations, NODE_ONE, defects);
    graph_substitute(graph, built->held, count, (Leaves){.variables = built->outputs}, rates);
    for (int i = 0; i < count; i++) {
        defects[i] = graph_subtract(graph, defects[i], rates[i]);
    }
    tracer->outputs = problem_evaluable(problem, built->outputs,
                                        count * (1 + method_stage_count(tracer->method)));
    tracer->defects = problem_evaluable(problem, defects, count);
    tracer->own_count = built->model->variable_count;
    tracer->own = arena_numbers(&tracer->arena, 2 * (size_t)tracer->own_count);
}

/* The shown expressions pose as the rates of further variables to get their ln N form, in which a
 * conserved quantity holds through the deepest trough. */
static void prepare_shown(Tracer *tracer, const Node *shown, int shown_count) {
    const Problem *problem = tracer->problem;
    System wider = *problem->system;
    int count = problem->count;
    wider.variable_count += shown_count;
    SCRATCH_OF(Node, nodes, 3 * wider.variable_count);
    wider.rates = nodes + wider.variable_count;
    wider.per_capita = wider.rates + wider.variable_count;
    for (int i = 0; i < wider.variable_count; i++) {
        bool population = i < count && system_is_population(problem->system, i);
        wider.rates[i] = i < count ? NODE_ZERO : shown[i - count];
        wider.per_capita[i] = population ? NODE_ZERO : NODE_NONE;
    }
    logarithmic_rates(&wider, nodes);
    tracer->inputs = arena_numbers(&tracer->arena, wider.parameter_count + count);
    memcpy(tracer->inputs, problem->parameters, wider.parameter_count * sizeof(double));
    tracer->shown[0] = evaluable_create(wider.graph, shown, shown_count, tracer->inputs);
    tracer->shown[1] = evaluable_create(wider.graph, nodes + count, shown_count, tracer->inputs);
}

static void evaluate_shown(Tracer *tracer) {
    const System *system = tracer->problem->system;
    TraceRow *row = &tracer->row;
    SCRATCH(point, system->variable_count);
    bool deep = false;
    for (int i = 0; i < system->variable_count; i++) {
        bool absent = row->logarithms[i] == -INFINITY;
        tracer->inputs[system->parameter_count + i] = absent ? 0 : copysign(1, row->state[i]);
        point[i] = row->state[i];
        if (system_is_population(system, i)) {
            point[i] = absent ? LOGARITHM_OF_ZERO : row->logarithms[i];
            deep |= !absent && fabs(row->state[i]) < 1 / PLAIN_RANGE;
        }
    }
    evaluable_evaluate(tracer->shown[deep], row->time, deep ? point : row->state, row->shown);
}

static SolverSettings solver_for(const Method *method, const TraceSettings *settings) {
    SolverSettings solver = settings->solver;
    if (method->reference) {
        solver.step = 0;
        solver.tolerance *= REFERENCE_FACTOR;
    }
    solver.tolerance = fmax(solver.tolerance, TIGHTEST_TOLERANCE);
    /* Fixed steps are asked for by number, and so are those that are cut short to land on a row. */
    solver.max_steps = solver.step > 0 ? INT64_MAX : solver.max_steps + settings->stop_count;
    return solver;
}

static bool start(Tracer *tracer, const TraceSettings *settings, Error *error) {
    const Problem *problem = tracer->problem;
    const Method *method = tracer->method;
    TrajectorySettings followed = {problem->model, problem->parameters, problem->initial,
                                   solver_for(method, settings), .terms = settings->terms};
    followed.scheme = method->scheme || followed.solver.step == 0 ? method->scheme : &scheme_rk4;
    followed.needs_defect = settings->needs_residuals && !method->construct;
    prepare_shown(tracer, settings->shown, settings->shown_count);
    if (method->construct) {
        Construction built = {.arena = &tracer->arena};
        if (!method->construct(problem, settings, &built, error)) {
            return false;
        }
        prepare_construction(tracer, &built);
        followed.model = built.model;
        followed.initial = built.initial;
    }
    if (followed.model->variable_count > 0) {
        tracer->trajectory = trajectory_create(followed, error);
    }
    return (tracer->trajectory || followed.model->variable_count == 0) &&
           tracer_advance(tracer, 0, error);
}

Tracer *tracer_create(const Problem *problem, const Method *method, TraceSettings settings,
                      Error *error) {
    size_t count = problem->count;
    Tracer *tracer = memory_allocate(1, sizeof *tracer);
    Arena *arena = &tracer->arena;
    double *outputs = arena_numbers(arena, count * (1 + method_stage_count(method)));
    tracer->problem = problem;
    tracer->method = method;
    tracer->row = (TraceRow){
        .state = outputs,
        .stages = outputs + count,
        .logarithms = arena_numbers(arena, count),
        .residuals = arena_numbers(arena, count),
        .shown = arena_numbers(arena, settings.shown_count),
    };
    if (!start(tracer, &settings, error)) {
        tracer_destroy(tracer);
        return NULL;
    }
    return tracer;
}

void tracer_destroy(Tracer *tracer) {
    if (tracer) {
        trajectory_destroy(tracer->trajectory);
        evaluable_destroy(tracer->outputs);
        evaluable_destroy(tracer->defects);
        evaluable_destroy(tracer->shown[0]);
        evaluable_destroy(tracer->shown[1]);
        arena_release(&tracer->arena);
        free(tracer);
    }
}

static const Integrator *integrator_of(const Tracer *tracer) {
    return path_lane(trajectory_path(tracer->trajectory), 0);
}

bool tracer_advance(Tracer *tracer, double time, Error *error) {
    TraceRow *row = &tracer->row;
    bool arrived = true;
    if (tracer->trajectory) {
        arrived = trajectory_advance(tracer->trajectory, time, error);
        trajectory_read(tracer->trajectory, tracer->outputs ? tracer->own : row->state,
                        tracer->outputs ? tracer->own + tracer->own_count : row->logarithms);
        row->was_stiff = integrator_of(tracer)->stepping.was_stiff;
    }
    row->time = arrived ? time : integrator_of(tracer)->position.time;
    if (tracer->outputs) {
        evaluable_evaluate(tracer->outputs, row->time, tracer->own, row->state);
    }
    for (int i = 0; arrived && i < tracer->problem->count; i++) {
        row->logarithms[i] = tracer->outputs ? log(fabs(row->state[i])) : row->logarithms[i];
        if (!isfinite(row->state[i])) {
            return error_set(error, STATUS_FAILED, "%s overflows at t = %.6g; lower --end%s",
                             tracer->problem->model->variable_names[i], row->time,
                             tracer->method->series ? " or --terms" : "");
        }
    }
    return arrived;
}

double tracer_stride(const Tracer *tracer) {
    return tracer->trajectory ? integrator_of(tracer)->position.step : INFINITY;
}

bool tracer_complete_row(Tracer *tracer, Error *error) {
    TraceRow *row = &tracer->row;
    evaluate_shown(tracer);
    if (tracer->defects) {
        evaluable_evaluate(tracer->defects, row->time, tracer->own, row->residuals);
    }
    const double *defect = tracer->defects ? row->residuals : trajectory_defect(tracer->trajectory);
    for (int i = 0; i < tracer->problem->count; i++) {
        row->residuals[i] = fabs(defect[i]);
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

const double *tracer_peaks(const Tracer *tracer) {
    return integrator_of(tracer)->dynamics.peak;
}

void tracer_mark(Tracer *tracer) {
    if (tracer->trajectory) {
        path_mark(trajectory_path(tracer->trajectory));
    }
}

bool tracer_revisit(Tracer *tracer, double time, Error *error) {
    if (tracer->trajectory) {
        path_return(trajectory_path(tracer->trajectory));
    }
    return tracer_advance(tracer, time, error);
}
