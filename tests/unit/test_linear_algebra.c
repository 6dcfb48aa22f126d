#include "numeric/linear_algebra.h"
#include "sample_models.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* Well past the size at which the direct formulas give way to GSL. */
enum {
    LARGEST = 12
};

static void fill_tridiagonal(double *matrix, int size, double below, double on, double above) {
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            const double band[] = {below, on, above};
            matrix[row * size + column] = abs(column - row) <= 1 ? band[column - row + 1] : 0;
        }
    }
}

static void systems_that_need_row_exchanges_are_solved(void **state) {
    for (int size = 1; size <= LARGEST; size++) {
        double matrix[LARGEST * LARGEST];
        double vector[LARGEST] = {0};
        Eigenvalue eigenvalues[LARGEST];
        sample_fill(*state, matrix, size * size);
        for (int row = 0; row < size; row++) {
            matrix[row * size + row] = 0;
            matrix[row * size + (row + 1) % size] = 2 * size;
            for (int column = 0; column < size; column++) {
                vector[row] -= matrix[row * size + column] * (column + 1);
            }
        }
        assert_true(linear_algebra_solve_shifted(matrix, size, 0, vector));
        assert_true(linear_algebra_eigenvalues(matrix, size, eigenvalues));
        for (int row = 0; row < size; row++) {
            assert_close(vector[row], row + 1, 1e-13, 0, "solution");
        }
    }
}

static void singular_and_infinite_matrices_are_refused(void **state) {
    (void)state;
    for (int size = 1; size <= LARGEST; size++) {
        double matrix[LARGEST * LARGEST];
        double vector[LARGEST] = {0};
        Eigenvalue eigenvalues[LARGEST];
        fill_tridiagonal(matrix, size, 0, 1, 0);
        matrix[size / 2 * (size + 1)] = 0;
        assert_false(linear_algebra_solve_shifted(matrix, size, 0, vector));
        fill_tridiagonal(matrix, size, 0, 1, 0);
        matrix[size - 1] = size % 2 ? NAN : INFINITY;
        assert_false(linear_algebra_solve_shifted(matrix, size, 0, vector));
        assert_false(linear_algebra_eigenvalues(matrix, size, eigenvalues));
    }
}

/* They are on + 2·sqrt(below·above)·cos(kπ/(size + 1)). */
static void eigenvalues_of_tridiagonal_matrices_come_in_order(void **state) {
    (void)state;
    for (int size = 1; size <= LARGEST; size++) {
        double matrix[LARGEST * LARGEST];
        Eigenvalue found[LARGEST];
        fill_tridiagonal(matrix, size, 4, -3, 1);
        assert_true(linear_algebra_eigenvalues(matrix, size, found));
        for (int k = 0; k < size; k++) {
            assert_close(found[k].real, -3 + 4 * cos((k + 1) * M_PI / (size + 1)), 1e-11, 1,
                         "real");
            assert_close(found[k].imaginary, 0, 1e-11, 1, "imaginary");
        }
    }
}

static void complex_pairs_and_tiny_eigenvalues_are_kept(void **state) {
    (void)state;
    const struct {
        int size;
        double matrix[9];
        Eigenvalue expected[3];
    } cases[] = {
        {2, {-1, 4, -1, -1}, {{-1, 2}, {-1, -2}}},
        {2, {-1e10, 1, 0, 1e-10}, {{1e-10, 0}, {-1e10, 0}}},
        {2, {0, 1, 0, 0}, {{0, 0}, {0, 0}}},
        {3, {0, 1, 0, 0, 0, 1, 8, 0, 0}, {{2, 0}, {-1, sqrt(3)}, {-1, -sqrt(3)}}},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        Eigenvalue found[3];
        assert_true(linear_algebra_eigenvalues(cases[index].matrix, cases[index].size, found));
        for (int k = 0; k < cases[index].size; k++) {
            assert_close(found[k].real, cases[index].expected[k].real, 1e-14, 0, "real");
            assert_close(found[k].imaginary, cases[index].expected[k].imaginary, 1e-14, 0,
                         "imaginary");
        }
    }
}

/* A fourth row and column that stand alone send the same matrix to GSL. */
static void three_rows_agree_with_gsl_in_any_units(void **state) {
    for (int trial = 0; trial < 20000; trial++) {
        double matrix[9];
        double padded[16] = {[15] = -100};
        double speed = pow(1e12, trial % 3 - 1);
        sample_fill(*state, matrix, 9);
        for (int cell = 0; cell < 9; cell++) {
            double sign = trial >> cell & 1 ? -1 : 1;
            int row = cell / 3;
            padded[row * 4 + cell % 3] = matrix[cell] *= sign;
            matrix[cell] *= speed * pow(1e9, row - cell % 3);
        }
        Eigenvalue found[3];
        Eigenvalue expected[4];
        assert_true(linear_algebra_eigenvalues(matrix, 3, found));
        assert_true(linear_algebra_eigenvalues(padded, 4, expected));
        for (int k = 0; k < 3; k++) {
            assert_close(found[k].real / speed, expected[k].real, 1e-11, 1, "real");
            assert_close(found[k].imaginary / speed, expected[k].imaginary, 1e-11, 1, "imaginary");
        }
    }
}

int main(void) {
    gsl_set_error_handler_off();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(systems_that_need_row_exchanges_are_solved),
        cmocka_unit_test(singular_and_infinite_matrices_are_refused),
        cmocka_unit_test(eigenvalues_of_tridiagonal_matrices_come_in_order),
        cmocka_unit_test(complex_pairs_and_tiny_eigenvalues_are_kept),
        cmocka_unit_test(three_rows_agree_with_gsl_in_any_units),
    };
    return cmocka_run_group_tests(tests, sample_seed, sample_release);
}
