#include "model/graph/derivative.h"
#include "model/logarithmic.h"
#include "sample_models.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum {
    COUNT = SAMPLE_VARIABLES,
    TRIALS = 400,
};

static double value_of(Graph *graph, const char *text, const double *variables) {
    Node node = sample_parse(graph, text);
    return sample_value(graph, node, 0.4, variables);
}

/* The sizes straddle the switch from a series to a difference. */
static void assert_factored(const System *system, int variable, double *point, const char *what) {
    if (!system_is_population(system, variable)) {
        fail_msg("%s: no population", what);
    }
    const double sizes[] = {1e-4, 0.003, 0.009, 0.02, 0.3, 1.7, 0.6};
    for (size_t size = 0; size < sizeof sizes / sizeof *sizes; size++) {
        point[variable] = sizes[size];
        double share = sample_value(system->graph, system->per_capita[variable], 0.4, point);
        assert_close(sizes[size] * share,
                     sample_value(system->graph, system->rates[variable], 0.4, point), 1e-13, 1,
                     what);
    }
}

static void per_capita_rates_are_the_rates_over_n_down_to_zero(void **state) {
    for (int trial = 0; trial < TRIALS; trial++) {
        System *system = sample_random_system(*state, 3);
        double point[COUNT];
        sample_fill(*state, point, COUNT);
        assert_factored(system, 0, point, "random rate");
        Node jacobian[COUNT * COUNT];
        derivative_jacobian(system->graph, system->rates, COUNT, jacobian);
        point[0] = 1e-200;
        assert_close(sample_value(system->graph, system->per_capita[0], 0.4, point),
                     sample_value(system->graph, jacobian[0], 0.4, point), 1e-12, 1, "limit");
        system_destroy(system);
    }
}

static void a_population_is_found_however_it_is_written(void **state) {
    (void)state;
    /* Each rate, and what it is per capita where x is tiny. */
    const char *const cases[][2] = {
        {"a*x - b*x^2 - x*y", "a - y"},
        {"(x + 1)*(y + a) - y - a", "y + a"},
        {"(x + a)^2 - a^2", "2*a"},
        {"(x + a)*(y + b) - a*y - a*b", "y + b"},
        {"y*(1 - exp(-a*x))", "a*y"},
        {"y - y*b/(b + x)", "y/b"},
        {"log(1 + x/a)", "1/a"},
        {"sqrt(1 + x) - 1", "0.5"},
        {"sin(x) + tan(2*x) + tanh(3*x)", "6"},
        {"1 - cos(x)", "x/2"},
        {"1 - (1 + x/b)^-a", "a/b"},
        {"1 - a^x", "-log(a)"},
        {"(2 + x)^(1 + x) - 2", "1 + 2*log(2)"},
        {"min(a*x, y) - x", "a - 1"},
        {"min(x, b)", "1"},
        {"x - max(0, x - b)", "1"},
        {"abs(x)*y", "y"},
        {"x^a", "x^(a - 1)"},
        {"x^y", "x^(y - 1)"},
        {"sqrt(x)*y", "y/sqrt(x)"},
        {"x*log(b/x)", "log(b/x)"},
        {"x*y/(x + y)", "1"},
        {"x*(1 + sin(t))", "1 + sin(t)"},
        {"c + a*x + c*y/x", "a"},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        System *system = sample_system(cases[index][0], "-y", "1");
        double point[] = {0, 0.8, 0.5};
        assert_factored(system, 0, point, cases[index][0]);
        point[0] = 1e-200;
        double found = sample_value(system->graph, system->per_capita[0], 0.4, point);
        assert_close(found, value_of(system->graph, cases[index][1], point), 1e-13, 0,
                     cases[index][0]);
        system_destroy(system);
    }
}

static void a_variable_that_can_leave_zero_is_no_population(void **state) {
    (void)state;
    /* z may be negative. */
    const char *const rates[] = {
        "a - x",
        "y - x",
        "x + 1e-300",
        "x + 1e-30*y",
        "exp(-x)",
        "cos(x)",
        "sin(t) - x",
        "max(0, t - 1000) - x",
        "min(x, z)",
        "max(x, y)",
        "max(0, y - 1e6) - x",
        "abs(x - a)",
        "x^c",
        "1/x",
        "log(x)",
        "x^-0.5",
        "x/(x + x^2)",
        "sin(x)/x",
        "(x + y)^2 - y",
        "min(x, -a)",
        "y^x",
        "x^(-a)",
    };
    for (size_t index = 0; index < sizeof rates / sizeof *rates; index++) {
        System *system = sample_system(rates[index], "-y", "1");
        if (system_is_population(system, 0)) {
            fail_msg("%s is taken for a population's rate", rates[index]);
        }
        system_destroy(system);
    }
}

static void the_logarithmic_form_equals_the_plain_one(void **state) {
    for (int trial = 0; trial < TRIALS; trial++) {
        System *system = sample_random_system(*state, 3);
        Node rates[COUNT];
        logarithmic_rates(system, rates);
        double plain[COUNT];
        double point[COUNT];
        sample_fill(*state, plain, COUNT);
        for (int variable = 0; variable < COUNT; variable++) {
            point[variable] =
                system_is_population(system, variable) ? log(plain[variable]) : plain[variable];
        }
        for (int variable = 0; variable < COUNT; variable++) {
            double size = system_is_population(system, variable) ? plain[variable] : 1;
            assert_close(size * sample_value(system->graph, rates[variable], 0.4, point),
                         sample_value(system->graph, system->rates[variable], 0.4, plain), 1e-12, 1,
                         "rate of ln N");
        }
        system_destroy(system);
    }
}

static void ratios_powers_and_logarithms_hold_where_n_underflows(void **state) {
    (void)state;
    /* Each rate, and that of ln x where y is twice x. */
    const char *const cases[][2] = {
        {"x*y/(x + a*y)", "2/(1 + 2*a)"},
        {"x*(1 - x/y)", "0.5"},
        {"x*x^2/(x^2 + y^2)", "0.2"},
        {"x*log(b/x)", "log(b) + 5000"},
        {"x*log(x/y)", "-log(2)"},
        {"x^1.001", "exp(-5)"},
        {"sqrt(x*y)", "sqrt(2)"},
        {"x^a*y^(1 - a)", "2^(1 - a)"},
        {"min(3*x, y)", "2"},
        {"y*(1 - exp(-x/y))", "2*(1 - exp(-0.5))"},
        {"1 - exp(-a*x)", "a"},
        {"x*(y*(1/x + 1/y))", "3"},
        {"x*(y*(1 + a/x))", "2*a"},
        {"x*log(1 + b/x)", "log(b) + 5000"},
    };
    const double point[] = {-5000, -5000 + M_LN2, 0};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        System *system = sample_system(cases[index][0], "-y", "1");
        Node rates[COUNT];
        Node jacobian[COUNT * COUNT];
        logarithmic_rates(system, rates);
        derivative_jacobian(system->graph, rates, COUNT, jacobian);
        double found = sample_value(system->graph, rates[0], 0, point);
        assert_close(found, value_of(system->graph, cases[index][1], point), 1e-11, 0,
                     cases[index][0]);
        assert_true(isfinite(sample_value(system->graph, jacobian[0], 0, point)));
        system_destroy(system);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(per_capita_rates_are_the_rates_over_n_down_to_zero),
        cmocka_unit_test(a_population_is_found_however_it_is_written),
        cmocka_unit_test(a_variable_that_can_leave_zero_is_no_population),
        cmocka_unit_test(the_logarithmic_form_equals_the_plain_one),
        cmocka_unit_test(ratios_powers_and_logarithms_hold_where_n_underflows),
    };
    return cmocka_run_group_tests(tests, sample_seed, sample_release);
}
