#include "numeric/linear_algebra.h"

#include "base/compare.h"
#include "base/scratch.h"
#include "numeric/francis.h"
#include "numeric/gauss.h"
#include "numeric/lapack_calls.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_DIRECT = 8,
    /* Beyond this the time goes to the BLAS, and the usual one is the slow reference. */
    LARGEST_FOR_LAPACK = 24,
};

#define INLINED static inline __attribute__((always_inline))

INLINED bool copy_finite(double *copy, const double *matrix, int size) {
    double poison = 0;
    for (int cell = 0; cell < size * size; cell++) {
        copy[cell] = matrix[cell];
        poison += 0 * matrix[cell];
    }
    return poison == 0;
}

/* Elimination with row exchanges; `order` holds each column's pivot row. */
INLINED void factor_directly(double *factors, size_t *order, int size) {
    for (int column = 0; column < size; column++) {
        int pivot = column;
        for (int row = column + 1; row < size; row++) {
            if (fabs(factors[row * size + column]) > fabs(factors[pivot * size + column])) {
                pivot = row;
            }
        }
        order[column] = pivot;
        for (int cell = column; cell < size; cell++) {
            double held = factors[pivot * size + cell];
            factors[pivot * size + cell] = factors[column * size + cell];
            factors[column * size + cell] = held;
        }
        for (int row = column + 1; row < size; row++) {
            double factor = factors[row * size + column] /= factors[column * size + column];
            for (int cell = column + 1; cell < size; cell++) {
                factors[row * size + cell] -= factor * factors[column * size + cell];
            }
        }
    }
}

INLINED void solve_directly(const double *factors, const size_t *order, int size, double *vector) {
    for (int column = 0; column < size; column++) {
        double pivot = vector[order[column]];
        vector[order[column]] = vector[column];
        vector[column] = pivot;
        for (int row = column + 1; row < size; row++) {
            vector[row] -= factors[row * size + column] * pivot;
        }
    }
    for (int row = size - 1; row >= 0; row--) {
        for (int column = row + 1; column < size; column++) {
            vector[row] -= factors[row * size + column] * vector[column];
        }
        vector[row] /= factors[row * size + row];
    }
}

/* For one or two rows, by Cramer's rule, which needs no branch on the entries. */
static bool solve_small(const double *matrix, int size, double shift, double *vector) {
    if (size > 2) {
        return false;
    }
    double first = shift - matrix[0];
    double last = size == 2 ? shift - matrix[3] : 1;
    double determinant = size == 2 ? first * last - matrix[1] * matrix[2] : first;
    if (!(fabs(determinant) > 1e-290 && fabs(determinant) < 1e290)) {
        return false;
    }
    double share = 1 / determinant;
    double top = vector[0];
    vector[0] *= last * share;
    if (size == 2) {
        vector[0] += matrix[1] * share * vector[1];
        vector[1] = matrix[2] * share * top + first * share * vector[1];
    }
    return true;
}

/* Likewise for three rows. False where the determinant has lost over four digits to cancellation.
 */
static bool solve_three(const double *m, double shift, double *vector) {
    const double a[] = {shift - m[0], -m[1], -m[2], -m[3],       shift - m[4],
                        -m[5],        -m[6], -m[7], shift - m[8]};
    double cofactors[9];
    double size = 0;
#pragma GCC unroll 9
    for (int cell = 0; cell < 9; cell++) {
        const double *below = a + (cell / 3 + 1) % 3 * 3;
        const double *last = a + (cell / 3 + 2) % 3 * 3;
        double falling = below[(cell + 1) % 3] * last[(cell + 2) % 3];
        double rising = below[(cell + 2) % 3] * last[(cell + 1) % 3];
        cofactors[cell] = falling - rising;
        size += cell < 3 ? fabs(a[cell]) * (fabs(falling) + fabs(rising)) : 0;
    }
    double determinant = a[0] * cofactors[0] + a[1] * cofactors[1] + a[2] * cofactors[2];
    if (!(fabs(determinant) > 1e-4 * size && size > 1e-150 && size < 1e150)) {
        return false;
    }
    double share = 1 / determinant;
    const double given[] = {vector[0], vector[1], vector[2]};
    for (int row = 0; row < 3; row++) {
        vector[row] = (cofactors[row] * given[0] + cofactors[3 + row] * given[1] +
                       cofactors[6 + row] * given[2]) *
                      share;
    }
    return true;
}

INLINED bool has_pivots(const double *factors, int size) {
    for (int row = 0; row < size; row++) {
        if (!(fabs(factors[row * size + row]) > 0)) {
            return false;
        }
    }
    return true;
}

static bool solve_large(const double *matrix, ptrdiff_t size, double shift, double *vector) {
    SCRATCH(augmented, size * (size + 1));
    SCRATCH(solution, size);
    for (int row = 0; row < size; row++) {
        double *own =
            memcpy(augmented + row * (size + 1), matrix + row * size, size * sizeof(double));
        own[row] -= shift;
        own[size] = -vector[row];
    }
    bool solved = gauss_solve(augmented, (int)size, solution);
    if (solved) {
        memcpy(vector, solution, size * sizeof(double));
    }
    return solved;
}

INLINED bool solve_by_elimination(const double *matrix, int size, double shift, double *vector) {
    double factors[LARGEST_DIRECT * LARGEST_DIRECT];
    size_t order[LARGEST_DIRECT];
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            factors[row * size + column] =
                (row == column ? shift : 0) - matrix[row * size + column];
        }
    }
    if (!copy_finite(factors, factors, size)) {
        return false;
    }
    factor_directly(factors, order, size);
    bool regular = has_pivots(factors, size);
    if (regular) {
        solve_directly(factors, order, size, vector);
    }
    return regular;
}

bool linear_algebra_solve_shifted(const double *matrix, int size, double shift, double *vector) {
    if (size > LARGEST_DIRECT) {
        return solve_large(matrix, size, shift, vector);
    }
    if (size < 1 || (size == 3 ? solve_three(matrix, shift, vector)
                               : solve_small(matrix, size, shift, vector))) {
        return true;
    }
    /* The next size gets code of its own too, with no loops. */
    return size == 4 ? solve_by_elimination(matrix, 4, shift, vector)
                     : solve_by_elimination(matrix, size, shift, vector);
}

static void eigenvalues_of_two(const double *matrix, Eigenvalue *eigenvalues) {
    double half_trace = (matrix[0] + matrix[3]) / 2;
    double half_gap = (matrix[0] - matrix[3]) / 2;
    double discriminant = half_gap * half_gap + matrix[1] * matrix[2];
    double root = sqrt(fabs(discriminant));
    if (discriminant < 0) {
        eigenvalues[0] = (Eigenvalue){half_trace, root};
        eigenvalues[1] = (Eigenvalue){half_trace, -root};
        return;
    }
    /* The smaller root comes from the determinant, which avoids a cancellation. */
    double outer = half_trace + copysign(root, half_trace);
    double inner = outer == 0 ? 0 : (matrix[0] * matrix[3] - matrix[1] * matrix[2]) / outer;
    eigenvalues[0] = (Eigenvalue){larger(outer, inner), 0};
    eigenvalues[1] = (Eigenvalue){smaller(outer, inner), 0};
}

static int compare_eigenvalues(const void *first_pointer, const void *second_pointer) {
    const Eigenvalue *first = first_pointer;
    const Eigenvalue *second = second_pointer;
    if (first->real != second->real) {
        return first->real > second->real ? -1 : 1;
    }
    return (first->imaginary < second->imaginary) - (first->imaginary > second->imaginary);
}

void linear_algebra_sort(Eigenvalue *eigenvalues, int count) {
    qsort(eigenvalues, count, sizeof *eigenvalues, compare_eigenvalues);
}

/* A real root of x³ − trace·x² + minors·x − determinant. Newton's method cannot overshoot from
 * beyond all the roots, on the side of the inflection that has one. */
static double real_root(double trace, double minors, double determinant, double bound) {
    double middle = trace / 3;
    double side = ((middle - trace) * middle + minors) * middle > determinant ? -1 : 1;
    double root = middle + side * bound;
    for (double step = side * bound; step * side > 1e-9 * bound;) {
        step = (((root - trace) * root + minors) * root - determinant) /
               ((3 * root - 2 * trace) * root + minors);
        root -= step;
    }
    return root;
}

/* By the characteristic polynomial, ten times as fast as LAPACK. False where that would lose
 * digits: near a double root, a zero real part, or the ends of the range of doubles. */
static bool eigenvalues_of_three(const double *m, Eigenvalue *eigenvalues) {
    double loops[] = {m[5] * m[7], m[2] * m[6], m[1] * m[3]};
    double rings[] = {m[1] * m[5] * m[6], m[2] * m[3] * m[7]};
    double diagonal[] = {m[0], m[4], m[8]};
    double size = larger(longest(diagonal, 3), sqrt(longest(loops, 3)));
    if (!(size > 1e-50 && size < 1e50 && longest(rings, 2) <= size * size * size)) {
        return false;
    }
    double trace = m[0] + m[4] + m[8];
    double minors = m[0] * m[4] + m[0] * m[8] + m[4] * m[8] - loops[0] - loops[1] - loops[2];
    double determinant = m[0] * m[4] * m[8] + rings[0] + rings[1] - m[0] * loops[0] -
                         m[4] * loops[1] - m[8] * loops[2];
    double root = real_root(trace, minors, determinant, 4 * size);
    /* The companion matrix of the quadratic that is left. */
    eigenvalues_of_two((double[]){trace - root, root * (trace - root) - minors, 1, 0}, eigenvalues);
    eigenvalues[2] = (Eigenvalue){root, 0};
    for (int index = 0; index < 3; index++) {
        Eigenvalue one = eigenvalues[index];
        Eigenvalue next = eigenvalues[(index + 1) % 3];
        double apart = fabs(one.real - next.real) + fabs(one.imaginary - next.imaginary);
        if (!(apart > 0.03 * size && fabs(one.real) > 1e-4 * size)) {
            return false;
        }
    }
    for (int index = 2; index > 0 && eigenvalues[index - 1].real < root; index--) {
        eigenvalues[index] = eigenvalues[index - 1];
        eigenvalues[index - 1] = (Eigenvalue){root, 0};
    }
    return true;
}

static bool eigenvalues_by_lapack(double *matrix, int size, double *pairs) {
    SCRATCH(real, size);
    SCRATCH(imaginary, size);
    bool found = lapack_eigenvalues(matrix, size, real, imaginary);
    for (ptrdiff_t row = 0; found && row < size; row++) {
        pairs[2 * row] = real[row];
        pairs[2 * row + 1] = imaginary[row];
    }
    return found;
}

/* LAPACK is several times slower, but keeps more digits of a real part that is far the least. */
static bool are_clear_of_zero(const Eigenvalue *eigenvalues, int size) {
    double greatest = longest(&eigenvalues->real, 2 * size);
    for (int row = 0; row < size; row++) {
        if (!(fabs(eigenvalues[row].real) > 1e-6 * greatest)) {
            return false;
        }
    }
    return true;
}

bool linear_algebra_eigenvalues(const double *matrix, int size, Eigenvalue *eigenvalues) {
    SCRATCH(copy, size * size);
    if (!copy_finite(copy, matrix, size)) {
        return false;
    }
    if (size <= 2) {
        if (size == 2) {
            eigenvalues_of_two(matrix, eigenvalues);
        } else if (size == 1) {
            eigenvalues[0] = (Eigenvalue){matrix[0], 0};
        }
        return true;
    }
    if (size == 3 && eigenvalues_of_three(matrix, eigenvalues)) {
        return true;
    }
    bool found = francis_eigenvalues(copy, size, &eigenvalues->real) &&
                 (size > LARGEST_FOR_LAPACK || are_clear_of_zero(eigenvalues, size));
    if (!found && copy_finite(copy, matrix, size)) {
        found = eigenvalues_by_lapack(copy, size, &eigenvalues->real);
    }
    if (found) {
        linear_algebra_sort(eigenvalues, size);
    }
    return found;
}
