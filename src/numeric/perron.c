/* Noda's iteration (1971): inverse iteration, shifted to the upper bound of Collatz and Wielandt.
 * The solution for a positive vector is positive just if the shift is above the root. */
#include "numeric/perron.h"

#include "base/compare.h"
#include "base/scratch.h"
#include "numeric/linear_algebra.h"

#include <stddef.h>
#include <string.h>

enum {
    MOST_ITERATIONS = 40 /* five to fifteen are usual */
};

/* As a share of the largest entry of a solution. */
static const double clearly_negative = 1e-6;

/* The greatest sum of a row, which is the first bound. NaN for a matrix of another kind. */
static double first_bound(const double *matrix, ptrdiff_t size) {
    double bound = -INFINITY;
    for (int row = 0; row < size; row++) {
        double sum = 0;
        for (int column = 0; column < size; column++) {
            double entry = matrix[row * size + column];
            if (!isfinite(entry) || (entry < 0 && column != row)) {
                return NAN;
            }
            sum += entry;
        }
        bound = larger(sum, bound);
    }
    return bound;
}

/* Returns by how much the shift is at least above the root: 0 if it is below, and NaN if overflow
 * or rounding hides which. */
static double solve(const double *matrix, int size, double shift, const double *vector,
                    double *solution) {
    memcpy(solution, vector, size * sizeof(double));
    if (!linear_algebra_solve_shifted(matrix, size, shift, solution)) {
        return NAN;
    }
    double excess = INFINITY;
    double lowest = INFINITY;
    for (int row = 0; row < size; row++) {
        excess = smaller(vector[row] / solution[row], excess);
        lowest = smaller(solution[row], lowest);
    }
    if (lowest > 0) {
        return excess;
    }
    return lowest < -clearly_negative * longest(solution, size) ? 0 : NAN;
}

bool perron_root(const double *matrix, int size, double accuracy, double *root) {
    SCRATCH(vector, size);
    SCRATCH(solution, size);
    for (int row = 0; row < size; row++) {
        vector[row] = 1;
    }
    *root = first_bound(matrix, size);
    for (int iteration = 0; isfinite(*root) && iteration < MOST_ITERATIONS; iteration++) {
        double excess = solve(matrix, size, *root - accuracy, vector, solution);
        if (excess == 0) {
            return solve(matrix, size, *root + accuracy, vector, solution) > 0;
        }
        *root -= accuracy + excess;
        /* Any positive vector gives a bound, so its far tails may be kept from underflow. */
        double share = 1 / longest(solution, size);
        for (int row = 0; row < size; row++) {
            vector[row] = larger(solution[row] * share, 1e-100);
        }
    }
    return false;
}
