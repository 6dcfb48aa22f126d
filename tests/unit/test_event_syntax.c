/* Switches, functions, events, totals, phases and maps, from a sweep's text to its model. */
#include "loaded_sweep.h"

#include "base/text.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define STOCK "equations: {N: N*(1 - N)}\ninitial: {N: 0.5}\nparameters: {h: 0.25, T: [2, 3]}\n"
#define PAIR "initial: {x: 0.3, y: 0.7}\nparameters: {w: [2, 4]}\n"

static void own_functions_are_put_in_place(void **state) {
    (void)state;
    Sweep *sweep = loaded_sweep("equations: {x: 'twice(holling(x, 1)) + holling(3, x)'}\n"
                                "define:\n  twice(x): 2*sin(x)\n  sin(u): u*k\n"
                                "  holling(u, half): u/(half + u) + t\n"
                                "parameters: {k: 5, u: 100}\ninitial: {x: 1}",
                                NULL);
    assert_true(loaded_value(sweep, 0, sweep->model->equations[0], 2) == 25 + 2.75);
    sweep_destroy(sweep);
}

static void new_words_stay_free_as_names(void **state) {
    (void)state;
    Sweep *sweep = loaded_sweep(
        "equations: {step: 'step*(mod - if*and) + not - or + sum*mod(next, floor) + (not not)'}\n"
        "parameters: {mod: 7, if: 2, and: 3, not: 4, or: 5, sum: 10, floor: 3,\n"
        "  next: {from: 5, to: 6, points: 2}}\ninitial: {step: 2}",
        "next.points=5");
    assert_int_equal(sweep->instance_count, 5);
    assert_true(loaded_value(sweep, 0, sweep->model->equations[0], 0) == 2 + 4 - 5 + 20);
    sweep_destroy(sweep);
}

static void events_have_their_times_and_values(void **state) {
    (void)state;
    Sweep *sweep = loaded_sweep(STOCK "events:\n- {every: T, set: {N: N*(1 - h) + t}}\n"
                                      "- {every: 1, from: 0.5, set: {N: 1}}\n"
                                      "- {at: [10, 2*T], set: {N: 1}}\n"
                                      "- {when: N - 1, at_start: false, set: {N: 1}}",
                                "events.2.from=h");
    const Event *events = sweep->model->events;
    assert_int_equal(sweep->model->event_count, 4);
    assert_true(events[0].kind == EVENT_EVERY && events[0].first == events[0].interval);
    assert_true(loaded_value(sweep, 1, events[0].interval, 0) == 3);
    assert_true(loaded_value(sweep, 0, events[0].assignments[0].value, 4) == 4.375);
    assert_true(loaded_value(sweep, 0, events[1].first, 0) == 0.25);
    assert_true(events[2].time_count == 2 && loaded_value(sweep, 1, events[2].times[1], 0) == 6);
    assert_true(!events[3].at_start && loaded_value(sweep, 0, events[3].condition, 0) == 1);
    assert_int_equal(sweep->warning_count, 0);
    sweep_destroy(sweep);
}

static void periods_of_phases_are_found(void **state) {
    (void)state;
    static const struct {
        const char *dynamics;
        double period; /* where w is 4 */
    } cases[] = {
        {"equations: {x: w - sin(x + sin(x)), y: -y}", 2 * M_PI},
        {"equations: {x: 1, y: cos(2*pi*x/w) - y}", 4},
        {"equations: {x: 1, y: sin(2*x) + cos(3*x - y) + w}", 2 * M_PI},
        {"equations: {x: 1, y: tan(w*x)}", M_PI / 4},
        {"equations: {x: w, y: 'if(mod(x, 7) < 2, 1, 0) + sin(2*pi*x/365)'}", 7 * 365},
        {"equations: {x: w, y: x - floor(x)}", 1},
        {"next: {x: x + w - sin(2*pi*x), y: y/2}", 1},
    };
    for (size_t place = 0; place < sizeof cases / sizeof *cases; place++) {
        char *text = text_format(PAIR "phases: [x]\n%s", cases[place].dynamics);
        Sweep *sweep = loaded_sweep(text, NULL);
        double period = loaded_value(sweep, 1, sweep->model->phase_periods[0], 0);
        assert_true(fabs(period / cases[place].period - 1) < 1e-14);
        assert_int_equal(sweep->model->phase_periods[1], NODE_NONE);
        sweep_destroy(sweep);
        free(text);
    }
    sweep_destroy(loaded_sweep(PAIR "equations: {x: w - sin(x)^2, y: -y}\nphases: {x: pi}", NULL));
}

static void changes_are_named(void **state) {
    (void)state;
    static const char text[] =
        "equations: {N: N*(1 - N) - yield, C: yield}\ndefine: {yield: N/4}\ninitial: {N: 1, C: 0}\n"
        "events: [{every: 1, set: {N: N/2}}]\nextinction_threshold: {N: 1e-6}\ntotals: [C]\n"
        "output: {observe: [yield]}";
    static const char *const cases[][2] = {
        {"events.1.set.N=(N)/2", NULL},
        {"events.1.set.N=N/3", "event 1 differs"},
        {"events.1.every=2", "event 1 differs"},
        {"events=null", "event 1 is now missing"},
        {"extinction_threshold.C=0", "the extinction threshold of C is new"},
        {"extinction_threshold=1e-6", "the extinction threshold is new"},
        {"totals=[]", "the total C is now missing"},
        {"output.observe=[]", "output.observe was yield"},
        {"output.equilibria=true", "output.equilibria"},
        {"solver.method=stiff", "solver.method was auto and is now stiff"},
    };
    for (size_t place = 0; place < sizeof cases / sizeof *cases; place++) {
        assert_difference(text, cases[place][0], cases[place][1]);
    }
}

static void mistakes_have_a_place_and_a_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {STOCK "events: [{every: 1, set: {§n: 1}}]", "did you mean 'N'"},
        {STOCK "events: [{every: 1, set: {§h: 1}}]", "is a parameter"},
        {STOCK "events: [{every: 1, set: {N: 1, §N: 2}}]", "duplicate"},
        {STOCK "events: [{every: §0, set: {N: 1}}]", "must be positive"},
        {STOCK "events: [{every: §3 - T, set: {N: 1}}]", "0 in some instances"},
        {STOCK "events: [{every: §N, set: {N: 1}}]", "not a variable"},
        {STOCK "events: [{every: §[1, 2], set: {N: 1}}]", "use a parameter"},
        {STOCK "events: [{every: 1, when: §N > 1, set: {N: 1}}]", "not both"},
        {STOCK "events: [§{set: {N: 1}}]", "'every', 'at' or 'when'"},
        {STOCK "events: [§{at: 1}]", "needs a 'set'"},
        {STOCK "events: [{at: 1, from: §2, set: {N: 1}}]", "goes with 'every'"},
        {STOCK "events: [{when: N §= 1, set: {N: 1}}]", "=="},
        {STOCK "events: [{when: 0 < N §< 1, set: {N: 1}}]", "do not chain"},
        {STOCK "events: [{at: 1, set: {N: '§normal(0, 1)'}}]", "a parameter or a start"},
        {STOCK "next: §{N: N}", "not both"},
        {"model: prey-cover\nnext: §{z: z}", "not both"},
        {"next: {N: N}\ninitial: {N: 1}\nevents: [{every: §0.5, set: {N: 1}}]", "whole number"},
        {STOCK "extinction_threshold: §-1", "not be negative"},
        {STOCK "output: {observe: [§N]}", "entries of 'define'"},
        {STOCK "totals: §[N]", "every variable"},
        {PAIR "equations: {x: -y, y: x}\ntotals: §[y]", "the equation of x depends on it"},
        {PAIR "equations: {x: -x, y: x}\ntotals: §[y]\nevents: [{when: y > 1, set: {x: 0}}]",
         "an event"},
        {PAIR "equations: {x: 1, y: x*sin(x)}\nphases: §[x]", "the equation of y"},
        {PAIR "equations: {x: 1, y: sin(x) + sin(pi*x)}\nphases: §[x]", "no period in common"},
        {PAIR "equations: {x: 1, y: sin(x)}\nphases: {x: §360}", "does not repeat"},
        {STOCK "define: {'f(u)': u, g: 'f§(1, 2)'}", "takes 1 argument, not 2"},
        {STOCK "define: {'f(u)': u, g: §f}", "as in f(u)"},
        {STOCK "define: {'f(u)': §f(u)}", "depends on itself"},
        {STOCK "define: {'f(u, §u)': u}", "two arguments named"},
        {STOCK "define: {'holling(u)': u, g: §holing(N)}", "did you mean 'holling'"},
    };
    for (size_t place = 0; place < sizeof cases / sizeof *cases; place++) {
        assert_refused(cases[place][0], cases[place][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(own_functions_are_put_in_place),
        cmocka_unit_test(new_words_stay_free_as_names),
        cmocka_unit_test(events_have_their_times_and_values),
        cmocka_unit_test(periods_of_phases_are_found),
        cmocka_unit_test(changes_are_named),
        cmocka_unit_test(mistakes_have_a_place_and_a_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
