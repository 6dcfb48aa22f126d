#include "boundary/orbit/residual.h"

#include "base/compare.h"
#include "base/scratch.h"

#include <float.h>
#include <string.h>

/* The step of the difference by the place: relative for an equilibrium. For a cycle it adapts, to
 * move the end of the lap by more than the steps' error and far less than the orbit's size. */
static const double equilibrium_difference = 1e-7;
static const double first_difference = 1e-5;
static const double longest_difference = 1e-3;
static const double least_difference_share = 1e-4; /* of an equilibrium's */
static const double wanted_response = 3e-5;
static const double greatest_response = 1e-2;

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
    Return section = {work->normal, equation->reach, point, 0};
    lap->section = &section;
    flow_rates(equation->flow, lap->time, lap->point, work->normal, NULL);
    for (int i = 0; i < equation->size; i++) {
        bool is_present = equation->roles[i] == ROLE_PRESENT;
        work->normal[i] = is_present ? work->normal[i] / pow(equation->scales[i], 2) : 0;
    }
    bool ok = passage_run(equation->flow, lap);
    lap->section = NULL;
    if (ok) {
        flow_rates(equation->flow, lap->time, lap->point, work->heading, NULL);
    }
    double lateness = log(lap->duration / section.duration);
    for (int i = 0; ok && i < equation->size; i++) {
        lap->point[i] = point[i] + work->heading[i] * lap->duration * lateness;
    }
    return ok;
}

static void find_rates(Equation *equation, const double *position, double step) {
    Workspace *work = equation->workspace;
    size_t bytes = (size_t)equation->size * sizeof(double);
    double place = position[equation->size + 1];
    if (step != 0) {
        flow_rates(equation->flow, equation_move(equation, place + step), position, work->shifted,
                   NULL);
    }
    flow_rates(equation->flow, equation_move(equation, place), position, work->rates, work->matrix);
    equation->period = NAN;
    equation->has_switched =
        equation->modes && !flow_modes_fit(equation->flow, equation->time, position);
    memcpy(equation->growth, work->rates, bytes);
    memcpy(equation->minimum, position, bytes);
    memcpy(equation->maximum, position, bytes);
}

static double lap_duration(const Equation *equation, const double *position) {
    return equation->type == ORBIT_TIMED ? equation->laps * equation->workspace->forcing_period
                                         : exp(position[equation->size]);
}

static bool run_lap(Equation *equation, const double *position, double step) {
    Workspace *work = equation->workspace;
    double place = position[equation->size + 1];
    Neighbour neighbour = {.parameters = work->nearby_parameters, .difference = work->shifted};
    if (step != 0) {
        neighbour.time = equation_move(equation, place + step);
        neighbour.duration = lap_duration(equation, position);
        memcpy(work->nearby_parameters, equation->parameters,
               (size_t)equation->transect.sweep->model->parameter_count * sizeof(double));
    }
    Encounters encounters = {0};
    Passage lap = {
        .time = equation_move(equation, place),
        .point = memcpy(work->point, position, (size_t)equation->size * sizeof(double)),
        .matrix = work->matrix,
        .growth = equation->growth,
        .minimum = equation->minimum,
        .maximum = equation->maximum,
        .encounters = equation->facts.has_switches ? &encounters : NULL,
        .neighbour = step != 0 ? &neighbour : NULL,
    };
    equation->laps_left--;
    equation->period = lap.duration = lap_duration(equation, position);
    if (equation->type == ORBIT_CYCLE ? !run_to_section(equation, &lap)
                                      : !passage_run(equation->flow, &lap)) {
        return false;
    }
    work->encounters = encounters.count;
    equation->has_switched = equation->encounters >= 0 && encounters.count != equation->encounters;
    for (int i = 0; i < equation->size; i++) {
        double turn = work->facts->turns[i];
        work->rates[i] = work->point[i] - position[i];
        work->rates[i] = turn > 0 ? remainder(work->rates[i], turn) : work->rates[i];
        work->shifted[i] += work->rates[i];
        work->matrix[i * equation->size + i] -= 1;
    }
    return true;
}

static void gather(const Equation *equation, const double *rates, double *residual) {
    for (int row = 0; row < equation->present_count; row++) {
        int i = equation->unknowns[row];
        residual[row] = rates[i] / equation->scales[i];
    }
}

/* Leaves the rates, or the lap's change, and their matrix. With a `step` of the place, also the
 * residual there, in `shifted`. */
static bool find_residual(Equation *equation, const double *position, double step) {
    if (equation->type == ORBIT_EQUILIBRIUM) {
        find_rates(equation, position, step);
    } else if (!run_lap(equation, position, step)) {
        return false;
    }
    Workspace *work = equation->workspace;
    int count = equation->present_count;
    double *matrix = equation->stability;
    for (int row = 0; row < count; row++) {
        int i = equation->unknowns[row];
        for (int column = 0; column < count; column++) {
            int j = equation->unknowns[column];
            matrix[row * count + column] =
                work->matrix[i * equation->size + j] * equation->scales[j] / equation->scales[i];
        }
    }
    if (work->restoring_rate == 0) {
        double fastest = equation->type == ORBIT_EQUILIBRIUM ? longest(matrix, count * count) : 1;
        work->restoring_rate = fastest > 0 ? fastest : 1;
    }
    gather(equation, work->rates, equation->residual);
    gather(equation, work->shifted, work->shifted);
    restore_sums(equation, position, equation->residual, matrix);
    if (step != 0 && work->facts->law_count > 0) {
        equation_move(equation, position[equation->size + 1] + step);
        restore_sums(equation, position, work->shifted, NULL);
    }
    return isfinite(longest(equation->residual, count)) && isfinite(longest(matrix, count * count));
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

/* Leaves the derivative by the place in `shifted`. */
static bool find_slope(Equation *equation, const double *position) {
    Workspace *work = equation->workspace;
    double place = position[equation->size + 1];
    double least = transect_tolerance(&equation->transect, place, equilibrium_difference);
    bool adapts = equation->type != ORBIT_EQUILIBRIUM;
    for (;;) {
        double difference = work->difference > 0 ? work->difference : first_difference;
        difference = adapts ? difference : least;
        double step = place < 0.5 ? difference : -difference;
        if (!find_residual(equation, position, step)) {
            return false;
        }
        for (int k = 0; k < equation->present_count; k++) {
            work->shifted[k] = (work->shifted[k] - equation->residual[k]) / step;
        }
        double response = difference * longest(work->shifted, equation->present_count);
        double factor = fmax(1e-3, fmin(wanted_response / response, 1e2));
        work->difference =
            fmax(least * least_difference_share, fmin(difference * factor, longest_difference));
        if (!adapts || response <= greatest_response || work->difference >= difference) {
            return isfinite(response);
        }
    }
}

bool residual_evaluate(Equation *equation, const double *position, bool with_slope) {
    int count = equation->present_count;
    int width = equation->count + 1;
    if (with_slope ? !find_slope(equation, position) : !find_residual(equation, position, 0)) {
        return false;
    }
    equation->largest = longest(equation->stability, count * count);
    for (int row = 0; row < count; row++) {
        memcpy(equation->jacobian + row * width, equation->stability + row * count,
               (size_t)count * sizeof(double));
    }
    for (int row = 0; row < equation->count; row++) {
        equation->jacobian[row * width + width - 1] =
            with_slope && row < count ? equation->workspace->shifted[row] : 0;
    }
    return equation->type != ORBIT_CYCLE || add_phase_condition(equation);
}
