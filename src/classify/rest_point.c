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

/* Factors shift − matrix. */
static bool factor_shifted(const Instance *instance, double shift) {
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

static double longest(const double *vector, int size) {
    double length = 0;
    for (int row = 0; row < size; row++) {
        length = isnan(vector[row]) ? INFINITY : larger(fabs(vector[row]), length);
    }
    return length;
}

/* The small shift makes the step an implicit one of a million times the path's age, so that a line
 * of equilibria, where the Jacobian is singular, is met where the path would meet it. */
static bool newton_step(const Instance *instance, double time, double *step) {
    const RestPoint *rest = &instance->workspace->rest;
    if (!factor_shifted(instance, larger(1e-6 / time, 1e-15 * rest->matrix_size))) {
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

double rest_point_feedback(const Instance *instance, double time, int variable) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    int count = instance->count;
    double *trial = memcpy(workspace->vectors[0], rest->point, count * sizeof(double));
    double *effect = workspace->vectors[1];
    const double *jacobian = workspace->rates + count;
    trial[variable] = log(instance->peak[variable]) - 30;
    instance_call(instance, ROUTINE_JACOBIAN, time, trial, workspace->rates);
    for (int row = 0; row < rest->active_count; row++) {
        effect[row] =
            jacobian[rest->active[row] * count + variable] / rest->scale[rest->active[row]];
    }
    if (factor_shifted(instance, 1e-12 * rest->matrix_size)) {
        linear_algebra_solve(workspace->algebra, effect);
    }
    double total = jacobian[variable * count + variable];
    double size = fabs(total);
    double reach_of_effect = longest(effect, rest->active_count);
    for (int row = 0; row < rest->active_count; row++) {
        double slope =
            jacobian[variable * count + rest->active[row]] * rest->scale[rest->active[row]];
        total += slope * effect[row];
        size += fabs(slope) * reach_of_effect;
    }
    return size > 0 ? total / size : 0;
}

double rest_point_push(const Instance *instance, double time, const double *point, double rate,
                       double *push) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    double *trial = workspace->vectors[0];
    double *rates = workspace->vectors[1];
    for (int variable = 0; variable < instance->count; variable++) {
        trial[variable] = rest->lost[variable] ? point[variable] : rest->point[variable];
    }
    instance_call(instance, ROUTINE_POINT_RATES, time, trial, rates);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        push[row] = 2 * (rates[variable] - rest->rates[variable]) / rest->scale[variable];
    }
    if (!factor_shifted(instance, rate)) {
        return INFINITY;
    }
    linear_algebra_solve(workspace->algebra, push);
    return longest(push, rest->active_count);
}

static bool probe_is_linear(const Instance *instance, double time, const double *offset,
                            double side, double bound, bool lost_too) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    double *trial = workspace->vectors[0];
    double *rates = workspace->vectors[1];
    memcpy(trial, rest->point, instance->count * sizeof(double));
    for (int row = 0; row < rest->active_count; row++) {
        trial[rest->active[row]] += side * offset[row] * rest->scale[rest->active[row]];
    }
    instance_call(instance, ROUTINE_POINT_RATES, time, trial, rates);
    for (int row = 0; row < rest->active_count; row++) {
        double remainder = rates[rest->active[row]] / rest->scale[rest->active[row]];
        for (int column = 0; column < rest->active_count; column++) {
            remainder -= rest->matrix[row * rest->active_count + column] * side * offset[column];
        }
        if (!(fabs(remainder) <= bound)) {
            return false;
        }
    }
    for (int variable = 0; lost_too && variable < instance->count; variable++) {
        if (rest->lost[variable] && !(rates[variable] <= rest->rates[variable] / 2)) {
            return false;
        }
    }
    return true;
}

/* The remainder can vanish at one phase by chance, so the offset is carried on by the linear flow,
 * an eighth of a turn at a time, and tried on both sides. */
bool rest_point_is_linear(const Instance *instance, double time, double *offset, double allowance,
                          bool lost_too) {
    const RestPoint *rest = &instance->workspace->rest;
    int size = rest->active_count;
    double length = longest(offset, size);
    Eigenvalue leading = size ? rest->eigenvalues[0] : (Eigenvalue){0, 0};
    double speed = larger(fabs(leading.real) + leading.imaginary, allowance);
    /* A path that comes straight in never sees the far side of a kink. */
    bool one_sided = rest->on_kink && leading.imaginary == 0;
    for (int phase = 0; length > 1e-12 && phase < 3; phase++) {
        if (phase == 1 && !factor_shifted(instance, speed)) {
            return false;
        }
        if (phase) {
            linear_algebra_solve(instance->workspace->algebra, offset);
            for (int row = 0; row < size; row++) {
                offset[row] *= M_SQRT2 * speed;
            }
            length = larger(length, longest(offset, size));
        }
        double bound = allowance * length + 1e-14 * rest->matrix_size;
        if (!probe_is_linear(instance, time, offset, 1, bound, lost_too) ||
            (!one_sided && !probe_is_linear(instance, time, offset, -1, bound, lost_too))) {
            return false;
        }
    }
    return true;
}
