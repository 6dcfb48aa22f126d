#include "boundary/orbit/residual.h"

#include "base/compare.h"
#include "base/scratch.h"

#include <float.h>
#include <string.h>

/* The step of the difference by the place: relative for an equilibrium. For a cycle it adapts, to
 * move the end of the lap by far more than the steps' error and far less than the orbit's size. */
static const double equilibrium_difference = 1e-7;
static const double longest_difference = 1e-3;
static const double least_difference_share = 1e-3; /* of an equilibrium's */
static const double wanted_response = 5e-4;
static const double greatest_response = 2e-2;

/* By what share the period may change over one difference. */
static const double nearby_reach = 0.03;

static double dot(const double *first, const double *second, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += first[i] * second[i];
    }
    return sum;
}

/* Adds one conserved sum to the normals by Gram and Schmidt, unless they span it already. */
static void add_normal(Equation *equation, const double *law, const double *point) {
    Workspace *work = equation->workspace;
    int count = equation->present_count;
    double *normal = work->normals + work->normal_count * count;
    double offset = -dot(law, equation->initial, equation->size);
    for (int k = 0; k < count; k++) {
        int i = equation->unknowns[k];
        double value = equation_plain(equation, i, point[i]);
        offset += law[i] * value;
        normal[k] = law[i] * equation->scales[i] * (equation->facts.is_population[i] ? value : 1);
    }
    double whole = sqrt(dot(normal, normal, count));
    for (int earlier = 0; earlier < work->normal_count; earlier++) {
        const double *known = work->normals + earlier * count;
        double share = dot(normal, known, count);
        offset -= share * work->offsets[earlier];
        for (int k = 0; k < count; k++) {
            normal[k] -= share * known[k];
        }
    }
    double length = sqrt(dot(normal, normal, count));
    if (length > sqrt(DBL_EPSILON) * whole) {
        for (int k = 0; k < count; k++) {
            normal[k] /= length;
        }
        work->offsets[work->normal_count++] = offset / length;
    }
}

/* Gives a vector, whose entries lie `stride` apart, the component `wanted` along a unit vector. */
static void set_component(double *vector, int stride, const double *unit, int count,
                          double wanted) {
    double excess = -wanted;
    for (int k = 0; k < count; k++) {
        excess += unit[k] * vector[k * stride];
    }
    for (int k = 0; k < count; k++) {
        vector[k * stride] -= excess * unit[k];
    }
}

/* A conserved sum makes the equations singular. Along its normal they are replaced by a pull toward
 * the start's level set, which moves the neutral eigenvalue to the left and keeps the others. */
static void restore_sums(Equation *equation, const double *point, double *residual,
                         double *matrix) {
    Workspace *work = equation->workspace;
    int count = equation->present_count;
    work->normal_count = 0;
    for (int law = 0; law < work->facts->law_count && work->normal_count < count; law++) {
        add_normal(equation, work->facts->laws + law * equation->size, point);
    }
    for (int law = 0; law < work->normal_count; law++) {
        const double *normal = work->normals + law * count;
        set_component(residual, 1, normal, count, -work->restoring_rate * work->offsets[law]);
        for (int column = 0; matrix && column < count; column++) {
            set_component(matrix + column, count, normal, count,
                          -work->restoring_rate * normal[column]);
        }
    }
}

/* The end of a lap of fixed duration moves along the orbit, and so along a curve, when the period
 * is a little off. Near a saddle that is fatal to Newton's method. So the end is taken to be the
 * return to a Poincaré section, plus the error in the period times the velocity. */
static bool run_to_section(Equation *equation, Passage *lap) {
    Workspace *work = equation->workspace;
    SCRATCH(point, equation->size);
    Return section = {work->normal,
                      lap->matrix ? equation->reach : nearby_reach + fabs(work->lateness), point,
                      0};
    lap->section = &section;
    if (lap->matrix) {
        flow_rates(equation->flow, lap->time, lap->point, work->normal, NULL);
        for (int i = 0; i < equation->size; i++) {
            bool is_present = equation->roles[i] == ROLE_PRESENT;
            work->normal[i] = is_present ? work->normal[i] / pow(equation->scales[i], 2) : 0;
        }
    }
    bool ok = flow_advance(equation->flow, lap);
    lap->section = NULL;
    if (ok && lap->matrix) {
        flow_rates(equation->flow, lap->time, lap->point, work->heading, NULL);
    }
    work->lateness = log(lap->duration / section.duration);
    for (int i = 0; ok && i < equation->size; i++) {
        lap->point[i] = point[i] + work->heading[i] * lap->duration * work->lateness;
    }
    return ok;
}

/* Leaves the rates, or the lap's change, in the workspace, with their matrix if asked. */
static bool run_model(Equation *equation, const double *position, double place, bool with_matrix) {
    Workspace *work = equation->workspace;
    size_t bytes = (size_t)equation->size * sizeof(double);
    double time = equation_move(equation, place);
    if (equation->type == ORBIT_EQUILIBRIUM) {
        flow_rates(equation->flow, time, position, work->rates, with_matrix ? work->matrix : NULL);
        if (with_matrix) {
            equation->period = NAN;
            memcpy(equation->growth, work->rates, bytes);
            memcpy(equation->minimum, position, bytes);
            memcpy(equation->maximum, position, bytes);
        }
        return true;
    }
    double period = equation->type == ORBIT_TIMED ? equation->laps * work->forcing_period
                                                  : exp(position[equation->size]);
    Passage lap = {.time = time, .duration = period, .point = memcpy(work->point, position, bytes)};
    if (with_matrix) {
        equation->period = period;
        lap.matrix = work->matrix;
        lap.growth = equation->growth;
        lap.minimum = equation->minimum;
        lap.maximum = equation->maximum;
    }
    if (equation->type == ORBIT_CYCLE ? !run_to_section(equation, &lap)
                                      : !flow_advance(equation->flow, &lap)) {
        return false;
    }
    for (int i = 0; i < equation->size; i++) {
        work->rates[i] = work->point[i] - position[i];
        work->matrix[i * equation->size + i] -= 1;
    }
    return true;
}

static bool find_residual(Equation *equation, const double *position, double place,
                          double *residual, double *matrix) {
    if (!run_model(equation, position, place, matrix != NULL)) {
        return false;
    }
    Workspace *work = equation->workspace;
    int count = equation->present_count;
    for (int row = 0; row < count; row++) {
        int i = equation->unknowns[row];
        residual[row] = work->rates[i] / equation->scales[i];
        for (int column = 0; matrix && column < count; column++) {
            int j = equation->unknowns[column];
            matrix[row * count + column] =
                work->matrix[i * equation->size + j] * equation->scales[j] / equation->scales[i];
        }
    }
    if (matrix && work->restoring_rate == 0) {
        double fastest = equation->type == ORBIT_EQUILIBRIUM ? longest(matrix, count * count) : 1;
        work->restoring_rate = fastest > 0 ? fastest : 1;
    }
    restore_sums(equation, position, residual, matrix);
    return isfinite(longest(residual, count)) &&
           (!matrix || isfinite(longest(matrix, count * count)));
}

/* The period's column is the velocity at the lap's end, and the phase condition keeps each update
 * at right angles to it. Taking it out of the monodromy matrix leaves the derivative of the
 * Poincaré map, which has 0 in place of the trivial multiplier. */
static bool add_phase_condition(Equation *equation) {
    Workspace *work = equation->workspace;
    int count = equation->present_count;
    int width = equation->count + 1;
    for (int k = 0; k < count; k++) {
        int i = equation->unknowns[k];
        equation->velocity[k] = work->heading[i] / equation->scales[i];
        equation->jacobian[k * width + count] = equation->period * equation->velocity[k];
    }
    double speed = sqrt(dot(equation->velocity, equation->velocity, count));
    for (int k = 0; k < count; k++) {
        equation->jacobian[count * width + k] = equation->velocity[k] /= speed;
    }
    for (int k = 0; k < count; k++) {
        set_component(equation->stability + k, count, equation->velocity, count,
                      -equation->velocity[k]);
    }
    equation->jacobian[count * width + count] = equation->residual[count] = 0;
    return speed > 0 && isfinite(speed);
}

/* The part of a cycle's slope that comes from its period. It can dwarf the rest, so it is kept
 * apart and always laid along the latest velocity. */
static double slope_along_orbit(const Equation *equation, int row) {
    int width = equation->count + 1;
    return equation->type == ORBIT_CYCLE
               ? equation->workspace->lateness_slope * equation->jacobian[row * width + width - 2]
               : 0;
}

/* The greatest change of the residual over one difference, or infinity. */
static double take_difference(Equation *equation, const double *position, double difference) {
    Workspace *work = equation->workspace;
    double place = position[equation->size + 1];
    double step = place < 0.5 ? difference : -difference;
    double lateness = work->lateness;
    if (!find_residual(equation, position, place + step, work->shifted, NULL)) {
        return INFINITY;
    }
    work->lateness_slope = (work->lateness - lateness) / step;
    for (int k = 0; k < equation->present_count; k++) {
        work->slope[k] =
            (work->shifted[k] - equation->residual[k]) / step - slope_along_orbit(equation, k);
    }
    return difference *
           larger(longest(work->slope, equation->present_count), fabs(work->lateness_slope));
}

static bool find_slope(Equation *equation, const double *position) {
    Workspace *work = equation->workspace;
    double least = transect_tolerance(&equation->transect, position[equation->size + 1],
                                      equilibrium_difference);
    if (equation->type == ORBIT_EQUILIBRIUM) {
        return isfinite(take_difference(equation, position, least));
    }
    least *= least_difference_share;
    for (;;) {
        double difference = work->difference > 0 ? work->difference : longest_difference;
        double response = take_difference(equation, position, difference);
        double factor = fmax(1e-2, fmin(wanted_response / response, 1e2));
        work->difference = fmax(least, fmin(difference * factor, longest_difference));
        if (response <= greatest_response || difference <= least) {
            return isfinite(response);
        }
    }
}

bool residual_evaluate(Equation *equation, const double *position, bool renews_slope) {
    int count = equation->present_count;
    int width = equation->count + 1;
    if (!find_residual(equation, position, position[equation->size + 1], equation->residual,
                       equation->stability)) {
        return false;
    }
    equation->largest = longest(equation->stability, count * count);
    for (int row = 0; row < count; row++) {
        memcpy(equation->jacobian + row * width, equation->stability + row * count,
               (size_t)count * sizeof(double));
    }
    if ((equation->type == ORBIT_CYCLE && !add_phase_condition(equation)) ||
        (renews_slope && !find_slope(equation, position))) {
        return false;
    }
    for (int row = 0; row < equation->count; row++) {
        equation->jacobian[row * width + width - 1] =
            row < count ? equation->workspace->slope[row] + slope_along_orbit(equation, row) : 0;
    }
    return true;
}
