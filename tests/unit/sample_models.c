#include "sample_models.h"

#include "base/memory.h"
#include "model/evaluator/program.h"
#include "model/syntax/parse.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

const double sample_inputs[SAMPLE_INPUTS] = {0.7, 1.3, 0, 1, 1, 1};

static const char leaf_names[] = "xyzabt";

int sample_seed(void **state) {
    *state = gsl_rng_alloc(gsl_rng_mt19937);
    return 0;
}

int sample_release(void **state) {
    gsl_rng_free(*state);
    return 0;
}

static Node leaf_named(Graph *graph, char name) {
    if (name == 't') {
        return graph_time(graph);
    }
    return name >= 'x' ? graph_variable(graph, name - 'x') : graph_parameter(graph, name - 'a');
}

Node sample_parse(Graph *graph, const char *text) {
    ExpressionFault fault = {0};
    Expression *expression = expression_parse(text, &fault);
    if (!expression) {
        fail_msg("%s: %s", text, fault.cause);
        return NODE_NONE;
    }
    Node *named = memory_allocate(expression->mention_count, sizeof(Node));
    for (int place = 0; place < expression->mention_count; place++) {
        if (expression->mentions[place].kind == MENTION_VALUE) {
            named[place] = leaf_named(graph, expression->mentions[place].key[0]);
        }
    }
    Node root = expression_build(expression, graph, named);
    free(named);
    expression_destroy(expression);
    return root;
}

/* Destroys the graph. */
static System *system_from(Graph *graph, const Node *rates, const double *known) {
    Model model = {.graph = graph,
                   .variable_count = SAMPLE_VARIABLES,
                   .equations = (Node *)rates,
                   .parameter_count = SAMPLE_PARAMETERS};
    System *system = system_create(&model, known);
    graph_destroy(graph);
    return system;
}

System *sample_system(const char *x_rate, const char *y_rate, const char *z_rate) {
    Graph *graph = graph_create();
    Node rates[SAMPLE_VARIABLES];
    rates[0] = sample_parse(graph, x_rate);
    rates[1] = sample_parse(graph, y_rate);
    rates[2] = sample_parse(graph, z_rate);
    return system_from(graph, rates, sample_inputs);
}

/* The operands go in place of x, y and z. Each form keeps clear of its operation's poles. */
static const char *const smooth_forms[] = {
    "x + y",          "x - y",          "x*y",
    "x/(1 + y^2)",    "(1 + x^2)^-0.3", "-x",
    "exp(-x^2)",      "log(1 + x^2)",   "sqrt(1 + x^2)",
    "sin(x)",         "cos(x)",         "tan(sin(x)/2)",
    "tanh(x)",        "1.5^sin(x)",     "(2 + sin(x))^cos(y)",
    "asin(sin(x)/2)", "acos(cos(x)/2)", "atan(x)",
    "sinh(sin(x))",   "cosh(sin(x))",   "erf(x)",
};
static const char *const kinked_forms[] = {"min(x, y + 0.11)", "max(x + 0.07, y)", "abs(x - 0.13)",
                                           "y*step(x - 0.713)", "mod(x + 0.017, 0.61)"};

static Node draw(Graph *graph, gsl_rng *random, int depth, bool with_kinks) {
    if (depth == 0) {
        return leaf_named(graph, leaf_names[gsl_rng_uniform_int(random, strlen(leaf_names))]);
    }
    size_t smooth = sizeof smooth_forms / sizeof *smooth_forms;
    size_t kinked = with_kinks ? sizeof kinked_forms / sizeof *kinked_forms : 0;
    size_t choice = gsl_rng_uniform_int(random, smooth + kinked);
    Node form =
        sample_parse(graph, choice < smooth ? smooth_forms[choice] : kinked_forms[choice - smooth]);
    Node operands[2];
    operands[0] = draw(graph, random, depth - 1, with_kinks);
    operands[1] = draw(graph, random, depth - 1, with_kinks);
    graph_substitute(graph, &form, 1, (Leaves){.variables = operands}, &form);
    return form;
}

Node sample_expression(Graph *graph, gsl_rng *random, int depth) {
    return draw(graph, random, depth, true);
}

/* f − f(variable = 0) + variable·g */
static Node vanishing_rate(Graph *graph, gsl_rng *random, int depth, int variable) {
    Node whole = draw(graph, random, depth, false);
    Node leaves[SAMPLE_VARIABLES] = {NODE_NONE, NODE_NONE, NODE_NONE};
    leaves[variable] = NODE_ZERO;
    Node at_zero = NODE_NONE;
    graph_substitute(graph, &whole, 1, (Leaves){.variables = leaves}, &at_zero);
    Node factor = sample_expression(graph, random, depth);
    Node product = graph_multiply(graph, graph_variable(graph, variable), factor);
    return graph_add(graph, graph_subtract(graph, whole, at_zero), product);
}

System *sample_random_system(gsl_rng *random, int depth) {
    Graph *graph = graph_create();
    Node rates[SAMPLE_VARIABLES];
    rates[0] = vanishing_rate(graph, random, depth, 0);
    rates[1] = vanishing_rate(graph, random, depth, 1);
    rates[2] =
        graph_add(graph, sample_expression(graph, random, depth), graph_constant(graph, 0.31));
    return system_from(graph, rates, (const double[]){NAN, NAN, NAN});
}

void sample_fill(gsl_rng *random, double *values, int count) {
    for (int place = 0; place < count; place++) {
        values[place] = 0.2 + gsl_rng_uniform(random);
    }
}

double sample_value(const Graph *graph, Node node, double time, const double *variables) {
    Program *program = program_create(graph, &node, 1);
    double *room = memory_allocate(program->step_count, sizeof(double));
    double value = 0;
    program_evaluate(program, sample_inputs, time, variables, room, &value);
    free(room);
    program_destroy(program);
    return value;
}

void assert_close(double found, double expected, double tolerance, double floor, const char *what) {
    if (!(fabs(found - expected) <= tolerance * (floor + fabs(expected)))) {
        fail_msg("%s: %.17g, not %.17g", what, found, expected);
    }
}
