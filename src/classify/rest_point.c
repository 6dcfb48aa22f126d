#include "classify/rest_point.h"

#include "classify/instance.h"

#include <string.h>

enum {
    QUICK_ITERATIONS = 10, /* enough for a simple root */
    ITERATION_LIMIT = 80,
};

/* A Newton step longer than this shows that the equilibrium is not near. */
static const double reach = 0.35;

/* ln N for a lost population: N is zero, yet differences of such numbers keep ten digits. */
static const double lost_depth = -1e6;

static void list_active(const Instance *instance, bool without_zeroed) {
    RestPoint *rest = &instance->workspace->rest;
    rest->active_count = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable) && !rest->lost[variable] &&
            !(without_zeroed && rest->zeroed[variable])) {
            rest->active[rest->active_count++] = variable;
        }
    }
}

static void scale_matrix(const Instance *instance) {
    RestPoint *rest = &instance->workspace->rest;
    const double *jacobian = rest->rates + instance->count;
    rest->matrix_size = 0;
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        double share = 1 / rest->scale[variable];
        for (int column = 0; column < rest->active_count; column++) {
            int other = rest->active[column];
            double cell = jacobian[variable * instance->count + other] * rest->scale[other] * share;
            rest->matrix[row * rest->active_count + column] = cell;
            rest->matrix_size = larger(rest->matrix_size, fabs(cell));
        }
    }
}

bool rest_point_factor_shifted(const Instance *instance, double shift) {
    Workspace *workspace = instance->workspace;
    int size = workspace->rest.active_count;
    for (int cell = 0; cell < size * size; cell++) {
        workspace->matrix[cell] = -workspace->rest.matrix[cell];
    }
    for (int row = 0; row < size; row++) {
        workspace->matrix[row * size + row] += shift;
    }
    return linear_algebra_factor(workspace->algebra, workspace->matrix, size);
}

/* The small shift makes the step an implicit one of a million times the path's age, so that a line
 * of equilibria, where the Jacobian is singular, is met where the path would meet it. */
static bool newton_step(const Instance *instance, double time, double *step) {
    const RestPoint *rest = &instance->workspace->rest;
    if (!rest_point_factor_shifted(instance, larger(1e-6 / time, 1e-15 * rest->matrix_size))) {
        return false;
    }
    for (int row = 0; row < rest->active_count; row++) {
        step[row] = rest->rates[rest->active[row]] / rest->scale[rest->active[row]];
    }
    linear_algebra_solve(instance->workspace->algebra, step);
    return true;
}

/* One Newton step on N·g rather than on g sends a dying population most of the way to zero. */
static bool guess_lost(const Instance *instance, RestSearch search) {
    RestPoint *rest = &instance->workspace->rest;
    double *step = instance->workspace->vectors[0];
    scale_matrix(instance);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        if (instance_is_population(instance, variable) &&
            rest->rates[variable] * search.time < -0.01) {
            rest->matrix[row * rest->active_count + row] += rest->rates[variable];
        }
    }
    if (!newton_step(instance, search.time, step)) {
        return false;
    }
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        rest->lost[variable] = instance_is_population(instance, variable) && step[row] < -0.2 &&
                               rest->rates[variable] * search.time < -0.1;
        if (!rest->lost[variable] && !(fabs(step[row]) <= reach)) {
            return false;
        }
    }
    return true;
}

/* Where ratios of lost populations matter, they go down at the rates that they have now. */
static bool sink_lost(const Instance *instance, const double *rates) {
    RestPoint *rest = &instance->workspace->rest;
    double slowest = INFINITY;
    for (int variable = 0; variable < instance->count; variable++) {
        slowest = rest->lost[variable] ? smaller(slowest, -rates[variable]) : slowest;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->lost[variable]) {
            rest->point[variable] += instance->routines->has_delicate_terms
                                         ? lost_depth * -rates[variable] / slowest
                                         : lost_depth;
        }
    }
    return slowest < INFINITY;
}

static bool residual_is_rounding(const Instance *instance) {
    const RestPoint *rest = &instance->workspace->rest;
    for (int row = 0; row < rest->active_count; row++) {
        const double *slopes = rest->rates + instance->count * (1 + rest->active[row]);
        double magnitude = 0;
        for (int column = 0; column < rest->active_count; column++) {
            int other = rest->active[column];
            magnitude += fabs(slopes[other]) *
                         (fabs(rest->point[other]) + instance_is_population(instance, other));
        }
        if (!(fabs(rest->rates[rest->active[row]]) <= 2e-15 * magnitude)) {
            return false;
        }
    }
    return true;
}

/* True once the rates vanish or the steps do; the rates and matrix are then those of the point. */
static bool converge(const Instance *instance, RestSearch search, bool evaluated) {
    RestPoint *rest = &instance->workspace->rest;
    double *step = instance->workspace->vectors[0];
    double previous = 2 * reach;
    int short_steps = 0;
    for (int iteration = 0;; iteration++) {
        if (iteration || !evaluated) {
            instance_call(instance, ROUTINE_JACOBIAN, search.time, rest->point, rest->rates);
        }
        scale_matrix(instance);
        rest->slow |= iteration > QUICK_ITERATIONS;
        if (residual_is_rounding(instance) || short_steps == 3 || iteration == ITERATION_LIMIT) {
            return true;
        }
        if (!newton_step(instance, search.time, step)) {
            return false;
        }
        double length = longest(step, rest->active_count);

        /* Close to a multiple root, rounding makes the steps wander. */
        if (!(length <= larger(0.9 * previous, 1e-5))) {
            return false;
        }
        short_steps += length < 1e-10;
        previous = length;
        for (int row = 0; row < rest->active_count; row++) {
            rest->point[rest->active[row]] += step[row] * rest->scale[rest->active[row]];
        }
    }
}

/* Sets to zero the variables that Newton's method took nearly there, if their rates then vanish. */
static bool zero_vanishing(const Instance *instance, RestSearch search) {
    Workspace *workspace = instance->workspace;
    RestPoint *rest = &workspace->rest;
    double *trial = workspace->vectors[0];
    int zeroed = 0;
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        double bound = larger(0.05 * fabs(search.point[variable]), 1e-9 * rest->scale[variable]);
        rest->zeroed[variable] =
            !instance_is_population(instance, variable) && fabs(rest->point[variable]) <= bound;
        zeroed += rest->zeroed[variable];
    }
    for (int before = 0; zeroed && zeroed != before;) {
        before = zeroed;
        for (int variable = 0; variable < instance->count; variable++) {
            trial[variable] = rest->zeroed[variable] ? 0 : rest->point[variable];
        }
        instance_rates_with_magnitudes(instance, search.time, trial, workspace->vectors[1],
                                       workspace->vectors[2]);
        for (int variable = 0; variable < instance->count; variable++) {
            double rounding = 1e-13 * workspace->vectors[2][variable];
            if (rest->zeroed[variable] && !(fabs(workspace->vectors[1][variable]) <= rounding)) {
                rest->zeroed[variable] = false;
                zeroed--;
            }
        }
    }
    if (zeroed) {
        memcpy(rest->point, trial, instance->count * sizeof(double));
    }
    return zeroed;
}

/* Short steps also occur where there is no root, so any doubt is settled by the terms' sizes. */
static bool rates_vanish(const Instance *instance, double time) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    if (residual_is_rounding(instance)) {
        return true;
    }
    instance_rates_with_magnitudes(instance, time, rest->point, workspace->vectors[1],
                                   workspace->vectors[2]);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        if (!(fabs(workspace->vectors[1][variable]) <= 1e-13 * workspace->vectors[2][variable])) {
            return false;
        }
    }
    return true;
}

/* Sinks the lost populations again, to other depths and in the opposite order. */
static bool depends_on_approach(const Instance *instance, double time) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    double *trial = workspace->vectors[0];
    double *rates = workspace->vectors[1];
    for (int order = -1; order <= 1; order += 2) {
        for (int variable = 0; variable < instance->count; variable++) {
            double depth = lost_depth * (3 + (double)order * variable / instance->count);
            trial[variable] = rest->lost[variable] ? depth : rest->point[variable];
        }
        instance_call(instance, ROUTINE_POINT_RATES, time, trial, rates);
        for (int variable = 0; variable < instance->count; variable++) {
            double gap = fabs(rates[variable] - rest->rates[variable]) / rest->scale[variable];
            if (instance_has(instance, variable) &&
                !(gap <= 1e-9 * (rest->matrix_size + fabs(rest->rates[variable])))) {
                return true;
            }
        }
    }
    return false;
}

/* On a kink the Jacobian differs from side to side. The path's side, 1, is the one that counts. */
static void take_side(const Instance *instance, RestSearch search, double side) {
    Workspace *workspace = instance->workspace;
    RestPoint *rest = &workspace->rest;
    double *trial = memcpy(workspace->vectors[0], rest->point, instance->count * sizeof(double));
    double share = side * smaller(1e-10 / rest_point_distance(instance, search.point), 1);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        trial[variable] += share * (search.point[variable] - trial[variable]);
    }
    instance_call(instance, ROUTINE_JACOBIAN, search.time, trial, workspace->rates);
    for (int cell = instance->count; cell < instance->count * (1 + instance->count); cell++) {
        double scale =
            rest->scale[cell % instance->count] / rest->scale[cell / instance->count - 1];
        if (fabs(workspace->rates[cell] - rest->rates[cell]) * scale > 1e-6 * rest->matrix_size) {
            rest->rates[cell] = workspace->rates[cell];
            rest->on_kink = true;
        }
    }
}

static bool begin_search(const Instance *instance, RestSearch search) {
    RestPoint *rest = &instance->workspace->rest;
    for (int variable = 0; variable < instance->count; variable++) {
        rest->point[variable] = search.point[variable];
        rest->scale[variable] = instance_scale(instance, variable);
        rest->lost[variable] = search.decline && search.decline[variable] < 0;
        rest->zeroed[variable] = false;
    }
    instance_call(instance, ROUTINE_JACOBIAN, search.time, rest->point, rest->rates);
    list_active(instance, false);
    return search.decline || guess_lost(instance, search);
}

bool rest_point_find(const Instance *instance, RestSearch search) {
    RestPoint *rest = &instance->workspace->rest;
    rest->found = rest->singular = rest->slow = rest->on_kink = false;
    if (!begin_search(instance, search)) {
        return false;
    }
    bool any_lost = sink_lost(instance, search.decline ? search.decline : rest->rates);
    list_active(instance, false);
    bool found = converge(instance, search, !any_lost);
    if (found && zero_vanishing(instance, search)) {
        list_active(instance, true);
        found = converge(instance, search, false);
        list_active(instance, false);
    }
    if (any_lost && instance->routines->has_delicate_terms) {
        rest->singular = !found || depends_on_approach(instance, search.time);
    }
    if (!found || !rates_vanish(instance, search.time)) {
        return false;
    }
    if (instance->routines->has_kinks) {
        take_side(instance, search, -1);
        take_side(instance, search, 1);
    }
    /* A variable that keeps its sign can have deep troughs, so it is measured in relative terms. */
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_is_population(instance, variable) && !instance->changes_sign[variable] &&
            rest->point[variable] * search.point[variable] > 0) {
            rest->scale[variable] = fabs(rest->point[variable]);
        }
    }
    scale_matrix(instance);
    rest->found = linear_algebra_eigenvalues(instance->workspace->algebra, rest->matrix,
                                             rest->active_count, rest->eigenvalues);
    return rest->found;
}

double rest_point_distance(const Instance *instance, const double *point) {
    const RestPoint *rest = &instance->workspace->rest;
    double distance = 0;
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        distance =
            larger(distance, fabs(point[variable] - rest->point[variable]) / rest->scale[variable]);
    }
    return distance;
}
