#include "trace/scheme.h"

#include "base/memory.h"
#include "model/derivative.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The share of a step, at its end, over which the defect is measured. */
static const double DEFECT_WINDOW = 1.0 / 128;

typedef struct {
    const Equations *equations;
    gsl_odeiv2_step *stepper;
    Evaluable *jacobian; /* this and the next only for the implicit method */
    Evaluable *drift;    /* ∂f/∂t */
    double *room;
} Reference;

static int give_rates(double time, const double *state, double *rates, void *pointer) {
    const Reference *work = pointer;
    return evaluable_evaluate(work->equations->rates, time, state, rates) ? GSL_SUCCESS : GSL_EDOM;
}

/* The extrapolation converges with any matrix, so an entry without a value can be left out. */
static void evaluate_or_zero(Evaluable *evaluable, double time, const double *state,
                             double *outputs, int count) {
    evaluable_evaluate(evaluable, time, state, outputs);
    for (int i = 0; i < count; i++) {
        outputs[i] = isfinite(outputs[i]) ? outputs[i] : 0;
    }
}

static int give_jacobian(double time, const double *state, double *jacobian, double *drift,
                         void *pointer) {
    const Reference *work = pointer;
    int count = work->equations->count;
    evaluate_or_zero(work->jacobian, time, state, jacobian, count * count);
    evaluate_or_zero(work->drift, time, state, drift, count);
    return GSL_SUCCESS;
}

static Reference *reference_create(const Equations *equations, const gsl_odeiv2_step_type *type) {
    Reference work = {equations, gsl_odeiv2_step_alloc(type, equations->count),
                      .room = memory_allocate(2 * (size_t)equations->count, sizeof(double))};
    return memory_copy(&work, 1, sizeof work);
}

static void *explicit_create(const Equations *equations) {
    return reference_create(equations, gsl_odeiv2_step_rk8pd);
}

static void *implicit_create(const Equations *equations) {
    const Problem *problem = equations->problem;
    Graph *graph = problem->system->graph;
    Reference *work = reference_create(equations, gsl_odeiv2_step_bsimp);
    Node *drift = memory_allocate(equations->count, sizeof(Node));
    derivative_along(graph, equations->nodes, equations->count, NULL, NODE_ONE, drift);
    work->drift = problem_evaluable(problem, drift, equations->count);
    work->jacobian =
        evaluable_create_jacobian(graph, equations->nodes, equations->count, problem->parameters);
    free(drift);
    return work;
}

static void reference_destroy(void *pointer) {
    Reference *work = pointer;
    gsl_odeiv2_step_free(work->stepper);
    evaluable_destroy(work->jacobian);
    evaluable_destroy(work->drift);
    free(work->room);
    free(work);
}

static int reference_step(void *pointer, Stride stride, double *next, double *error) {
    Reference *work = pointer;
    int count = work->equations->count;
    gsl_odeiv2_system system = {give_rates, give_jacobian, count, work};
    memcpy(next, stride.state, count * sizeof(double));
    if (gsl_odeiv2_step_apply(work->stepper, stride.time, stride.length, next, error, NULL, NULL,
                              &system) != GSL_SUCCESS) {
        error[0] = NAN;
    }
    return (int)gsl_odeiv2_step_order(work->stepper);
}

/* GSL gives no curve through a step, but steps of nearby lengths trace one. Its mean slope over
 * the window is set against the mean of f there, by Simpson's rule. */
static void reference_defect(void *pointer, Stride stride, double *defect) {
    static const double simpson[] = {1.0 / 6, 4.0 / 6, 1.0 / 6};
    Reference *work = pointer;
    int count = work->equations->count;
    double *state = work->room;
    double *rates = work->room + count;
    double window = DEFECT_WINDOW * stride.length;
    memset(defect, 0, count * sizeof(double));
    for (int side = -1; side <= 1; side++) {
        Stride part = {stride.time, stride.state, stride.length + (side - 1) * window / 2};
        reference_step(work, part, state, rates);
        evaluable_evaluate(work->equations->rates, part.time + part.length, state, rates);
        for (int i = 0; i < count; i++) {
            defect[i] +=
                side * (state[i] - stride.state[i]) / window - simpson[side + 1] * rates[i];
        }
    }
}

static const Scheme scheme_implicit = {
    implicit_create, reference_destroy, reference_step, reference_defect, NULL, 10,
};

const Scheme scheme_gsl = {
    explicit_create, reference_destroy, reference_step, reference_defect, &scheme_implicit, 1,
};
