#include "sweep/grid/sample.h"

#include <gsl/gsl_qrng.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include <cmocka.h>

enum {
    LARGEST = 4096
};

static Sample prepared(SampleMethod method, uint64_t size, uint64_t seed, int dimensions) {
    Sample sample = {.method = method, .seed = seed, .size = size};
    sample_prepare(&sample, dimensions);
    return sample;
}

static uint32_t leading_bits(double share) {
    return (uint32_t)ldexp(share, SOBOL_BITS);
}

static void assert_one_in_each_stratum(const Sample *sample, int dimension) {
    bool is_taken[LARGEST] = {0};
    for (uint64_t draw = 0; draw < sample->size; draw++) {
        double share = sample_share(sample, dimension, draw);
        assert_true(share > 0 && share < 1);
        size_t stratum = (size_t)(share * (double)sample->size);
        assert_false(is_taken[stratum]);
        is_taken[stratum] = true;
    }
}

static void sobol_points_are_those_of_gsl_shifted(void **state) {
    (void)state;
    Sample sample = prepared(SAMPLE_SOBOL, 5000, 3, SOBOL_DIMENSIONS);
    gsl_qrng *generator = gsl_qrng_alloc(gsl_qrng_sobol, SOBOL_DIMENSIONS);
    for (uint64_t draw = 1; draw < sample.size; draw++) {
        double point[SOBOL_DIMENSIONS];
        gsl_qrng_get(generator, point);
        for (int dimension = 0; dimension < SOBOL_DIMENSIONS; dimension++) {
            assert_int_equal(leading_bits(sample_share(&sample, dimension, draw)) ^
                                 leading_bits(sample_share(&sample, dimension, 0)),
                             leading_bits(point[dimension]));
        }
    }
    gsl_qrng_free(generator);
}

static void sobol_points_are_even_in_any_dimension(void **state) {
    (void)state;
    Sample sample = prepared(SAMPLE_SOBOL, 1024, 1, SOBOL_DIMENSIONS + 10);
    for (int dimension = 0; dimension < SOBOL_DIMENSIONS + 10; dimension++) {
        assert_one_in_each_stratum(&sample, dimension);
    }
}

static void a_latin_hypercube_fills_every_stratum(void **state) {
    (void)state;
    const uint64_t sizes[] = {1, 2, 3, 5, 64, 65, 1000, LARGEST};
    for (size_t place = 0; place < sizeof sizes / sizeof *sizes; place++) {
        Sample sample = prepared(SAMPLE_LATIN, sizes[place], place, 3);
        for (int dimension = 0; dimension < 3; dimension++) {
            assert_one_in_each_stratum(&sample, dimension);
        }
    }
}

/* Each bound is about four standard errors of independent uniform draws. */
static void draws_are_uniform_and_unrelated(void **state) {
    (void)state;
    static double shares[3][LARGEST];
    for (SampleMethod method = SAMPLE_LATIN; method <= SAMPLE_RANDOM; method++) {
        Sample sample = prepared(method, LARGEST, 1, 2);
        Sample reseeded = prepared(method, LARGEST, 2, 2);
        for (uint64_t draw = 0; draw < LARGEST; draw++) {
            shares[0][draw] = sample_share(&sample, 0, draw);
            shares[1][draw] = sample_share(&sample, 1, draw);
            shares[2][draw] = sample_share(&reseeded, 0, draw);
        }
        assert_true(fabs(gsl_stats_mean(shares[0], 1, LARGEST) - 0.5) < 0.018);
        assert_true(fabs(gsl_stats_variance(shares[0], 1, LARGEST) - 1.0 / 12) < 0.005);
        assert_true(fabs(gsl_stats_lag1_autocorrelation(shares[0], 1, LARGEST)) < 0.063);
        assert_true(fabs(gsl_stats_correlation(shares[0], 1, shares[1], 1, LARGEST)) < 0.063);
        assert_true(fabs(gsl_stats_correlation(shares[0], 1, shares[2], 1, LARGEST)) < 0.063);
    }
}

static void a_larger_sample_begins_with_the_smaller(void **state) {
    (void)state;
    const SampleMethod methods[] = {SAMPLE_SOBOL, SAMPLE_RANDOM};
    for (int place = 0; place < 2; place++) {
        Sample small = prepared(methods[place], 100, 7, 2);
        Sample large = prepared(methods[place], 100000, 7, 5);
        for (uint64_t draw = 0; draw < small.size; draw++) {
            assert_true(sample_share(&small, 1, draw) == sample_share(&large, 1, draw));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sobol_points_are_those_of_gsl_shifted),
        cmocka_unit_test(sobol_points_are_even_in_any_dimension),
        cmocka_unit_test(a_latin_hypercube_fills_every_stratum),
        cmocka_unit_test(draws_are_uniform_and_unrelated),
        cmocka_unit_test(a_larger_sample_begins_with_the_smaller),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
