#include "trace/scheme.h"

#include "base/memory.h"
#include "model/derivative.h"

#include <math.h>
#include <stdlib.h>

enum {
    STAGES = 4
};

static const double stage_places[STAGES] = {0, 0.5, 0.5, 1};
static const double stage_weights[STAGES] = {1, 2, 2, 1};

typedef struct {
    const Equations *equations;
    Evaluable *change; /* of the rates; takes a point, then a direction, then the change of time */
    double *point;     /* with room for all three */
    double *stages;
    double *halfway;
    double *room;
} Rk4;

static void *rk4_create(const Equations *equations) {
    int count = equations->count;
    Graph *graph = equations->problem->system->graph;
    Node *nodes = memory_allocate(2 * (size_t)count, sizeof(Node));
    for (int i = 0; i < count; i++) {
        nodes[i] = graph_variable(graph, count + i);
    }
    derivative_along(graph, equations->nodes, count, nodes, graph_variable(graph, 2 * count),
                     nodes + count);
    Rk4 work = {
        .equations = equations,
        .change = problem_evaluable(equations->problem, nodes + count, count),
        .point = memory_allocate(2 * count + 1, sizeof(double)),
        .stages = memory_allocate(STAGES * (size_t)count, sizeof(double)),
        .halfway = memory_allocate(count, sizeof(double)),
        .room = memory_allocate(2 * (size_t)count, sizeof(double)),
    };
    free(nodes);
    return memory_copy(&work, 1, sizeof work);
}

static void rk4_destroy(void *pointer) {
    Rk4 *work = pointer;
    evaluable_destroy(work->change);
    free(work->point);
    free(work->stages);
    free(work->halfway);
    free(work->room);
    free(work);
}

/* Sets `point` to where a stage is evaluated, and returns its time. */
static double place_stage(Rk4 *work, Stride stride, int stage) {
    int count = work->equations->count;
    double reach = stage_places[stage] * stride.length;
    for (int i = 0; i < count; i++) {
        double slope = stage ? work->stages[(stage - 1) * count + i] : 0;
        work->point[i] = stride.state[i] + reach * slope;
    }
    return stride.time + reach;
}

static double mean_stage(const Rk4 *work, int i) {
    double sum = 0;
    for (int stage = 0; stage < STAGES; stage++) {
        sum += stage_weights[stage] * work->stages[stage * work->equations->count + i];
    }
    return sum / 6;
}

static void plain_step(Rk4 *work, Stride stride, double *next) {
    int count = work->equations->count;
    for (int stage = 0; stage < STAGES; stage++) {
        evaluable_evaluate(work->equations->rates, place_stage(work, stride, stage), work->point,
                           &work->stages[stage * count]);
    }
    for (int i = 0; i < count; i++) {
        next[i] = stride.state[i] + stride.length * mean_stage(work, i);
    }
}

/* A controlled step is made of two halves. */
static Stride last_part(Rk4 *work, Stride stride) {
    if (!work->equations->controlled) {
        return stride;
    }
    stride.length /= 2;
    plain_step(work, stride, work->halfway);
    return (Stride){stride.time + stride.length, work->halfway, stride.length};
}

/* Where f jumps, a step and its halves can agree on a wrong answer. The last stage is then far from
 * f at the result, and a little of that gap, too little to matter elsewhere, counts as error. */
static int rk4_step(void *pointer, Stride stride, double *next, double *error) {
    Rk4 *work = pointer;
    int count = work->equations->count;
    plain_step(work, last_part(work, stride), next);
    if (work->equations->controlled) {
        double *gap = work->room;
        evaluable_evaluate(work->equations->rates, stride.time + stride.length, next, gap);
        for (int i = 0; i < count; i++) {
            gap[i] -= work->stages[(STAGES - 1) * count + i];
        }
        plain_step(work, stride, error);
        for (int i = 0; i < count; i++) {
            error[i] = fabs(next[i] - error[i]) / 15 + 1e-3 * stride.length * fabs(gap[i]);
        }
    }
    return 5;
}

/* The step's result, as a function of its length, is a curve that approximates the solution. Its
 * slope follows from the chain rule through the four stages. */
static void rk4_defect(void *pointer, Stride stride, double *defect) {
    Rk4 *work = pointer;
    int count = work->equations->count;
    double *slope = work->room;
    double *change = work->room + count;
    stride = last_part(work, stride);
    plain_step(work, stride, work->point);
    evaluable_evaluate(work->equations->rates, stride.time + stride.length, work->point, defect);
    for (int i = 0; i < count; i++) {
        slope[i] = mean_stage(work, i);
        change[i] = 0;
    }
    bool smooth = true;
    for (int stage = 1; stage < STAGES; stage++) {
        for (int i = 0; i < count; i++) {
            double previous = work->stages[(stage - 1) * count + i];
            work->point[count + i] = stage_places[stage] * (previous + stride.length * change[i]);
        }
        work->point[2 * count] = stage_places[stage];
        smooth &=
            evaluable_evaluate(work->change, place_stage(work, stride, stage), work->point, change);
        for (int i = 0; i < count; i++) {
            slope[i] += stride.length * stage_weights[stage] * change[i] / 6;
        }
    }
    /* Where f has no derivative, the last stage stands in: it is the slope of RK4's cubic. */
    for (int i = 0; i < count; i++) {
        defect[i] = (smooth ? slope[i] : work->stages[(STAGES - 1) * count + i]) - defect[i];
    }
}

const Scheme scheme_rk4 = {rk4_create, rk4_destroy, rk4_step, rk4_defect, NULL, 1};
