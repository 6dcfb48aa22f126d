#include "boundary/orbit/saddle.h"

#include "base/compare.h"
#include "base/scratch.h"

#include <stdlib.h>
#include <string.h>

enum {
    SAMPLES = 64,
    NEWTON_ITERATIONS = 12,
};

/* As shares of each variable's range: how near the equilibrium must be, and how well found. */
static const double nearness = 0.1;
static const double accuracy = 1e-4;

/* A cycle that lingers at a saddle spirals in or out by at least this many e-folds in a lap. */
static const double least_folds = 4;

/* A saddle slows a cycle only where its linear terms rule. Newton's later steps are then less than
 * this share of the first. */
static const double nonlinear_share = 0.25;

/* The derivative of a plain variable by its coordinate in a point, over its range on the cycle. */
static double weight(const Equation *equation, const Orbit *cycle, int i, double coordinate) {
    if (equation->facts.is_population[i]) {
        return exp(coordinate - cycle->maximum[i]) /
               larger(-expm1(cycle->minimum[i] - cycle->maximum[i]), accuracy);
    }
    return 1 / larger(cycle->maximum[i] - cycle->minimum[i], accuracy * equation->scales[i]);
}

static bool find_slowest(Equation *equation, const Orbit *cycle, double time, double *slowest) {
    double point[equation->size];
    double rates[equation->size];
    Passage part = {.time = time,
                    .duration = cycle->period / SAMPLES,
                    .point = memcpy(point, cycle->position, sizeof point)};
    double least = INFINITY;
    for (int sample = 0; sample < SAMPLES && passage_run(equation->flow, &part); sample++) {
        flow_rates(equation->flow, time, point, rates, NULL);
        double speed = 0;
        for (int k = 0; k < equation->present_count; k++) {
            int i = equation->unknowns[k];
            speed = hypot(speed, rates[i] * weight(equation, cycle, i, point[i]));
        }
        if (speed < least) {
            least = speed;
            memcpy(slowest, point, sizeof point);
        }
    }
    return isfinite(least);
}

/* For N' = N g(ln N), dividing a row by N leaves g + dg/dlnN on the diagonal. */
static void linearise(Equation *equation, double time, const double *point, double *rates,
                      double *matrix) {
    int size = equation->size;
    int count = equation->present_count;
    SCRATCH(all, size);
    SCRATCH(jacobian, size * size);
    flow_rates(equation->flow, time, point, all, jacobian);
    for (int row = 0; row < count; row++) {
        int i = equation->unknowns[row];
        for (int column = 0; column < count; column++) {
            matrix[row * count + column] = jacobian[i * size + equation->unknowns[column]];
        }
        matrix[row * count + row] += equation->facts.is_population[i] ? all[i] : 0;
        rates[row] = all[i];
    }
}

/* One step of Newton's method on the plain variables, since the saddle may lie where a population
 * is zero. The solution is then the relative change of N. Gives the step's length against the
 * ranges. */
static double step_to_rest(Equation *equation, const Orbit *cycle, double time, double *point) {
    int count = equation->present_count;
    SCRATCH(update, count);
    SCRATCH(matrix, count * count);
    linearise(equation, time, point, update, matrix);
    double length = linear_algebra_solve_shifted(matrix, count, 0, update) ? 0 : INFINITY;
    for (int k = 0; k < count; k++) {
        int i = equation->unknowns[k];
        length = hypot(length, update[k] * weight(equation, cycle, i, point[i]));
        point[i] +=
            equation->facts.is_population[i] ? log(larger(1 + update[k], accuracy)) : update[k];
    }
    return length;
}

/* A canard also creeps past an equilibrium, but that is a focus which hardly repels. */
static bool is_saddle(Equation *equation, const Orbit *cycle, double time, const double *point) {
    int count = equation->present_count;
    SCRATCH(rates, count);
    SCRATCH(matrix, count * count);
    SCRATCH_OF(Eigenvalue, eigenvalues, count);
    linearise(equation, time, point, rates, matrix);
    bool ok = linear_algebra_eigenvalues(matrix, count, eigenvalues);
    bool repels = false;
    bool attracts = false;
    for (int k = 0; ok && k < count; k++) {
        double least = eigenvalues[k].imaginary == 0 ? 0 : least_folds;
        repels |= eigenvalues[k].real * cycle->period > least;
        attracts |= eigenvalues[k].real * cycle->period < -least;
    }
    return repels && attracts;
}

Nearby saddle_find_near(Equation *equation, const Orbit *cycle) {
    double time = equation_move(equation, orbit_place(equation, cycle));
    SCRATCH(point, equation->size);
    if (!find_slowest(equation, cycle, time, point)) {
        return NEAR_NOTHING;
    }
    double first = 0;
    double travelled = 0;
    for (int iteration = 0; iteration < NEWTON_ITERATIONS && travelled < nearness; iteration++) {
        double length = step_to_rest(equation, cycle, time, point);
        first = iteration ? first : length;
        travelled += length;
        if (length < accuracy) {
            bool is_felt = travelled < accuracy || travelled - first < nonlinear_share * first;
            return !is_saddle(equation, cycle, time, point)
                       ? NEAR_FOCUS
                       : (is_felt ? NEAR_SADDLE : NEAR_NOTHING);
        }
    }
    return NEAR_NOTHING;
}
