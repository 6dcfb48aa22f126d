#include "base/scratch.h"
#include "base/wide.h"
#include "numeric/francis.h"
#include "numeric/gauss.h"
#include "numeric/lapack_calls.h"
#include "numeric/linear_algebra.h"
#include "numeric/perron.h"
#include "sample_models.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static void fill_signed(void *state, double *numbers, int count) {
    sample_fill(state, numbers, count);
    for (int place = 0; place < count; place++) {
        numbers[place] = sin(1e3 * numbers[place]);
    }
}

/* The last size is past the one at which the elimination goes by blocks. */
static void dense_and_banded_systems_are_solved(void **state) {
    const int sizes[] = {25, 66, 403};
    for (int trial = 0; trial < 6; trial++) {
        int size = sizes[trial / 2];
        SCRATCH(matrix, size * size);
        SCRATCH(vector, size);
        fill_signed(*state, matrix, size * size);
        for (int row = 0; row < size; row++) {
            vector[row] = 0.5 * (row + 1);
            for (int column = 0; column < size; column++) {
                matrix[row * size + column] *= trial % 2 || (row - column + size + 2) % size <= 4;
                vector[row] -= matrix[row * size + column] * (column + 1);
            }
        }
        assert_true(linear_algebra_solve_shifted(matrix, size, 0.5, vector));
        for (int row = 0; row < size; row++) {
            assert_close(vector[row], row + 1, 1e-7, 1, "solution");
        }
    }
}

static void eigenvalues_agree_with_lapack(void **state) {
    for (int size = 25; size < 100; size += 9) {
        SCRATCH(matrix, size * size);
        SCRATCH(parts, 2 * size);
        SCRATCH_OF(Eigenvalue, found, size);
        SCRATCH_OF(Eigenvalue, expected, size);
        fill_signed(*state, matrix, size * size);
        assert_true(linear_algebra_eigenvalues(matrix, size, found));
        assert_true(lapack_eigenvalues(matrix, size, parts, parts + size));
        for (int row = 0; row < size; row++) {
            expected[row] = (Eigenvalue){parts[row], parts[size + row]};
        }
        linear_algebra_sort(expected, size);
        for (int row = 0; row < size; row++) {
            assert_close(found[row].real, expected[row].real, 1e-10, 1, "real");
            assert_close(found[row].imaginary, expected[row].imaginary, 1e-10, 1, "imaginary");
        }
    }
}

/* Equal competitors, whose Jacobian is rounded differently in each entry. */
static void many_equal_eigenvalues_are_found(void **state) {
    for (int size = 25; size < 65; size++) {
        SCRATCH(matrix, size * size);
        SCRATCH_OF(Eigenvalue, found, size);
        fill_signed(*state, matrix, size * size);
        for (int cell = 0; cell < size * size; cell++) {
            matrix[cell] =
                (cell % (size + 1) ? -0.5 : -1) * (1 + pow(10, size % 8 - 16) * matrix[cell]);
        }
        assert_true(francis_eigenvalues(matrix, size, &found->real));
        linear_algebra_sort(found, size);
        assert_close(found[0].real, -0.5, 1e-7, 0, "greatest");
        assert_close(found[size - 2].real, -0.5, 1e-7, 0, "the last of the equal");
        assert_close(found[size - 1].real, -0.5 * (size + 1), 1e-7, 0, "least");
    }
}

static void the_perron_root_of_a_ring_is_its_leading_eigenvalue(void **state) {
    const int size = 150;
    SCRATCH(matrix, size * size);
    SCRATCH(growth, size);
    SCRATCH_OF(Eigenvalue, expected, size);
    fill_signed(*state, growth, size);
    double root = 0;
    for (int power = -2; power <= 2; power++) {
        double dispersal = pow(10, power);
        memset(matrix, 0, sizeof(double) * size * size);
        for (int row = 0; row < size; row++) {
            matrix[row * size + row] = growth[row] - 2.1 * dispersal;
            matrix[row * size + (row + 1) % size] = dispersal;
            matrix[row * size + (row + size - 1) % size] = 1.1 * dispersal;
        }
        assert_true(perron_root(matrix, size, 1e-11, &root));
        assert_true(linear_algebra_eigenvalues(matrix, size, expected));
        assert_close(root, expected[0].real, 1e-9, 1, "root");
    }
    matrix[1] = -1;
    assert_false(perron_root(matrix, size, 1e-11, &root));
}

static void definite_matrices_are_told_from_others(void **state) {
    (void)state;
    assert_true(gauss_is_positive((double[]){2, -1, 0, -1, 2, -1, 0, -1, 2}, 3));
    assert_false(gauss_is_positive((double[]){1.4, -1, 0, -1, 1.4, -1, 0, -1, 1.4}, 3));
}

static void the_wide_exponential_is_that_of_the_library(void **state) {
    (void)state;
    for (int step = 0; step < 100000; step++) {
        double power = -707.99 + 1417.76 * step / 100000;
        Wide value = (Wide){0} + power;
        wide_exp(&value);
        assert_close(value[step % WIDE_COUNT], exp(power), 5e-16, 0, "exp");
    }
    Wide ends = {-INFINITY, -800, 710, NAN};
    wide_exp(&ends);
    assert_true(ends[0] == 0 && ends[1] == 0 && ends[2] == INFINITY && isnan(ends[3]));
}

static void the_wide_logarithm_is_that_of_the_library(void **state) {
    (void)state;
    for (int step = 0; step < 100000; step++) {
        double number = exp(-700 + 1400.0 * step / 100000);
        Wide value = (Wide){0} + number;
        wide_log(&value);
        assert_true(fabs(value[step % WIDE_COUNT] - log(number)) < 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dense_and_banded_systems_are_solved),
        cmocka_unit_test(eigenvalues_agree_with_lapack),
        cmocka_unit_test(many_equal_eigenvalues_are_found),
        cmocka_unit_test(the_perron_root_of_a_ring_is_its_leading_eigenvalue),
        cmocka_unit_test(definite_matrices_are_told_from_others),
        cmocka_unit_test(the_wide_exponential_is_that_of_the_library),
        cmocka_unit_test(the_wide_logarithm_is_that_of_the_library),
    };
    return cmocka_run_group_tests(tests, sample_seed, sample_release);
}
