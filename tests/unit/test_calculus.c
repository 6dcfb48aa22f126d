#include "model/graph/derivative.h"
#include "model/graph/taylor.h"
#include "sample_models.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum {
    COUNT = SAMPLE_VARIABLES,
    TRIALS = 300,
    TERMS = 6,
};

/* The last of a point's coordinates is the time. */
static double difference(const Graph *graph, Node node, const double *point, int along) {
    const double step = 1e-6;
    double sum = 0;
    for (int side = -1; side <= 1; side += 2) {
        double moved[] = {point[0], point[1], point[2], point[3]};
        moved[along] += side * step;
        sum += side * sample_value(graph, node, moved[COUNT], moved);
    }
    return sum / (2 * step);
}

static void draw_rates(Graph *graph, gsl_rng *random, int depth, Node *rates) {
    for (int row = 0; row < COUNT; row++) {
        rates[row] = sample_expression(graph, random, depth);
    }
}

static void the_samples_hold_every_operation(void **state) {
    Graph *graph = graph_create();
    bool seen[OPERATION_COUNT] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        Node root = sample_expression(graph, *state, 2);
        NodeList list = graph_reach(graph, &root, 1);
        for (int place = 0; place < list.count; place++) {
            seen[graph->terms[list.nodes[place]].operation] = true;
        }
        free(list.nodes);
    }
    for (int operation = 0; operation <= OPERATION_FLOOR; operation++) {
        assert_true(seen[operation]);
    }
    graph_destroy(graph);
}

static void derivatives_match_differences(void **state) {
    for (int trial = 0; trial < TRIALS; trial++) {
        Graph *graph = graph_create();
        Node rates[COUNT];
        Node jacobian[COUNT * COUNT];
        Node by_time[COUNT];
        double point[COUNT + 1];
        draw_rates(graph, *state, 4, rates);
        sample_fill(*state, point, COUNT + 1);
        derivative_jacobian(graph, rates, COUNT, jacobian);
        derivative_along(graph, rates, COUNT, NULL, NODE_ONE, by_time);
        for (int row = 0; row < COUNT; row++) {
            for (int column = 0; column <= COUNT; column++) {
                Node exact = column < COUNT ? jacobian[row * COUNT + column] : by_time[row];
                assert_close(sample_value(graph, exact, point[COUNT], point),
                             difference(graph, rates[row], point, column), 1e-7, 1, "derivative");
            }
        }
        graph_destroy(graph);
    }
}

static void taylor_terms_are_repeated_derivatives_along_the_path(void **state) {
    const double unit = 0.5;
    for (int trial = 0; trial < TRIALS; trial++) {
        Graph *graph = graph_create();
        Node rates[COUNT];
        Node terms[TERMS * COUNT];
        double point[COUNT + 1];
        draw_rates(graph, *state, 2, rates);
        sample_fill(*state, point, COUNT + 1);
        taylor_solution(graph, rates, COUNT, TERMS, graph_constant(graph, unit), terms);
        Node repeated = graph_variable(graph, 0);
        for (int degree = 0; degree < TERMS; degree++) {
            double scale = pow(unit, degree) / tgamma(degree + 1);
            assert_close(sample_value(graph, terms[degree * COUNT], point[COUNT], point),
                         scale * sample_value(graph, repeated, point[COUNT], point), 1e-11, 1,
                         "Taylor term");
            derivative_along(graph, &repeated, 1, rates, NODE_ONE, &repeated);
        }
        graph_destroy(graph);
    }
}

static void taylor_terms_match_closed_forms(void **state) {
    (void)state;
    const struct {
        const char *rate;
        double terms[TERMS];
    } cases[] = {
        {"x^2", {1, 1, 1, 1, 1, 1}},
        {"1 + x^2", {0, 1, 0, 1.0 / 3, 0, 2.0 / 15}},
        {"exp(-x)", {0, 1, -1.0 / 2, 1.0 / 3, -1.0 / 4, 1.0 / 5}},
        {"cos(t)", {0, 1, 0, -1.0 / 6, 0, 1.0 / 120}},
        {"sqrt(x)", {1, 1, 0.25, 0, 0, 0}},
        {"x^1.5", {1, 1, 3.0 / 4, 4.0 / 8, 5.0 / 16, 6.0 / 32}},
        {"x*(1 - x)", {0.5, 0.25, 0, -1.0 / 48, 0, 1.0 / 480}},
        /* These start on a kink, and leave it to either side. */
        {"abs(x) + 1", {0, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120}},
        {"abs(x) - 1", {0, -1, 1.0 / 2, -1.0 / 6, 1.0 / 24, -1.0 / 120}},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        Graph *graph = graph_create();
        Node rate = sample_parse(graph, cases[index].rate);
        Node terms[TERMS];
        taylor_solution(graph, &rate, 1, TERMS, NODE_ONE, terms);
        for (int degree = 0; degree < TERMS; degree++) {
            assert_close(sample_value(graph, terms[degree], 0, cases[index].terms),
                         cases[index].terms[degree], 1e-15, 1, cases[index].rate);
        }
        graph_destroy(graph);
    }
}

static void the_linear_part_leaves_out_what_has_no_derivative(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"a*x*(1 - x) - x*y + 3", "a*x"},   {"sin(2*x) + exp(y)", "2*x + y"},
        {"x/(b + x) - z", "x/b - z"},       {"x*(2 - y/(x + y))", "2*x"},
        {"sqrt(x) + abs(y) - b*z", "-b*z"}, {"x*(cos(t) - log(x))", "x"},
    };
    const double point[] = {0.3, 0.5, 1.1};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        Graph *graph = graph_create();
        Node rates[COUNT] = {sample_parse(graph, cases[index][0])};
        Node direction[COUNT];
        for (int variable = 0; variable < COUNT; variable++) {
            direction[variable] = graph_variable(graph, variable);
        }
        Node linear[COUNT];
        derivative_linear_part(graph, rates, COUNT, direction, linear);
        Node expected = sample_parse(graph, cases[index][1]);
        assert_close(sample_value(graph, linear[0], 2, point),
                     sample_value(graph, expected, 2, point), 1e-15, 1, cases[index][0]);
        graph_destroy(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_samples_hold_every_operation),
        cmocka_unit_test(derivatives_match_differences),
        cmocka_unit_test(taylor_terms_are_repeated_derivatives_along_the_path),
        cmocka_unit_test(taylor_terms_match_closed_forms),
        cmocka_unit_test(the_linear_part_leaves_out_what_has_no_derivative),
    };
    return cmocka_run_group_tests(tests, sample_seed, sample_release);
}
