#include "loaded_sweep.h"
#include "sweep_properties.h"

#include "base/text.h"
#include "sweep/grid/series.h"
#include "sweep/text/builtin.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* Its parameters are b, c, e and r, and its variables x and y. */
#define HARVEST "model: ratio-dependent\n"

static void assert_no_fault(const char *fault, const char *text) {
    if (fault) {
        fail_msg("%s\n%s", fault, text);
    }
}

static void linear_points_are_the_decimals_that_one_would_type(void **state) {
    (void)state;
    for (int first = -30; first < 10; first++) {
        for (int count = 2; count < 60; count++) {
            ValueSeries series =
                series_range(first / 10.0, (first + count - 1) / 10.0, count, false);
            for (int point = 0; point < count; point++) {
                assert_true(series_value(&series, point) == (first + point) / 10.0);
            }
            assert_int_equal(series_has_zero(&series), first <= 0 && first + count > 0);
            free(series.values);
        }
    }
}

static void long_and_awkward_ranges_keep_their_ends_and_middle(void **state) {
    (void)state;
    const double ends[] = {0.3, M_PI, 1e-300, 1.7e308};
    for (size_t place = 0; place < sizeof ends / sizeof *ends; place++) {
        ValueSeries series = series_range(ends[place], -ends[place], 100000001, false);
        assert_true(series_value(&series, 0) == ends[place]);
        assert_true(series_value(&series, 50000000) == 0 && series_has_zero(&series));
        assert_true(series_value(&series, 100000000) == -ends[place]);
    }
}

static void log_points_hit_decades_and_doublings(void **state) {
    (void)state;
    ValueSeries decades = series_range(1e-6, 1e3, 28, true);
    ValueSeries doublings = series_range(-0.125, -64, 10, true);
    for (int point = 0; point < 10; point++) {
        char *typed = text_format("1e%d", point - 6);
        assert_true(series_value(&decades, 3 * point) == strtod(typed, NULL));
        assert_true(series_value(&doublings, point) == -ldexp(0.125, point));
        free(typed);
    }
    assert_true(fabs(series_value(&decades, 19) - cbrt(10)) < 1e-14);
    free(decades.values);
    free(doublings.values);
}

static void the_last_axis_and_then_the_sample_vary_fastest(void **state) {
    (void)state;
    Sweep *sweep =
        loaded_sweep(HARVEST "initial: {y: [1, 2], x: {from: 0.1, to: 10, scale: log}}\n"
                             "parameters: {r: [3, 4, 5], b: {from: 0, to: 1, points: 5}}\n"
                             "sample: {points: 4}",
                     NULL);
    assert_int_equal(sweep->instance_count, 2 * 3 * 5 * 4);
    assert_string_equal(sweep->axes[0].name, "initial_y");
    assert_string_equal(sweep->axes[1].name, "r");
    assert_string_equal(sweep->sampled[0].name, "initial_x");
    double parameters[4];
    double initial[2];
    sweep_instance(sweep, ((1 * 3 + 2) * 5 + 1) * 4 + 3, parameters, initial);
    assert_true(initial[1] == 2 && parameters[3] == 5 && parameters[0] == 0.25);
    assert_true(initial[0] == sweep_sampled_value(sweep, 0, 3) && parameters[1] == 0.2);
    sweep_destroy(sweep);
}

static void expressions_follow_the_axes_in_any_order(void **state) {
    (void)state;
    Sweep *sweep = loaded_sweep(HARVEST "parameters: {e: c/2, c: 2*k, k: [1, 3], r: b/2}\n"
                                        "initial: {x: 10 - y, y: e + net_growth}",
                                "b=1");
    double parameters[5];
    double initial[2];
    sweep_instance(sweep, 1, parameters, initial);
    assert_true(parameters[1] == 6 && parameters[2] == 3 && parameters[3] == 0.5);
    assert_true(initial[1] == 3.5 && initial[0] == 6.5);
    assert_true(sweep->fixed_parameters[3] == 0.5 && isnan(sweep->fixed_parameters[2]));
    sweep_destroy(sweep);
}

static void a_zero_is_never_ruled_out_wrongly(void **state) {
    (void)state;
    static const struct {
        const char *parameters;
        bool may_be_zero;
    } cases[] = {
        {"b: 0", true},
        {"b: 1", false},
        {"b: [2, 0, 1]", true},
        {"b: [-1, 1]", false},
        {"b: {from: -1, to: 2, points: 30001}", true},
        {"b: {from: -1, to: 2, points: 30000}", false},
        {"b: 2*c, c: [0, 1]", true},
        {"b: c/2, c: [1, 2]", false},
        {"b: c - 1, c: [1, 2]", true},
    };
    for (size_t place = 0; place < sizeof cases / sizeof *cases; place++) {
        char *text = text_format(HARVEST "parameters: {%s}", cases[place].parameters);
        Sweep *sweep = loaded_sweep(text, NULL);
        assert_int_equal(sweep_parameter_may_be_zero(sweep, 0), cases[place].may_be_zero);
        sweep_destroy(sweep);
        free(text);
    }
}

static void the_graph_does_not_depend_on_names(void **state) {
    (void)state;
    Sweep *first = loaded_sweep("equations: {x: x*(a - m), y: m - b*y}\ndefine: {m: x*y/(b + x)}\n"
                                "parameters: {a: 1, b: 2}\ninitial: {x: 1, y: 1}",
                                NULL);
    Sweep *second =
        loaded_sweep("equations: {z: z*(β - E), int: E - n*int}\ndefine: {E: z*int/(n + z)}\n"
                     "parameters: {β: 1, n: 2}\ninitial: {z: 1, int: 1}",
                     NULL);
    const Graph *graph = first->model->graph;
    assert_int_equal(graph->count, second->model->graph->count);
    for (Node node = 0; node < graph->count; node++) {
        Term term = second->model->graph->terms[node];
        assert_int_equal(graph->terms[node].operation, term.operation);
        assert_int_equal(graph->terms[node].index, term.index);
        assert_memory_equal(graph->terms[node].operand, term.operand, sizeof term.operand);
    }
    sweep_destroy(first);
    sweep_destroy(second);
}

static void differences_are_named(void **state) {
    (void)state;
    static const char text[] = HARVEST "parameters: {b: [1, 2], e: b/4}\n"
                                       "initial: {y: {from: 0, to: 1}}\nsample: {points: 4}";
    static const char *const cases[][2] = {
        {"name=other", NULL},
        {"define.spare=x + 1", NULL},
        {"equations.y=(c*x*y)/(y+x) - e*y", NULL},
        {"c=1/5", NULL},
        {"c=0.3", "parameter c was 0.2 and is now 0.3"},
        {"b=[1, 3]", "parameter b was [1, 2] and is now [1, 3]"},
        {"e=b/5", "parameter e differs"},
        {"equations.y=c*x*y/(x + y) + e*y", "the equation of y differs"},
        {"initial.y.to=2", "the start of y"},
        {"sample.seed=2", "the sample"},
        {"output.variables=[state]", "output.variables"},
        {"solver.end_time=3", "solver.end_time was none and is now 3"},
    };
    Sweep *stored = loaded_sweep(text, NULL);
    for (size_t place = 0; place < sizeof cases / sizeof *cases; place++) {
        Sweep *given = loaded_sweep(text, cases[place][0]);
        char *difference = sweep_difference(stored, given, true);
        const char *expected = cases[place][1];
        if (expected ? !difference || !strstr(difference, expected) : difference != NULL) {
            fail_msg("%s: %s", cases[place][0], difference ? difference : "no difference");
        }
        if (strstr(cases[place][0], "solver.")) {
            assert_null(sweep_difference(stored, given, false));
        }
        free(difference);
        sweep_destroy(given);
    }
    sweep_destroy(stored);
}

static void built_in_models_load_without_warnings(void **state) {
    (void)state;
    int count = 0;
    for (const EmbeddedFile *model = builtin_models; model->name; model++, count++) {
        Sweep *sweep = loaded_sweep(model->text, NULL);
        assert_true(*sweep->description && sweep->instance_count == 1 && !sweep->warning_count);
        sweep_destroy(sweep);
    }
    assert_int_equal(count, 20);
}

static void damaged_files_are_refused_or_read_soundly(void **state) {
    (void)state;
    static const char *const pieces[] = {"",       " ",
                                         "\t",     "\n",
                                         ":",      ",",
                                         "-",      "*",
                                         "(",      "[",
                                         "{",      "}",
                                         "\"",     "&a ",
                                         "*a",     "0",
                                         "e9",     "x",
                                         "\033",   "\xff",
                                         "²",      "\r",
                                         "\\",     "#",
                                         "[1, 2]", "{from: -1, to: 1, points: 3}"};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 8);
    for (const EmbeddedFile *model = builtin_models; model->name; model++) {
        for (int trial = 0; trial < 300; trial++) {
            int cut = (int)gsl_rng_uniform_int(random, strlen(model->text) - 3);
            const char *piece = pieces[gsl_rng_uniform_int(random, sizeof pieces / sizeof *pieces)];
            char *text = text_format("%.*s%s%s", cut, model->text, piece,
                                     model->text + cut + gsl_rng_uniform_int(random, 4));
            assert_no_fault(check_any_text(text, strlen(text), NULL), text);
            free(text);
        }
    }
    gsl_rng_free(random);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_points_are_the_decimals_that_one_would_type),
        cmocka_unit_test(long_and_awkward_ranges_keep_their_ends_and_middle),
        cmocka_unit_test(log_points_hit_decades_and_doublings),
        cmocka_unit_test(the_last_axis_and_then_the_sample_vary_fastest),
        cmocka_unit_test(expressions_follow_the_axes_in_any_order),
        cmocka_unit_test(a_zero_is_never_ruled_out_wrongly),
        cmocka_unit_test(the_graph_does_not_depend_on_names),
        cmocka_unit_test(differences_are_named),
        cmocka_unit_test(built_in_models_load_without_warnings),
        cmocka_unit_test(damaged_files_are_refused_or_read_soundly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
