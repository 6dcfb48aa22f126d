#include "invariant/roots/face.h"

#include "base/memory.h"
#include "numeric/least_squares.h"

#include <fenv.h>
#include <float.h>
#include <gsl/gsl_cblas.h>
#include <gsl/gsl_vector.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Against the size of its terms, a residual under this is rounding. */
static const double ROUNDING = 64 * DBL_EPSILON;

enum {
    ITERATION_LIMIT = 100,
    HALVING_LIMIT = 12,
};

struct Face {
    const Problem *problem;
    Evaluable *rates;
    Evaluable *conditions;
    Evaluable *slopes;
    LeastSquares *system;
    int size;    /* of the face */
    int *active; /* the variables on it */
    bool linear;
    bool jumps;
    bool began_regular;
    Root root;
    /* These have an entry for each variable, or each pair, whether it is on the face or not. */
    double *values;
    double *magnitudes;
    double *jacobian;
    double *jacobian_magnitudes;
    double *probe;
    double *trial;
    double *change; /* this one follows `active` */
};

Face *face_create(const Problem *problem) {
    const System *system = problem->system;
    size_t count = problem->count;
    Node *nodes = memory_allocate(count, sizeof(Node));
    for (int i = 0; i < problem->count; i++) {
        nodes[i] = system_is_population(system, i) ? system->per_capita[i] : system->rates[i];
        nodes[i] = problem_is_total(problem, i) ? NODE_ZERO : nodes[i];
    }
    Face *face = memory_allocate(1, sizeof *face);
    *face = (Face){
        .problem = problem,
        .rates = problem_evaluable(problem, system->rates, problem->count),
        .conditions = problem_evaluable(problem, nodes, problem->count),
        .slopes =
            evaluable_create_jacobian(system->graph, nodes, problem->count, problem->parameters),
        .system = least_squares_create(problem->count),
        .active = memory_allocate(count, sizeof(int)),
        .jacobian = memory_allocate(count * count, sizeof(double)),
        .jacobian_magnitudes = memory_allocate(count * count, sizeof(double)),
    };
    double **vectors[] = {&face->values, &face->magnitudes, &face->probe,    &face->trial,
                          &face->change, &face->root.state, &face->root.blur};
    size_t vector_count = sizeof vectors / sizeof *vectors;
    double *room = memory_allocate(vector_count * count, sizeof(double));
    for (size_t vector = 0; vector < vector_count; vector++) {
        *vectors[vector] = room + vector * count;
    }
    face->jumps = evaluable_applies(face->conditions, OPERATION_STEP) ||
                  evaluable_applies(face->conditions, OPERATION_FLOOR);
    face->linear = !face->jumps && !evaluable_depends(face->slopes, DEPENDS_ON_VARIABLE);
    free(nodes);
    return face;
}

void face_destroy(Face *face) {
    if (face) {
        evaluable_destroy(face->rates);
        evaluable_destroy(face->conditions);
        evaluable_destroy(face->slopes);
        least_squares_destroy(face->system);
        free(face->active);
        free(face->jacobian);
        free(face->jacobian_magnitudes);
        free(face->values);
        free(face);
    }
}

bool face_is_linear(const Face *face) {
    return face->linear;
}

bool face_has_corners(const Face *face) {
    return face->jumps || evaluable_applies(face->slopes, OPERATION_SELECT);
}

bool face_began_regular(const Face *face) {
    return face->began_regular;
}

static bool is_population(const Face *face, int i) {
    return system_is_population(face->problem->system, i);
}

static void select_face(Face *face, const double *point) {
    face->size = 0;
    for (int i = 0; i < face->problem->count; i++) {
        if ((point[i] != 0 || !is_population(face, i)) && !problem_is_total(face->problem, i)) {
            face->active[face->size++] = i;
        }
    }
}

static double typical_size(const Face *face, const double *point, int i) {
    return fmax(fabs(point[i]), face->problem->scales[i]);
}

static bool evaluate_at_probe(Face *face) {
    evaluable_evaluate(face->conditions, problem_test_time(face->problem, 0), face->probe,
                       face->values);
    for (int row = 0; row < face->size; row++) {
        if (!isfinite(face->values[face->active[row]])) {
            return false;
        }
    }
    return true;
}

/* Where absent populations give 0/0, a trace of each stands in for the limit. */
static bool evaluate(Face *face, const double *point) {
    memcpy(face->probe, point, face->problem->count * sizeof(double));
    if (evaluate_at_probe(face)) {
        return true;
    }
    for (int i = 0; i < face->problem->count; i++) {
        if (point[i] == 0 && is_population(face, i)) {
            face->probe[i] = 1e-60 * face->problem->scales[i];
        }
    }
    return evaluate_at_probe(face);
}

/* Evaluates and factors. The magnitudes come to include what rounding the point itself does. */
static bool linearise(Face *face, const double *point, bool relative) {
    LeastSquares *system = face->system;
    int count = face->problem->count;
    int size = system->size = face->size;
    if (!evaluate(face, point)) {
        return false;
    }
    evaluable_magnitudes(face->conditions, face->magnitudes);
    evaluable_evaluate(face->slopes, problem_test_time(face->problem, 0), face->probe,
                       face->jacobian);
    evaluable_magnitudes(face->slopes, face->jacobian_magnitudes);
    for (int row = 0; row < size; row++) {
        int i = face->active[row];
        for (int column = 0; column < size; column++) {
            int cell = i * count + face->active[column];
            bool finite = isfinite(face->jacobian_magnitudes[cell] + face->jacobian[cell]);
            double slope = finite ? face->jacobian[cell] : 0;
            system->matrix[row * size + column] = slope;
            system->magnitudes[row * size + column] = finite ? face->jacobian_magnitudes[cell] : 0;
            face->magnitudes[i] += fabs(slope * point[face->active[column]]);
        }
        system->columns[row] =
            relative && point[i] != 0 ? fabs(point[i]) : typical_size(face, point, i);
    }
    least_squares_factor(system, !relative);
    return true;
}

static bool balances(const Face *face, double tolerance) {
    for (int row = 0; row < face->size; row++) {
        int i = face->active[row];
        if (!(fabs(face->values[i]) <= tolerance * face->magnitudes[i]) ||
            isinf(face->magnitudes[i])) {
            return false;
        }
    }
    return true;
}

static double weighted_residual(const Face *face) {
    double sum = 0;
    for (int row = 0; row < face->size; row++) {
        sum = hypot(sum, face->system->rows[row] * face->values[face->active[row]]);
    }
    return sum;
}

static double moved(double value, double change, bool keep_sign) {
    if (keep_sign && value != 0) {
        return value * exp(change / value);
    }
    return value + change;
}

/* One damped Newton step from the last linearisation. False if no part of it helps. */
static bool descend(Face *face, double *point, bool keep_signs) {
    size_t bytes = face->problem->count * sizeof(double);
    double residual = weighted_residual(face);
    double share = 1;
    for (int row = 0; row < face->size; row++) {
        face->change[row] = -face->values[face->active[row]];
    }
    least_squares_solve(face->system, face->change);
    for (int row = 0; keep_signs && row < face->size; row++) {
        double value = point[face->active[row]];
        share = value == 0 ? share : fmin(share, 4 * fabs(value / face->change[row]));
    }
    memcpy(face->trial, point, bytes);
    for (int halving = 0; halving < HALVING_LIMIT; halving++) {
        for (int row = 0; row < face->size; row++) {
            int i = face->active[row];
            face->trial[i] =
                moved(point[i], ldexp(share, -halving) * face->change[row], keep_signs);
        }
        if (evaluate(face, face->trial) && weighted_residual(face) < residual) {
            memcpy(point, face->trial, bytes);
            return true;
        }
    }
    return false;
}

/* On success the face is left linearised at the root. */
static bool newton(Face *face, double *point, bool keep_signs) {
    for (int iteration = 0; iteration < ITERATION_LIMIT; iteration++) {
        if (!linearise(face, point, keep_signs)) {
            return false;
        }
        if (balances(face, DBL_EPSILON / 4) && !keep_signs) {
            return true;
        }
        if (!descend(face, point, keep_signs)) {
            break;
        }
    }
    return linearise(face, point, false) && balances(face, ROUNDING);
}

static void measure_blur(Face *face, double *blur) {
    for (int source = 0; source < face->size; source++) {
        memset(face->change, 0, face->size * sizeof(double));
        face->change[source] = ROUNDING * face->magnitudes[face->active[source]];
        least_squares_solve(face->system, face->change);
        for (int row = 0; row < face->size; row++) {
            blur[face->active[row]] += fabs(face->change[row]);
        }
    }
}

/* Zeroes what rounding cannot tell from zero. Toward a root at zero Newton's method may never end,
 * or may lose rank, so then all that is tiny goes. False if nothing changed. */
static bool drop_small(Face *face, Root *root, bool certain) {
    double *point = root->state;
    bool dropped = false;
    for (int row = 0; row < face->size; row++) {
        int i = face->active[row];
        double bound = fmax(root->blur[i], certain ? 0 : 1e-9 * face->problem->scales[i]);
        dropped |= fabs(point[i]) <= bound && (point[i] != 0 || is_population(face, i));
        point[i] = fabs(point[i]) <= bound ? 0 : point[i];
    }
    return dropped;
}

/* Moves the state to a root, on this face or a smaller one. Returns how far the conditions there
 * are short of full rank, or -1 if it reached none. */
static int converge(Face *face, Root *root, bool keep_signs) {
    bool converged = false;
    bool dropped = true;
    for (int round = 0; dropped && round < 4; round++) {
        select_face(face, root->state);
        converged = newton(face, root->state, keep_signs && round == 0);
        memset(root->blur, 0, face->problem->count * sizeof(double));
        if (converged) {
            measure_blur(face, root->blur);
        }
        bool full_rank = (int)face->system->rank == face->size;
        dropped = drop_small(face, root, converged && (full_rank || face->linear));
    }
    return converged ? face->size - (int)face->system->rank : -1;
}

/* Pushes each variable aside in turn. Newton's method comes back to a multiple root, but along a
 * line or surface it does not: this counts the independent directions in which it stays away. */
static int measure_dimension(Face *face, int nullity) {
    static const double push = 0.01;
    const double *point = face->root.state;
    int count = face->problem->count;
    double *room = memory_allocate((size_t)(nullity + 3) * count, sizeof(double));
    gsl_vector sizes = gsl_vector_view_array(room, count).vector;
    double *directions = room + 2 * count;
    for (int i = 0; i < count; i++) {
        sizes.data[i] =
            is_population(face, i) && point[i] != 0 ? fabs(point[i]) : typical_size(face, point, i);
    }
    int dimension = 0;
    for (int pushed = 0; pushed < count && dimension < nullity; pushed++) {
        Root neighbour = {directions + dimension * count, .blur = room + count};
        memcpy(neighbour.state, point, count * sizeof(double));
        neighbour.state[pushed] += push * sizes.data[pushed];
        if ((point[pushed] == 0 && is_population(face, pushed)) ||
            problem_is_total(face->problem, pushed) || converge(face, &neighbour, false) <= 0) {
            continue;
        }
        gsl_vector shift = gsl_vector_view_array(neighbour.state, count).vector;
        cblas_daxpy(count, -1, point, 1, shift.data, 1);
        gsl_vector_div(&shift, &sizes);
        bool near = cblas_dnrm2(count, shift.data, 1) < 1;
        for (const double *known = directions; known < shift.data; known += count) {
            cblas_daxpy(count, -cblas_ddot(count, known, 1, shift.data, 1), known, 1, shift.data,
                        1);
        }
        double length = cblas_dnrm2(count, shift.data, 1);
        if (near && length > push / (10 * sqrt(count))) {
            gsl_vector_scale(&shift, 1 / length);
            dimension++;
        }
    }
    free(room);
    return dimension;
}

/* Whether the rates vanish at the root at one time. Where they have no value, they must shrink on
 * the way there. */
static bool rests_at(Face *face, double time, bool converged) {
    const Problem *problem = face->problem;
    const double *point = face->root.state;
    double *farther = face->trial;
    bool defined = evaluable_evaluate(face->rates, time, point, face->values);
    for (int approach = 1; !defined && approach <= 2; approach++) {
        memcpy(farther, face->values, problem->count * sizeof(double));
        for (int i = 0; i < problem->count; i++) {
            double trace = pow(1e-30 * (1.5 + sin(i)), approach) * problem->scales[i];
            face->probe[i] = point[i] == 0 ? trace : point[i];
        }
        evaluable_evaluate(face->rates, time, face->probe, face->values);
    }
    evaluable_magnitudes(face->rates, face->magnitudes);
    bool rests = converged || !defined;
    for (int i = 0; i < problem->count && (problem->forced || !defined); i++) {
        double allowed = 1e-11 * face->magnitudes[i] + (defined ? 0 : 1e-2 * fabs(farther[i]));
        rests &= problem_is_total(problem, i) ||
                 (isfinite(face->values[i]) && fabs(face->values[i]) <= allowed);
    }
    return rests;
}

/* A rate that has underflowed to zero is flat, but no equilibrium. */
static bool underflows(Face *face) {
    feclearexcept(FE_UNDERFLOW);
    evaluable_evaluate(face->conditions, problem_test_time(face->problem, 0), face->root.state,
                       face->trial);
    return fetestexcept(FE_UNDERFLOW) != 0;
}

const Root *face_find_root(Face *face, const double *guess, bool keep_signs) {
    Root *root = &face->root;
    memcpy(root->state, guess, face->problem->count * sizeof(double));
    select_face(face, guess);
    problem_normalise(face->problem, root->state, NULL);
    face->began_regular = linearise(face, guess, false) && (int)face->system->rank == face->size;
    int nullity = converge(face, root, keep_signs);
    problem_normalise(face->problem, root->state, root->blur);
    root->regular = nullity <= 0;
    if (!root->regular && underflows(face)) {
        return NULL;
    }
    for (int index = 0; index < problem_test_time_count(face->problem); index++) {
        if (!rests_at(face, problem_test_time(face->problem, index), nullity >= 0)) {
            return NULL;
        }
    }
    root->dimension = root->regular ? 0 : face->linear ? nullity : measure_dimension(face, nullity);
    return root;
}

/* A population's rate is N·g. If it is present g is zero, and if it is absent N is. */
bool face_jacobian(Face *face, double time, const double *state, double *jacobian,
                   double *magnitudes) {
    int count = face->problem->count;
    evaluable_evaluate(face->conditions, time, state, face->values);
    evaluable_magnitudes(face->conditions, face->magnitudes);
    evaluable_evaluate(face->slopes, time, state, jacobian);
    evaluable_magnitudes(face->slopes, magnitudes);
    bool finite = true;
    for (int i = 0; i < count; i++) {
        double factor = is_population(face, i) ? state[i] : 1;
        for (int cell = i * count; cell < (i + 1) * count; cell++) {
            bool diagonal = cell == i * count + i;
            double absent = diagonal ? face->values[i] : 0;
            double absent_magnitude = diagonal ? face->magnitudes[i] : 0;
            jacobian[cell] = factor == 0 ? absent : factor * jacobian[cell];
            magnitudes[cell] = factor == 0 ? absent_magnitude : fabs(factor) * magnitudes[cell];
            finite &= isfinite(jacobian[cell]);
        }
    }
    return finite;
}
