#include "boundary/orbit/stages.h"

#include "base/compare.h"
#include "base/memory.h"
#include "base/scratch.h"

#include <stdlib.h>
#include <string.h>

/* A variable takes part in the mode if its participation is above the first share of the greatest,
 * and is at zero if it is below the second share of its scale. */
static const double least_participation = 1e-9;
static const double zero_share = 1e-3;

/* Inverse iteration is shifted off the eigenvalue by this many times the margin's noise. */
static const double shift_factor = 10;

static const double symmetry_tolerance = 1e-12;

enum {
    INVERSE_ITERATIONS = 3
};

/* The right or left eigenvector of the eigenvalue next to zero, by inverse iteration. */
static bool find_mode(const Equation *equation, const Orbit *orbit, bool is_left, double *mode) {
    int count = equation->present_count;
    SCRATCH(matrix, count * count);
    for (int row = 0; row < count; row++) {
        mode[row] = 1 + 0.5 * sin(row + 1.0);
        for (int column = 0; column < count; column++) {
            matrix[is_left ? column * count + row : row * count + column] =
                equation->stability[row * count + column];
        }
    }
    double shift = orbit->margin.value + shift_factor * orbit->margin.noise;
    for (int iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
        if (!linear_algebra_solve_shifted(matrix, count, shift, mode)) {
            return false;
        }
        double length = longest(mode, count);
        for (int k = 0; k < count; k++) {
            mode[k] /= length;
        }
    }
    return true;
}

/* The variables of the mode, if all are at zero and move to the same side of it. The product of the
 * left and right eigenvectors, the participation factor, does not depend on units, and is zero
 * for variables that only feed the group or are fed by it. */
static int find_group(const Equation *equation, const Orbit *orbit, bool *group) {
    int count = equation->present_count;
    double right[count + 1];
    double left[count + 1];
    if (!find_mode(equation, orbit, false, right) || !find_mode(equation, orbit, true, left)) {
        return 0;
    }
    double greatest = 0;
    for (int k = 0; k < count; k++) {
        greatest = larger(fabs(left[k] * right[k]), greatest);
    }
    int members = 0;
    double side = 0;
    for (int k = 0; k < count; k++) {
        int i = equation->unknowns[k];
        double participation = fabs(left[k] * right[k]) / greatest;
        bool is_at_zero = !equation->facts.is_population[i] &&
                          larger(fabs(orbit->minimum[i]), fabs(orbit->maximum[i])) <
                              zero_share * equation->scales[i];
        if (participation > (is_at_zero ? least_participation : zero_share)) {
            if (!is_at_zero || side * right[k] < 0) {
                return 0;
            }
            side = right[k];
            group[i] = true;
            members++;
        }
    }
    return members;
}

/* Abundances cannot change sign. If the equations stay the same when the group does, as in the
 * Lorenz model, it is a pitchfork of signed quantities. */
static bool is_signed(Equation *equation, const Orbit *orbit, const bool *group) {
    int size = equation->size;
    double time = equation_move(equation, orbit_place(equation, orbit));
    double point[size];
    double rates[2][size];
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < size; i++) {
            double offset = equation->scales[i] * (0.2 + 0.1 * sin(i + 1.0));
            point[i] = group[i] ? (1 - 2 * side) * offset : orbit->position[i];
        }
        flow_rates(equation->flow, time, point, rates[side], NULL);
    }
    bool is_symmetric = true;
    bool is_felt = false;
    for (int k = 0; k < equation->present_count; k++) {
        int i = equation->unknowns[k];
        double mirrored = group[i] ? -rates[1][i] : rates[1][i];
        is_symmetric &= fabs(rates[0][i] - mirrored) <= symmetry_tolerance * fabs(mirrored);
        is_felt |= rates[0][i] != 0;
    }
    return is_symmetric && is_felt;
}

bool *stages_find(Equation *equation, const Orbit *orbit) {
    bool *group = memory_allocate((size_t)equation->size, sizeof(bool));
    /* One variable that stays at zero by itself would have been a population. */
    if (residual_evaluate(equation, orbit->position, false) &&
        find_group(equation, orbit, group) > 1 && !is_signed(equation, orbit, group)) {
        return group;
    }
    free(group);
    return NULL;
}
