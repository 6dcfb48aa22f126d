/* Each outcome test alone, on a path that it must accept and on a near miss that it must not. */
#include "made_up_path.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

/* A circle of radius 1 that attracts at the rate 2·pull, and is gone round in 2π. */
#define CIRCLE(pull) "x: -y + " pull "*x*(1 - x^2 - y^2), y: x + " pull "*y*(1 - x^2 - y^2)"
#define LORENZ "x: 10*(y - x), y: x*(28 - z) - y, z: x*y - 8/3*z"
#define TWO_RIVALS "x: x*(1 - x - 2*y), y: y*(1 - y - 2*x)"

/* Two populations that take turns at 1, while the other sinks as deep as `depth`. */
#define TURNS(angle, depth)                                                                        \
    "x_path: '-" depth "*max(0, sin(" angle "))^2', y_path: '-" depth "*min(0, sin(" angle "))^2'"

static Finding assert_found(Finding finding, const char *test, Outcome outcome) {
    assert_string_equal(outcome_names[finding.outcome], outcome_names[outcome]);
    assert_string_equal(finding.test, test);
    return finding;
}

static void assert_silent(Finding finding) {
    assert_string_equal(outcome_names[finding.outcome], outcome_names[OUTCOME_PENDING]);
}

static Finding assert_accepts(MadeUpPath path, Outcome outcome) {
    return assert_found(made_up_path_show(path), path.tests, outcome);
}

static void assert_passes_over(MadeUpPath path) {
    assert_silent(made_up_path_show(path));
}

static void assert_near(double value, double expected, double share) {
    assert_float_equal(value / expected, 1, share);
}

static void stable_point(void **state) {
    (void)state;
    MadeUpPath path = {"stable_point", "x: 2*(1 - x)", "x_path: 1 + exp(-2*t)", 0.05, .end = 20};
    assert_near(assert_accepts(path, OUTCOME_EQUILIBRIUM).margin, -2, 1e-6);

    /* As close to a point that repels, and as slow in the ghost of a fold. */
    path.equations = "x: 0.01*(x - 1)";
    path.path = "x_path: 1 + 1e-9*exp(0.01*t)";
    assert_passes_over(path);
    assert_passes_over((MadeUpPath){"stable_point", "x: -1e-8 - (x - 1)^2",
                                    "x_path: 1 - 1e-4*tan(1e-4*t - 1.57)", 0.1, 0.005, .end = 2e4});
}

static void steady_rates(void **state) {
    (void)state;
    MadeUpPath path = {"steady_rates", "x: 0.1*x", "x_path: 0.1*t", 0.5, .end = 200};
    assert_accepts(path, OUTCOME_UNBOUNDED);
    path.equations = "x: 0.1*x*(1 - x/1e40)";
    assert_passes_over(path);
}

static void asymptote(void **state) {
    (void)state;
    MadeUpPath path = {"asymptote", "x: x*(1 - x) - x", "x_path: -log(1 + t)", 0.02,
                       0.02,        .end = 1e30,        .implicit = true};
    assert_accepts(path, OUTCOME_EXTINCT);

    /* The same power law, for as long as it is far above a floor. */
    path.equations = "x: x*(1 + 1e-9 - x) - x";
    path.end = 1e7;
    assert_passes_over(path);
}

static void asymptote_of_growth(void **state) {
    (void)state;
    MadeUpPath path = {"asymptote", "x: exp(-x)", "x_path: log(2 + t)", 0.01, 0.01, .end = 1e15};
    assert_accepts(path, OUTCOME_UNBOUNDED);
    path.equations = "x: exp(-x) - 1e-40";
    assert_passes_over(path);
}

static void unchecked_growth(void **state) {
    (void)state;
    MadeUpPath path = {"unchecked_growth", "x: 1 + x", "x_path: exp(t) - 1", 0.01, .end = 30};
    assert_accepts(path, OUTCOME_UNBOUNDED);
    path.equations = "x: 1 + x - x^2/1e25";
    assert_passes_over(path);
}

static void overflow(void **state) {
    (void)state;
    MadeUpPath path = {"overflow", "x: x", "x_path: t", 0.1, .end = 250, .stalls = true};
    assert_accepts(path, OUTCOME_UNBOUNDED);
    path.end = 200;
    assert_passes_over(path);
}

static void chatter(void **state) {
    (void)state;
    MadeUpPath path = {"chatter", "x: 1 - x", "x_path: 1 + 0.01*sin(t)", 0.3, .end = 1e4};
    assert_accepts(path, OUTCOME_FAILED);
    path.equations = "x: 1 - y, y: x - 1";
    path.path = "x_path: 1 + 0.01*sin(t), y_path: 1 - 0.01*cos(t)";
    assert_passes_over(path);
}

static void heteroclinic_cycle(void **state) {
    (void)state;
    /* Each round is 1.3 times as long as the last. */
    MadeUpPath path = {"heteroclinic_cycle",
                       TWO_RIVALS,
                       TURNS("2*pi*log(1 + t/100)/log(1.3)", "(50 + t)"),
                       0.2,
                       0.002,
                       .end = 1e5};
    assert_accepts(path, OUTCOME_HETEROCLINIC);

    /* Here the rounds lengthen too, but toward a limit. */
    path.path = TURNS("2*pi*(t/1000 + 1 - exp(-t/5000))", "(50 + 1000*tanh(t/1e4))");
    path.step = 2;
    path.growth = 0;
    assert_passes_over(path);
}

static void heteroclinic_stall(void **state) {
    (void)state;
    MadeUpPath path = {
        "heteroclinic_stall", TWO_RIVALS,    TURNS("pi*log(1 + t)/log(100)", "t"), 0.001, 0.002,
        .end = 1e11,          .stalls = true};
    assert_accepts(path, OUTCOME_HETEROCLINIC);

    /* Troughs as deep, but no deeper than before. */
    path.path = TURNS("pi*log(1 + t)/log(100)", "1e9");
    assert_passes_over(path);
}

static void growing_spiral(void **state) {
    (void)state;
    MadeUpPath path = {"growing_spiral", "x: x*(1 - y), y: y*(x - 1)",
                       "x_path: (1 + t/20)*cos(t), y_path: (1 + t/20)*sin(t)", 0.05, .end = 600};
    assert_accepts(path, OUTCOME_UNBOUNDED);
    path.equations = "x: x*(1 - x/1e30 - y), y: y*(x - 1 - y/1e30)";
    assert_passes_over(path);
}

static void dying_spiral(void **state) {
    (void)state;
    MadeUpPath path = {"dying_spiral", "x: -y - 1e-4*x, y: x - 1e-4*y",
                       "x_path: exp(-1e-4*t)*cos(t), y_path: exp(-1e-4*t)*sin(t)", 0.05,
                       .end = 300};
    assert_near(assert_accepts(path, OUTCOME_EQUILIBRIUM).margin, -1e-4, 1e-6);

    /* It shrinks as fast, but toward the tiny cycle just past a Hopf point. */
    path.equations = "x: -y + 1e-4*x*(1e-4 - x^2 - y^2), y: x + 1e-4*y*(1e-4 - x^2 - y^2)";
    path.path = "x_path: cos(t)/sqrt(1 + 2e-4*t), y_path: sin(t)/sqrt(1 + 2e-4*t)";
    assert_passes_over(path);
}

static void planar_cycle(void **state) {
    (void)state;
    Finding found = stepped_path_show("planar_cycle", CIRCLE("0.05"), "x: 0.5, y: 0", 20000);
    assert_near(assert_found(found, "planar_cycle", OUTCOME_CYCLE).period, 2 * M_PI, 1e-3);
    assert_near(found.margin, -0.1, 0.05);
    assert_silent(
        stepped_path_show("planar_cycle", "x: -y - 1e-6*x, y: x - 1e-6*y", "x: 1, y: 0", 20000));
}

static void shooting(void **state) {
    (void)state;
    Finding found = stepped_path_show("shooting", CIRCLE("1") ", z: 0.01*(1 - z)",
                                      "x: 0.5, y: 0, z: 1.001", 20000);
    assert_near(assert_found(found, "shooting", OUTCOME_CYCLE).period, 2 * M_PI, 1e-3);
    assert_near(found.margin, -0.01, 0.01);

    /* The same circle, from which z now leads away. */
    assert_silent(stepped_path_show("shooting", CIRCLE("1") ", z: 0.001*(z - 1)",
                                    "x: 0.5, y: 0, z: 1.00001", 20000));
}

#define SECOND_CIRCLE ", u: -1.618034*v + u*(1 - u^2 - v^2), v: 1.618034*u + v*(1 - u^2 - v^2)"
#define ON_BOTH_CIRCLES "x: 1, y: 0, u: 1, v: 0"

static void chaos(void **state) {
    (void)state;
    Finding found = stepped_path_show("chaos", LORENZ, "x: 1, y: 1, z: 20", 1000000);
    assert_near(assert_found(found, "chaos", OUTCOME_CHAOS).margin, 0.9056, 0.15);
    assert_silent(stepped_path_show("chaos", CIRCLE("1") SECOND_CIRCLE, ON_BOTH_CIRCLES, 200000));
}

/* The chaos test comes along, since it is the one that asks for the tangent. */
static void torus(void **state) {
    (void)state;
    assert_found(
        stepped_path_show("chaos torus", CIRCLE("1") SECOND_CIRCLE, ON_BOTH_CIRCLES, 400000),
        "torus", OUTCOME_TORUS);
    const char *slow_spiral = CIRCLE("1") ", u: -1.618034*v - 1e-5*u, v: 1.618034*u - 1e-5*v";
    assert_silent(stepped_path_show("chaos torus", slow_spiral, ON_BOTH_CIRCLES, 400000));
}

/* The last three give no verdict, so each is judged by what another test then finds. */

static void extrapolation(void **state) {
    (void)state;
    const char *both = "extrapolation planar_cycle";
    assert_silent(stepped_path_show("planar_cycle", CIRCLE("1e-4"), "x: 0.5, y: 0", 30000));
    assert_found(stepped_path_show(both, CIRCLE("1e-4"), "x: 0.5, y: 0", 30000), "planar_cycle",
                 OUTCOME_CYCLE);

    /* Returns that close in fast are left alone. */
    assert_int_equal(stepped_path_show(both, CIRCLE("0.3"), "x: 0.5, y: 0", 30000).steps,
                     stepped_path_show("planar_cycle", CIRCLE("0.3"), "x: 0.5, y: 0", 30000).steps);
}

static void deep_invader(void **state) {
    (void)state;
    const char *start = "x: 1, y: 1, z: 20, n: 1e-300";
    const char *rising = LORENZ ", n: n*(0.1 - n)";
    assert_silent(stepped_path_show("chaos", rising, start, 300000));
    assert_found(stepped_path_show("deep_invader chaos", rising, start, 300000), "chaos",
                 OUTCOME_CHAOS);

    const char *falling = LORENZ ", n: n*(-0.1 - n)";
    assert_int_equal(stepped_path_show("deep_invader chaos", falling, start, 300000).steps,
                     stepped_path_show("chaos", falling, start, 300000).steps);
}

static void unfelt_forcing(void **state) {
    (void)state;
    const char *tests = "unfelt_forcing planar_cycle chaos torus";
    const char *start = "x: 1, y: 0, n: 1";
    Finding found =
        stepped_path_show(tests, CIRCLE("1") ", n: n*(-0.1 + cos(1.618034*t) - n)", start, 400000);
    assert_near(assert_found(found, "planar_cycle", OUTCOME_CYCLE).period, 2 * M_PI, 1e-3);

    /* The forced population lives on. */
    assert_found(
        stepped_path_show(tests, CIRCLE("1") ", n: n*(0.1 + cos(1.618034*t) - n)", start, 400000),
        "torus", OUTCOME_TORUS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stable_point),
        cmocka_unit_test(steady_rates),
        cmocka_unit_test(asymptote),
        cmocka_unit_test(asymptote_of_growth),
        cmocka_unit_test(unchecked_growth),
        cmocka_unit_test(overflow),
        cmocka_unit_test(chatter),
        cmocka_unit_test(heteroclinic_cycle),
        cmocka_unit_test(heteroclinic_stall),
        cmocka_unit_test(growing_spiral),
        cmocka_unit_test(dying_spiral),
        cmocka_unit_test(planar_cycle),
        cmocka_unit_test(shooting),
        cmocka_unit_test(chaos),
        cmocka_unit_test(torus),
        cmocka_unit_test(extrapolation),
        cmocka_unit_test(deep_invader),
        cmocka_unit_test(unfelt_forcing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
