#include "boundary/diagram/diagram.h"

#include "base/compare.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "boundary/orbit/follow.h"
#include "search/equilibria.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* More than these would only crowd a picture. The shortest cycles come first. */
    MOST_EQUILIBRIUM_BRANCHES = 64,
    MOST_CYCLE_BRANCHES = 12,
    SEARCHES = 9, /* for all equilibria, at as many values */
    MOST_SEARCHED_VARIABLES = 12,
    INVERSE_ITERATIONS = 3,
};

/* The amplitude of the first cycle beside a Hopf point, in the scales. */
static const double first_amplitude = 0.01;

/* A cycle's branch ends on a Hopf point if it is within this share of the axis, and of the period.
 */
static const double hopf_nearness = 0.02;

typedef struct {
    Flow *flow;
    Transect transect; /* the whole axis */
    Records rows;
    LongRun *sizes; /* has the greatest size of each variable in the file */
    int counts[2];  /* of branches of equilibria and of cycles */
} Diagram;

static bool has_room(const Diagram *diagram, bool is_cycle) {
    return diagram->counts[is_cycle] < (is_cycle ? MOST_CYCLE_BRANCHES : MOST_EQUILIBRIUM_BRANCHES);
}

static void trace_from(Diagram *diagram, const LongRun *run, double place) {
    bool is_cycle = run->outcome == OUTCOME_CYCLE;
    if (!follow_may_work(run) || !has_room(diagram, is_cycle)) {
        return;
    }
    SCRATCH(position, run->size + 2);
    Equation *equation =
        equation_create(diagram->flow, &diagram->transect, place, run, diagram->sizes, position);
    Continuation continuation = continuation_create(equation);
    diagram->counts[is_cycle] += follow_begin(&continuation, position, is_cycle) &&
                                 branch_trace(&continuation, true, &diagram->rows);
    equation_destroy(equation);
}

typedef struct {
    const LongRun *run;
    double place;
    uint64_t instance;
    size_t turn;
} Seed;

static int compare_seeds(const void *left, const void *right) {
    const Seed *first = left;
    const Seed *second = right;
    if (long_run_is_simpler(first->run, second->run)) {
        return -1;
    }
    return long_run_is_simpler(second->run, first->run) || first->turn > second->turn ? 1 : -1;
}

static void trace_attractors(Diagram *diagram, const Grid *grid, const Records *edges) {
    size_t count = 2 * edges->count;
    Seed *seeds = memory_allocate(count, sizeof *seeds);
    for (size_t k = 0; k < count; k++) {
        const Edge *edge = records_at(edges, k / 2);
        double value = grid->axes[0].values[edge->ranks[k % 2]];
        seeds[k] = (Seed){edge_run(edge, (int)(k % 2)), transect_place(&diagram->transect, value),
                          edge->line + edge->start, k};
        for (int i = 0; i < diagram->sizes->size; i++) {
            double size =
                larger(long_run_magnitude(seeds[k].run, i), long_run_magnitude(diagram->sizes, i));
            diagram->sizes->variables[i] = (LongRunVariable){.maximum = size, .survives = true};
        }
    }
    qsort(seeds, count, sizeof *seeds, compare_seeds);
    for (size_t k = 0; k < count; k++) {
        diagram->transect.instance = seeds[k].instance;
        trace_from(diagram, seeds[k].run, seeds[k].place);
    }
    free(seeds);
}

static LongRun *create_rest(const Diagram *diagram, const double *state) {
    LongRun *run = long_run_copy(diagram->sizes);
    run->outcome = OUTCOME_EQUILIBRIUM;
    run->eigenvalue = 0;
    for (int i = 0; i < run->size; i++) {
        run->variables[i] =
            (LongRunVariable){state[i], state[i], state[i], state[i], NAN, state[i] != 0};
    }
    return run;
}

static void trace_equilibria(Diagram *diagram, double place) {
    const Model *model = diagram->transect.sweep->model;
    SCRATCH(parameters, model->parameter_count + 1);
    SCRATCH(initial, model->variable_count);
    transect_instance(&diagram->transect, place, parameters, initial);
    Problem *problem = problem_create(model, parameters, initial);
    Equilibria found = equilibria_find(problem, false);
    for (int k = 0; k < found.count; k++) {
        const ListedPoint *point = &found.points[k];
        if (point->feasible && point->spectrum.eigenvalue_count > 0) {
            LongRun *run = create_rest(diagram, point->root.state);
            trace_from(diagram, run, place);
            free(run);
        }
    }
    equilibria_release(&found);
    problem_destroy(problem);
}

/* A direction in the plane of the eigenvalues ±iω, by inverse iteration on J² + ω². It is a change
 * of position, of unit length. */
static bool find_hopf_plane(Equation *equation, const double *position, double frequency,
                            double *direction) {
    int count = equation->present_count;
    SCRATCH(square, count * count);
    SCRATCH(mode, count);
    bool ok = residual_evaluate(equation, position, false);
    for (int row = 0; row < count; row++) {
        mode[row] = 1 + 0.5 * sin(row + 1.0);
        for (int column = 0; column < count; column++) {
            square[row * count + column] = 0;
            for (int k = 0; k < count; k++) {
                square[row * count + column] +=
                    equation->stability[row * count + k] * equation->stability[k * count + column];
            }
        }
    }
    double shift = -frequency * frequency * (1 + first_amplitude * first_amplitude);
    for (int iteration = 0; ok && iteration < INVERSE_ITERATIONS; iteration++) {
        ok = linear_algebra_solve_shifted(square, count, shift, mode);
    }
    memset(direction, 0, ((size_t)equation->size + 2) * sizeof(double));
    for (int k = 0; k < count; k++) {
        direction[equation->unknowns[k]] =
            mode[k] / longest(mode, count) * equation->scales[equation->unknowns[k]];
    }
    return ok;
}

static bool has_cycle_at(const Diagram *diagram, const BranchRow *hopf) {
    double place = transect_place(&diagram->transect, hopf->value);
    for (size_t k = 0; k < diagram->rows.count; k++) {
        const BranchRow *row = records_at(&diagram->rows, k);
        if (row->is_cycle && row->kind == KIND_HOPF &&
            fabs(transect_place(&diagram->transect, row->value) - place) < hopf_nearness &&
            fabs(row->period / hopf->period - 1) < 5 * hopf_nearness) {
            return true;
        }
    }
    return false;
}

/* The cycles of a subcritical Hopf point repel, so no start shows them. */
static void trace_from_hopf(Diagram *diagram, const BranchRow *hopf) {
    int size = diagram->sizes->size;
    double place = transect_place(&diagram->transect, hopf->value);
    SCRATCH(position, size + 2);
    SCRATCH(direction, size + 2);
    for (int i = 0; i < size; i++) {
        position[i] = hopf->ranges[i].maximum;
    }
    LongRun *run = create_rest(diagram, position);
    Equation *equation =
        equation_create(diagram->flow, &diagram->transect, place, run, diagram->sizes, position);
    bool ok = find_hopf_plane(equation, position, 2 * M_PI / hopf->period, direction);
    equation_destroy(equation);
    run->outcome = OUTCOME_CYCLE;
    run->period = hopf->period;
    equation =
        equation_create(diagram->flow, &diagram->transect, place, run, diagram->sizes, position);
    Continuation continuation = continuation_create(equation);
    for (int i = 0; i < size + 2; i++) {
        continuation.now->position[i] = position[i] + first_amplitude * direction[i];
    }
    continuation.step = first_amplitude;
    diagram->counts[1] +=
        ok && orbit_correct(equation, continuation.now, direction, (Neighbourhood){0}) &&
        branch_trace(&continuation, false, &diagram->rows);
    equation_destroy(equation);
    free(run);
}

static void trace_hopf_points(Diagram *diagram) {
    size_t count = diagram->rows.count;
    for (size_t k = 0; k < count && has_room(diagram, true); k++) {
        BranchRow *row = memory_copy(records_at(&diagram->rows, k), 1, diagram->rows.size);
        if (row->kind == KIND_HOPF && !row->is_cycle && !has_cycle_at(diagram, row)) {
            trace_from_hopf(diagram, row);
        }
        free(row);
    }
}

Records diagram_trace(const Grid *grid, const Engine *engine, const Records *edges) {
    const GridAxis *axis = &grid->axes[0];
    const Model *model = grid->sweep->model;
    Diagram diagram = {
        .transect = {grid->sweep, 0, axis->axis, axis->values[0], axis->values[axis->count - 1]},
        .rows = branch_list(model->variable_count),
    };
    if (edges->count == 0) {
        return diagram.rows;
    }
    diagram.flow = flow_create(engine, false);
    diagram.sizes = long_run_copy(edge_run(records_at(edges, 0), 0));
    trace_attractors(&diagram, grid, edges);
    for (int k = 0; k < SEARCHES && model->variable_count <= MOST_SEARCHED_VARIABLES; k++) {
        /* These places are no round numbers, at which branches tend to meet. */
        trace_equilibria(&diagram, (k + M_SQRT1_2 * (k + 0.1) / (SEARCHES - 2)) / SEARCHES);
    }
    trace_hopf_points(&diagram);
    free(diagram.sizes);
    flow_destroy(diagram.flow);
    return diagram.rows;
}
