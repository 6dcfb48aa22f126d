/* Catalogues of attractors from made-up results, and the batches in which points are read. */
#include "attractor/batches.h"
#include "attractor/catalogue.h"
#include "base/memory.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* The figures of a model's one variable. */
typedef struct {
    Outcome outcome;
    double minimum;
    double mean;
    double maximum;
    double mean_error;
    double period;
    double eigenvalue;
} Path;

static Model model = {.variable_count = 1};
static const Sweep sweep = {.model = &model, .solver = {.tolerance = 1e-7}};

static Result result_of(Path *path) {
    static uint8_t survives = 1;
    return (Result){.outcome = (uint8_t)path->outcome,
                    .survives = &survives,
                    .minimum = &path->minimum,
                    .mean = &path->mean,
                    .maximum = &path->maximum,
                    .mean_error = &path->mean_error,
                    .period = path->period,
                    .eigenvalue_real = path->eigenvalue};
}

static bool is_same(Path first, Path second) {
    Result one = result_of(&first);
    Result other = result_of(&second);
    return signature_same_attractor(&one, &other, &sweep);
}

static void add(Catalogue *catalogue, Path path) {
    Signature *signature = memory_allocate(1, signature_size(1));
    Result result = result_of(&path);
    assert_true(signature_read(signature, &result, &sweep));
    catalogue_add(catalogue, signature);
    free(signature);
}

static int finished_count(Catalogue *catalogue) {
    catalogue_finish(catalogue);
    int count = catalogue->count;
    catalogue_release(catalogue);
    return count;
}

static Path rest(double value, double eigenvalue) {
    return (Path){OUTCOME_EQUILIBRIUM, value, value, value, 0, NAN, eigenvalue};
}

static Path cycle(double amplitude, double period, double error) {
    return (Path){OUTCOME_CYCLE, -amplitude, 0, amplitude, error, period, NAN};
}

static Path chaos(double mean, double maximum) {
    return (Path){OUTCOME_CHAOS, -1, mean, maximum, 0.01, NAN, NAN};
}

static void equilibria_differ_beyond_their_accuracy_in_any_unit(void **state) {
    (void)state;
    for (int power = -100; power <= 100; power += 100) {
        double unit = pow(10, power);
        assert_true(is_same(rest(unit, -1), rest(unit * (1 + 1e-8), -1)));
        assert_false(is_same(rest(unit, -1), rest(unit * (1 + 1e-5), -1)));
        assert_true(is_same(rest(unit, 0), rest(unit * (1 + 1e-5), 0)));
    }
    assert_false(
        is_same((Path){.outcome = OUTCOME_UNDECIDED}, (Path){.outcome = OUTCOME_UNDECIDED}));
}

static void a_zero_multiplier_is_not_neutral(void **state) {
    (void)state;
    Path first = rest(1, 0);
    Path second = rest(2, 0);
    first.mean_error = second.mean_error = NAN;
    assert_true(is_same(first, second));
    model.is_map = true;
    assert_false(is_same(first, second));
    model.is_map = false;
}

static void cycles_differ_by_range_or_period_unless_neutral(void **state) {
    (void)state;
    assert_false(is_same(cycle(1, 5, 0), cycle(1.01, 5, 0)));
    assert_false(is_same(cycle(1, 5, 0), cycle(1, 7, 0)));
    assert_true(is_same(cycle(1, 5, 0), cycle(1, 15, 0)));
    assert_true(is_same(cycle(1, 5, INFINITY), cycle(2, 7, INFINITY)));
}

static void chaos_differs_only_beyond_its_noise(void **state) {
    (void)state;
    assert_true(is_same(chaos(0, 1), chaos(0.06, 2.5)));
    assert_false(is_same(chaos(-0.06, 1), chaos(0.06, 1)));
    assert_false(is_same(chaos(0, 1), chaos(0, 4)));
}

static void a_late_path_joins_those_on_both_sides_of_it(void **state) {
    (void)state;
    for (int first = 0; first < 3; first++) {
        Catalogue catalogue = {0};
        for (int turn = 0; turn < 3; turn++) {
            add(&catalogue, chaos(0.07 * ((first + turn) % 3), 1));
        }
        assert_int_equal(finished_count(&catalogue), 1);
    }
}

static void cycles_that_no_two_starts_share_are_a_family_unless_proved_isolated(void **state) {
    (void)state;
    Catalogue unproved = {0};
    Catalogue isolated = {0};
    for (int start = 1; start <= 5; start++) {
        add(&unproved, cycle(start, 5, NAN));
        add(&isolated, cycle(start, 5, 0));
    }
    assert_int_equal(finished_count(&unproved), 1);
    assert_int_equal(finished_count(&isolated), 5);
}

static void a_full_catalogue_becomes_a_family(void **state) {
    (void)state;
    Catalogue catalogue = {0};
    add(&catalogue, cycle(1, 5, 0));
    for (int well = 1; well <= CATALOGUE_LIMIT + 10; well++) {
        add(&catalogue, rest(well, -1));
    }
    assert_int_equal(finished_count(&catalogue), 2);
}

static void check_run(const Points *points, BatchRun run, int *visits) {
    for (uint64_t item = 0; item < run.count; item++) {
        uint64_t point = points_find(points, run.first + item);
        assert_int_equal(point, run.first_point + points_find(points, item));
        assert_true(point < run.first_point + run.point_count);
        visits[run.first + item]++;
    }
}

static void check_batches(const Points *points, uint64_t longest_run) {
    int visits[3 * 4 * 5] = {0};
    Batches batches = batches_plan(points, longest_run);
    uint64_t next_point = 0;
    for (uint64_t batch = 0; batch < batches.coarse.count; batch++) {
        assert_int_equal(batches_find(&batches, next_point), batch);
        for (uint64_t place = 0; place < batches.coarse.start_count; place++) {
            BatchRun run = batches_run(&batches, batch, place);
            assert_true(run.count <= longest_run && run.first_point == next_point);
            check_run(points, run, visits);
        }
        next_point += batches_run(&batches, batch, 0).point_count;
    }
    assert_int_equal(next_point, points->count);
    for (size_t instance = 0; instance < sizeof visits / sizeof *visits; instance++) {
        assert_int_equal(visits[instance], 1);
    }
}

static void batches_cover_every_instance_once_wherever_the_starts_are(void **state) {
    (void)state;
    for (unsigned starts = 0; starts < 8; starts++) {
        Axis axes[] = {{.count = 3, .is_initial = starts & 1},
                       {.count = 4, .is_initial = starts & 2},
                       {.count = 5, .is_initial = starts & 4}};
        Points points = points_of(&(Sweep){.axes = axes, .axis_count = 3});
        for (uint64_t longest_run = 1; longest_run <= 64; longest_run++) {
            check_batches(&points, longest_run);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equilibria_differ_beyond_their_accuracy_in_any_unit),
        cmocka_unit_test(a_zero_multiplier_is_not_neutral),
        cmocka_unit_test(cycles_differ_by_range_or_period_unless_neutral),
        cmocka_unit_test(chaos_differs_only_beyond_its_noise),
        cmocka_unit_test(a_late_path_joins_those_on_both_sides_of_it),
        cmocka_unit_test(cycles_that_no_two_starts_share_are_a_family_unless_proved_isolated),
        cmocka_unit_test(a_full_catalogue_becomes_a_family),
        cmocka_unit_test(batches_cover_every_instance_once_wherever_the_starts_are),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
