#include "boundary/orbit/orbit.h"

#include "base/compare.h"
#include "base/scratch.h"

#include <stdlib.h>
#include <string.h>

enum {
    NEWTON_ITERATIONS = 10,
    SETTLING_LAPS = 6,
    MOST_SETTLING_LAPS = 36,
    PHASE_SAMPLES = 16,
};

typedef struct {
    double converged; /* an update this small ends Newton's method */
    double stagnant;  /* and so does one this small, if the updates have stopped shrinking */
    double noise;     /* of a margin, against the largest entry of its matrix */
} Accuracy;

static const Accuracy algebraic_accuracy = {1e-11, 1e-7, 1e-13};
static const Accuracy shooting_accuracy = {1e-7, 1e-4, 1e-6};

/* An update longer than this, in the scales, has left the branch. */
static const double longest_update = 2;

/* Past this noise a multiplier cannot be told from one on the unit circle. */
static const double greatest_noise = 0.1;

/* An update is small against a length or a margin if it is below this share of it. */
static const double small_share = 0.05;

/* A stored state is far nearer to its cycle than this, and the margin changes little over it. */
static const Neighbourhood around_a_result = {1e-2, 1};

/* The shares by which a guess of the period may be off. */
static const double least_reach = 0.03;
static const double greatest_reach = 0.4;

Orbit *orbit_create(Equation *equation) {
    Orbit *orbit = arena_allocate(&equation->arena, 1, sizeof *orbit);
    size_t length = (size_t)equation->size + 2;
    orbit->position = arena_allocate(&equation->arena, 5 * length, sizeof(double));
    orbit->tangent = orbit->position + length;
    orbit->minimum = orbit->tangent + length;
    orbit->maximum = orbit->minimum + length;
    orbit->velocity = orbit->maximum + length;
    return orbit;
}

void orbit_copy(const Equation *equation, Orbit *orbit, const Orbit *source) {
    memcpy(orbit->position, source->position, 5 * ((size_t)equation->size + 2) * sizeof(double));
    orbit->period = source->period;
    orbit->margin = source->margin;
}

double orbit_place(const Equation *equation, const Orbit *orbit) {
    return orbit->position[equation->size + 1];
}

bool orbit_is_unstable(const Orbit *orbit) {
    return orbit->margin.value > orbit->margin.noise;
}

bool orbit_is_algebraic(const Equation *equation) {
    return equation->type == ORBIT_EQUILIBRIUM || equation->facts.is_map;
}

double orbit_dot(const Equation *equation, const double *first, const double *second) {
    double sum = 0;
    for (int k = 0; k <= equation->count; k++) {
        int i = equation->unknowns[k];
        sum += first[i] * second[i] / (equation->scales[i] * equation->scales[i]);
    }
    return sum;
}

static const Accuracy *accuracy(const Equation *equation) {
    return orbit_is_algebraic(equation) ? &algebraic_accuracy : &shooting_accuracy;
}

static bool find_margin(const Equation *equation, Margin *margin) {
    int count = equation->present_count;
    bool is_lap = equation->type != ORBIT_EQUILIBRIUM;
    double largest = is_lap ? larger(equation->largest, 1) : equation->largest;
    *margin = (Margin){.value = -INFINITY, .noise = accuracy(equation)->noise * largest};
    Eigenvalue eigenvalues[count + 1];
    if (count > 0 && !linear_algebra_eigenvalues(equation->stability, count, eigenvalues)) {
        return false;
    }
    for (int k = 0; k < count; k++) {
        Eigenvalue own = {eigenvalues[k].real + is_lap, fabs(eigenvalues[k].imaginary)};
        double value = is_lap ? hypot(own.real, own.imaginary) - 1 : own.real;
        if (value > margin->value) {
            margin->value = value;
            margin->leading = own;
        }
    }
    for (int i = 0; i < equation->size; i++) {
        if (equation->roles[i] == ROLE_ABSENT && !(equation->growth[i] <= margin->value)) {
            margin->value = equation->growth[i];
            margin->is_invasion = true;
            if (isnan(margin->value)) {
                return false;
            }
        }
    }
    if (equation->has_switched) {
        *margin = (Margin){.value = 1, .is_switch = true};
    }
    return true;
}

/* Solves the bordered system for Newton's update, or for the tangent. The unknowns come back in
 * the units of a position. */
static bool solve_bordered(const Equation *equation, const double *direction, bool for_tangent,
                           double *solution) {
    int width = equation->count + 1;
    SCRATCH(matrix, width * width);
    memcpy(matrix, equation->jacobian, (size_t)width * width * sizeof(double));
    double vector[width];
    for (int row = 0; row < width - 1; row++) {
        double *entries = matrix + row * width;
        entries[width - 1] *= equation->scales[equation->size + 1];
        double largest = longest(entries, width);
        for (int column = 0; column < width; column++) {
            entries[column] /= largest;
        }
        vector[row] = for_tangent ? 0 : equation->residual[row] / largest;
    }
    for (int k = 0; k < width; k++) {
        int i = equation->unknowns[k];
        matrix[(width - 1) * width + k] =
            direction ? direction[i] / equation->scales[i] : k == width - 1;
    }
    /* With no shift, the solver changes the sign of the right-hand side. */
    vector[width - 1] = for_tangent ? -1 : 0;
    bool ok =
        linear_algebra_solve_shifted(matrix, width, 0, vector) && isfinite(longest(vector, width));
    memset(solution, 0, ((size_t)equation->size + 2) * sizeof(double));
    for (int k = 0; k < width; k++) {
        solution[equation->unknowns[k]] = vector[k] * equation->scales[equation->unknowns[k]];
    }
    return ok;
}

static bool describe(const Equation *equation, Orbit *orbit, const double *direction) {
    size_t bytes = (size_t)equation->size * sizeof(double);
    orbit->period = equation->period;
    bool is_moving = equation->type != ORBIT_EQUILIBRIUM;
    memcpy(orbit->minimum, is_moving ? equation->minimum : orbit->position, bytes);
    memcpy(orbit->maximum, is_moving ? equation->maximum : orbit->position, bytes);
    memcpy(orbit->velocity, equation->velocity, bytes);
    if (!solve_bordered(equation, direction, true, orbit->tangent)) {
        return false;
    }
    double length = sqrt(orbit_dot(equation, orbit->tangent, orbit->tangent));
    for (int i = 0; i < equation->size + 2; i++) {
        orbit->tangent[i] /= length;
    }
    return find_margin(equation, &orbit->margin) &&
           (equation->type == ORBIT_EQUILIBRIUM ||
            orbit->margin.noise < greatest_noise * larger(orbit->margin.value, 1));
}

bool orbit_assess(Equation *equation, Orbit *orbit) {
    equation->reach = least_reach;
    return residual_evaluate(equation, orbit->position, false) &&
           find_margin(equation, &orbit->margin);
}

static bool is_good_enough(const Equation *equation, double update, Neighbourhood near) {
    Margin margin;
    return update < accuracy(equation)->converged ||
           (!orbit_is_algebraic(equation) && update < small_share * near.length &&
            find_margin(equation, &margin) &&
            update * near.margin_change < small_share * fabs(margin.value) * near.length);
}

bool orbit_correct(Equation *equation, Orbit *orbit, const double *direction, Neighbourhood near) {
    double update[equation->size + 2];
    double previous = INFINITY;
    equation->reach = fmin(least_reach + near.length, greatest_reach);
    for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
        if (!residual_evaluate(equation, orbit->position, true) ||
            !solve_bordered(equation, direction, false, update)) {
            return false;
        }
        double length = sqrt(orbit_dot(equation, update, update));
        /* The first update may be small only because the guess was lucky in the slow directions. */
        bool is_stuck = iteration > 0 && length > (iteration == 1 ? 2 : 0.7) * previous;
        if (length > longest_update || (is_stuck && length > accuracy(equation)->stagnant)) {
            return false;
        }
        for (int i = 0; i < equation->size + 2; i++) {
            orbit->position[i] += update[i];
        }
        if (is_stuck || is_good_enough(equation, length, near)) {
            return describe(equation, orbit, direction);
        }
        previous = length;
    }
    return false;
}

/* Shooting works best from a point that moves at a middling pace: not in a relaxation cycle's jump,
 * where a small error in the period is a large one in the state, and not beside a saddle. */
static void choose_phase(Equation *equation, Orbit *orbit) {
    int size = equation->size;
    double point[size];
    double rates[size];
    double period = exp(orbit->position[size]);
    Passage part = {.time = equation_move(equation, orbit_place(equation, orbit)),
                    .duration = period / PHASE_SAMPLES,
                    .point = memcpy(point, orbit->position, sizeof point)};
    double best = INFINITY;
    for (int sample = 0; sample < PHASE_SAMPLES && passage_run(equation->flow, &part); sample++) {
        flow_rates(equation->flow, part.time, point, rates, NULL);
        double speed = 0;
        for (int k = 0; k < equation->present_count; k++) {
            speed = hypot(speed,
                          rates[equation->unknowns[k]] / equation->scales[equation->unknowns[k]]);
        }
        double misfit = fabs(log(speed * period));
        if (misfit < best) {
            best = misfit;
            memcpy(orbit->position, point, sizeof point);
        }
    }
}

/* A point at a switch or event would pass from one side of it to the other as the place changes. */
static void leave_jumps(Equation *equation, Orbit *orbit) {
    SCRATCH(point, equation->size);
    Encounters encounters;
    Passage part = {.time = equation_move(equation, orbit_place(equation, orbit)),
                    .point =
                        memcpy(point, orbit->position, (size_t)equation->size * sizeof(double)),
                    .encounters = &encounters};
    double forcing = equation->workspace->forcing_period;
    part.duration =
        2 * (equation->type == ORBIT_TIMED ? forcing : exp(orbit->position[equation->size]));
    if (passage_run(equation->flow, &part)) {
        part = (Passage){.time = part.time,
                         .duration = encounters.calmest - part.time,
                         .point = orbit->position};
        if (passage_run(equation->flow, &part) && equation->type == ORBIT_TIMED) {
            equation->time += part.duration / forcing;
        }
    }
}

static bool run_laps(Equation *equation, double *position, int count) {
    double time = equation_move(equation, position[equation->size + 1]);
    double period = equation->type == ORBIT_CYCLE
                        ? exp(position[equation->size])
                        : equation->laps * equation->workspace->forcing_period;
    return passage_run(equation->flow,
                       &(Passage){.time = time, .duration = count * period, .point = position});
}

/* A stored state may be far from its cycle, and lead Newton's method to another. The path itself
 * comes nearer. */
static bool correct_roughly(Equation *equation, Orbit *orbit, bool attracts) {
    double guess[equation->size + 2];
    memcpy(guess, orbit->position, sizeof guess);
    for (int laps = SETTLING_LAPS;; laps *= SETTLING_LAPS) {
        bool ok = orbit_correct(equation, orbit, NULL, around_a_result);
        if ((ok && !orbit_is_unstable(orbit)) || !attracts || equation->type == ORBIT_EQUILIBRIUM ||
            laps > fmin(MOST_SETTLING_LAPS, equation->laps_left) ||
            !run_laps(equation, guess, laps)) {
            return ok;
        }
        memcpy(orbit->position, guess, sizeof guess);
    }
}

bool orbit_settle(Equation *equation, Orbit *orbit, bool attracts) {
    if (equation->facts.has_jumps && !orbit_is_algebraic(equation)) {
        leave_jumps(equation, orbit);
    } else if (equation->type == ORBIT_CYCLE) {
        choose_phase(equation, orbit);
    }
    bool ok = correct_roughly(equation, orbit, attracts);
    equation->encounters = equation->workspace->encounters;
    return ok;
}

double orbit_half_lap_gap(Equation *equation, const Orbit *orbit) {
    if (equation->type == ORBIT_EQUILIBRIUM ||
        (equation->type == ORBIT_TIMED && fmod(equation->laps, 2) != 0)) {
        return INFINITY;
    }
    double point[equation->size];
    Passage half = {.time = equation_move(equation, orbit_place(equation, orbit)),
                    .duration = orbit->period / 2,
                    .point = memcpy(point, orbit->position, sizeof point)};
    if (!passage_run(equation->flow, &half)) {
        return INFINITY;
    }
    double gap = 0;
    for (int k = 0; k < equation->present_count; k++) {
        int i = equation->unknowns[k];
        gap = hypot(gap, (point[i] - orbit->position[i]) / equation->scales[i]);
    }
    return gap;
}

double orbit_amplitude(const Equation *equation, const Orbit *orbit) {
    double amplitude = 0;
    for (int k = 0; k < equation->present_count; k++) {
        int i = equation->unknowns[k];
        double range = orbit->maximum[i] - orbit->minimum[i];
        amplitude = fmax(amplitude, equation->facts.is_population[i] ? -expm1(-range)
                                                                     : range / equation->scales[i]);
    }
    return amplitude;
}

LongRun *orbit_long_run(const Equation *equation, const Orbit *orbit, const LongRun *like) {
    LongRun *run = long_run_copy(like);
    run->period = orbit->period;
    for (int i = 0; i < equation->size; i++) {
        LongRunVariable *variable = &run->variables[i];
        bool is_present = equation->roles[i] == ROLE_PRESENT;
        double low = is_present ? equation_plain(equation, i, orbit->minimum[i]) : 0;
        double high = is_present ? equation_plain(equation, i, orbit->maximum[i]) : 0;
        variable->state = is_present ? equation_plain(equation, i, orbit->position[i]) : 0;
        if (long_run_ignores(equation->transect.sweep->model, i)) {
            low = high = 0;
        }
        variable->minimum = fmin(low, high);
        variable->maximum = fmax(low, high);
        variable->mean = low == high ? low : NAN;
    }
    return run;
}
