#include "base/text.h"
#include "model/evaluator/program.h"
#include "model/syntax/parse.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static const char *const names[] = {"x", "y", "α", "N1"};
static const double values[] = {3, 2, 0.25, 7};
enum {
    NAME_COUNT = sizeof values / sizeof *values
};

static double evaluate(const char *text) {
    ExpressionFault fault = {0};
    Expression *expression = expression_parse(text, &fault);
    if (!expression) {
        fail_msg("%.200s: %s", text, fault.cause);
        return NAN;
    }
    Graph *graph = graph_create();
    Node *named = calloc((size_t)expression->mention_count + 1, sizeof(Node));
    for (int place = 0; place < expression->mention_count; place++) {
        for (int name = 0; name < NAME_COUNT; name++) {
            if (strcmp(expression->mentions[place].key, names[name]) == 0) {
                named[place] = graph_variable(graph, name);
            }
        }
    }
    Node root = expression_build(expression, graph, named);
    Program *program = program_create(graph, &root, 1);
    double *room = calloc(program->step_count, sizeof(double));
    double result = 0;
    program_evaluate(program, NULL, 0, values, room, &result);
    free(room);
    free(named);
    program_destroy(program);
    graph_destroy(graph);
    expression_destroy(expression);
    return result;
}

static void expressions_have_their_usual_meaning(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"-x^2", -9},
        {"2^x^2", 512},
        {"2**x**2", 512},
        {"y^-y", 0.25},
        {"-y^-y*x", -0.75},
        {"x - y - 1", 0},
        {"12/x/y", 2},
        {"12/x*y", 8},
        {"x*-y", -6},
        {"+x - -y", 5},
        {"x*[1 - {y}]", -3},
        {"min(x, y, N1)", 2},
        {"max(0,5)", 5},
        {"abs(y - x)", 1},
        {"log10(1000)", 3},
        {"Ln(EXP(x))", 3},
        {"pow(y, x)", 8},
        {"x > y + 0.5", 1},
        {"(x >= 3) + (x > 3) + (x <= 3) + (x < 3)", 2},
        {"(x ≥ 3) + (y ≤ 1) + (x ≠ y) + (x == 3) + (x != 3)", 3},
        {"not x < y and y or 0", 1},
        {"1 or 0 and 0", 1},
        {"not(x) + 1", 0},
        {"if(x - 3, log(-x), y)", 2},
        {"if(x>0,1,0)", 1},
        {"mod(-x, y) + 10*mod(x, -y)", -9},
        {"floor(-α) + 10*ceil(α)", 9},
        {"sign(-x) + sign(x - 3) + 10*step(x - 3)", 9},
        {"2*(x - 3)/abs(x - 3) + abs(-y)/-y", 1},
        {"atan2(x - 3, -y)", M_PI},
        {"atan2(-x, x - 3)", -M_PI / 2},
        {"atan2(x - 3, x - 3)", 0},
        {"1e-3", 1e-3},
        {".5", 0.5},
        {"5.", 5},
        {"5.d-1", 0.5},
        {"1D+2", 100},
        {"2_000", 2000},
        {"1e−3", 1e-3},
        {"x − y", 1},
        {"x – y", 1},
        {"x×y·α", 1.5},
        {"x÷y", 1.5},
        {"-x²", -9},
        {"y⁻²", 0.25},
        {"y¹⁰", 1024},
        {"(x + y)²", 25},
        {"y^x²", 512},
        {"N₁ + 𝑥", 10},
        {"x\u00a0+\u2009y", 5},
        {"x\n\t+ y", 5},
    };
    for (size_t place = 0; place < sizeof cases / sizeof *cases; place++) {
        if (evaluate(cases[place].text) != cases[place].value) {
            fail_msg("%s is %g", cases[place].text, evaluate(cases[place].text));
        }
    }
}

static void faults_have_a_place_and_a_cause(void **state) {
    (void)state;
    static const struct {
        const char *text;
        size_t offset;
        const char *cause;
    } cases[] = {
        {"", 0, "empty"},
        {"2x", 1, "missing '*'"},
        {"a(1-x)", 1, "missing '*'"},
        {"(a)(b)", 3, "missing '*'"},
        {"a b", 2, "missing '*'"},
        {"1.2.3", 3, "two numbers"},
        {"x*0,5", 3, "0.5"},
        {"exp(0,5)", 5, "0.5"},
        {"min(x, 0,5)", 8, "0.5"},
        {"min(0,5, x)", 5, "0.5"},
        {"x*(1 - (y)", 2, "unclosed"},
        {"x)", 1, "closes no"},
        {"(x]", 2, "does not match"},
        {"x +", 2, "ends after"},
        {"x * / y", 4, "expected"},
        {"epx(x)", 0, "'exp'"},
        {"exp x", 4, "brackets"},
        {"exp(x, y)", 3, "one argument"},
        {"min(x)", 3, "two arguments"},
        {"x(t)", 1, "without '(t)'"},
        {"y = x", 2, "right-hand side"},
        {"x > 1 && y", 6, "'and'"},
        {"if(x, 1)", 2, "three arguments"},
        {"ifelse(x, 1, 2)", 0, "'if'"},
        {"1e999", 0, "range"},
        {"1e-999", 0, "range"},
        {"x; y", 1, "no meaning"},
    };
    for (size_t place = 0; place < sizeof cases / sizeof *cases; place++) {
        ExpressionFault fault = {0};
        assert_null(expression_parse(cases[place].text, &fault));
        if (fault.offset != cases[place].offset || !strstr(fault.cause, cases[place].cause)) {
            fail_msg("%s: at %zu, %s", cases[place].text, fault.offset, fault.cause);
        }
    }
}

static void long_chains_need_no_stack(void **state) {
    (void)state;
    const char *const links[] = {"y + ", "--", "1^"};
    const double results[] = {400003, 3, 1};
    for (int kind = 0; kind < 3; kind++) {
        Text text = {0};
        for (int link = 0; link < 200000; link++) {
            text_append_bytes(&text, links[kind], strlen(links[kind]));
        }
        text_append(&text, "x");
        assert_true(evaluate(text.bytes) == results[kind]);
        free(text.bytes);
    }
}

typedef enum {
    SUM,
    PRODUCT,
    SIGNED,
    POWER,
    ATOM,
} Level;

static double write_random(gsl_rng *random, Text *text, Level least, int depth);

static void write_one_of(gsl_rng *random, Text *text, const char *first, const char *second) {
    text_append(text, "%s%s", gsl_rng_uniform_int(random, 2) ? first : second,
                gsl_rng_uniform_int(random, 2) ? " " : "");
}

static double write_atom(gsl_rng *random, Text *text, int depth) {
    static const char *const calls[] = {"sin", "cos", "tanh", "abs"};
    static double (*const plain[])(double) = {sin, cos, tanh, fabs};
    unsigned long choice = gsl_rng_uniform_int(random, 4);
    if (depth > 0) {
        text_append(text, "%s(", calls[choice]);
        double argument = write_random(random, text, SUM, depth - 1);
        text_append(text, ")");
        return plain[choice](argument);
    }
    if (gsl_rng_uniform_int(random, 2)) {
        text_append(text, "%s", names[choice]);
        return values[choice];
    }
    double number = 3 * gsl_rng_uniform_pos(random);
    text_append(text, choice % 2 ? "%.17g" : "%.16e", number);
    return number;
}

static double write_level(gsl_rng *random, Text *text, Level level, int depth) {
    if (level == ATOM) {
        return write_atom(random, text, depth);
    }
    if (level == SIGNED) {
        write_one_of(random, text, "-", "−");
        return -write_random(random, text, SIGNED, depth - 1);
    }
    double left = write_random(random, text, level == POWER ? ATOM : level, depth - 1);
    if (level == POWER) {
        write_one_of(random, text, "^", "**");
        return pow(left, write_random(random, text, SIGNED, depth - 1));
    }
    static const char *const signs[][2] = {{"+", " +"}, {"-", "−"}, {"*", "×"}, {"/", "÷"}};
    unsigned long sign = (level == PRODUCT ? 2 : 0) + gsl_rng_uniform_int(random, 2);
    write_one_of(random, text, signs[sign][0], signs[sign][1]);
    double right = write_random(random, text, level + 1, depth - 1);
    const double results[] = {left + right, left - right, left * right, left / right};
    return results[sign];
}

/* Writes a random tree with only the brackets that it needs, and works its value out directly. A
 * part that is not finite, or that is zero and so has a sign to lose, makes the whole NaN. */
static double write_random(gsl_rng *random, Text *text, Level least, int depth) {
    Level level = depth > 0 ? (Level)gsl_rng_uniform_int(random, ATOM + 1) : ATOM;
    text_append(text, "%s", level < least ? "(" : "");
    double value = write_level(random, text, level, depth);
    text_append(text, "%s", level < least ? ")" : "");
    return isfinite(value) && fabs(value) < 1e4 && fabs(value) > 1e-4 ? value : NAN;
}

static void random_expressions_match_their_trees(void **state) {
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 8);
    int compared = 0;
    for (int trial = 0; trial < 20000; trial++) {
        Text text = {0};
        double expected = write_random(random, &text, SUM, 1 + trial % 5);
        double parsed = evaluate(text.bytes);
        compared += !isnan(expected);
        if (!isnan(expected) && !(fabs(parsed - expected) <= 1e-9 * fabs(expected))) {
            fail_msg("%s is %.17g, not %.17g", text.bytes, parsed, expected);
        }
        free(text.bytes);
    }
    assert_true(compared > 14000);
    gsl_rng_free(random);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_have_their_usual_meaning),
        cmocka_unit_test(faults_have_a_place_and_a_cause),
        cmocka_unit_test(long_chains_need_no_stack),
        cmocka_unit_test(random_expressions_match_their_trees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
