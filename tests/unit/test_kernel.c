#include "base/memory.h"
#include "base/text.h"
#include "kernel/emit.h"
#include "kernel/lane_block.h"
#include "sample_models.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum {
    COUNT = SAMPLE_VARIABLES,
    DIMENSION = 2 * COUNT,
    MOST_KERNELS = 16,
    LONGEST_PART = 400,
};

/* The first two have closed forms. The last is long enough to be cut into parts. */
typedef enum {
    MODEL_LOGISTIC,
    MODEL_FORCED,
    MODEL_RANDOM,
    MODEL_COUNT,
} Sample;

/* Each model at each level that runs here, beside the same model on the plain evaluator. */
typedef struct {
    Sample sample;
    Kernel *kernel;
    const Kernel *plain;
} Subject;

static Subject subjects[MOST_KERNELS];
static int subject_count;

/* The models with closed forms again, as `auto` steps them: by the pair of Dormand and Prince. */
static Subject by_pair[MOST_KERNELS];
static int pair_count;

static System *system_for(Sample sample, gsl_rng *random) {
    if (sample == MODEL_RANDOM) {
        return sample_random_system(random, 6);
    }
    return sample_system(sample == MODEL_FORCED ? "x*cos(t)" : "a*x*(1 - x/b)", "-y^2", "1 - z");
}

static void closed_form(Sample sample, const double *start, double time, double *end) {
    double rate = sample_inputs[0];
    double capacity = sample_inputs[1];
    end[0] = sample == MODEL_FORCED
                 ? start[0] * exp(sin(time))
                 : capacity / (1 + (capacity / start[0] - 1) * exp(-rate * time));
    end[1] = start[1] / (1 + start[1] * time);
    end[2] = 1 + (start[2] - 1) * exp(-time);
}

/* Returns how many it has added. */
static int add_levels(Subject *first, Sample sample, const System *system, SolverSettings solver,
                      const Cache *cache) {
    Subject *subject = first;
    Error error = {0};
    for (int level = level_count - 1; level >= 0; level--) {
        if (levels[level].runs_here()) {
            subject->sample = sample;
            subject->kernel = kernel_create(system, &solver);
            subject->plain = first->kernel;
            if (!kernel_load(subject->kernel, cache, &levels[level], &error)) {
                fail_msg("%s", error.message);
            }
            assert_ptr_equal(subject->kernel->level, &levels[level]);
            subject++;
        }
    }
    return (int)(subject - first);
}

static int load_kernels(void **state) {
    sample_seed(state);
    const char *parent = getenv("TMPDIR");
    const char *kept = getenv("ECOSWEEP_TEST_CACHE");
    Cache cache = {kept ? text_format("%s", kept)
                        : text_format("%s/ecosweep-test-XXXXXX", parent ? parent : "/tmp"),
                   !kept};
    assert_true(kept || mkdtemp(cache.folder));
    for (int sample = 0; sample < MODEL_COUNT; sample++) {
        System *system = system_for(sample, *state);
        SolverSettings fixed = {.step = 1,
                                .method = sample == MODEL_RANDOM ? SOLVER_RK4 : SOLVER_HPM};
        subject_count += add_levels(subjects + subject_count, sample, system, fixed, &cache);
        if (sample != MODEL_RANDOM) {
            pair_count +=
                add_levels(by_pair + pair_count, sample, system, (SolverSettings){0}, &cache);
        }
        system_destroy(system);
    }
    cache_close(&cache);
    return 0;
}

static int unload_kernels(void **state) {
    for (int index = 0; index < subject_count; index++) {
        kernel_destroy(subjects[index].kernel);
    }
    for (int index = 0; index < pair_count; index++) {
        kernel_destroy(by_pair[index].kernel);
    }
    return sample_release(state);
}

/* The caller frees the results. */
static double *call(const Kernel *kernel, Routine routine, const double *constants,
                    const double *state) {
    double *room = memory_allocate(kernel->routines->largest_program, sizeof(double));
    double *results =
        memory_allocate(kernel->routines->programs[routine]->output_count, sizeof(double));
    /* The inputs go on with the modes of switches and the flags of planes, which are left at zero.
     */
    double *inputs = memory_allocate(
        routines_plane_flags(kernel->routines) + kernel->routines->plane_count, sizeof(double));
    if (routine == ROUTINE_CONSTANTS) {
        constants = memcpy(inputs, constants, SAMPLE_INPUTS * sizeof(double));
    }
    kernel_call(kernel, routine, constants, 0.4, state, room, results);
    free(inputs);
    free(room);
    return results;
}

typedef struct {
    Unit unit;
    bool unrecorded;
    double stop;
    double fixed_step; /* or 0 for step control */
} Span;

static bool holds_logarithm(const Kernel *kernel, Span span, int place) {
    return span.unit >= UNIT_POINT_STEPPER && place < COUNT &&
           kernel->routines->is_population[place];
}

static void load_lane(const Kernel *kernel, Span span, Lane lane, const double *inputs,
                      const double *start) {
    double *constants = call(kernel, ROUTINE_CONSTANTS, inputs, start);
    for (int place = 0; place < lane.layout->constant_count; place++) {
        *lane_at(lane, lane.layout->constants + place) = constants[place];
    }
    free(constants);
    for (int place = 0; place < lane.layout->dimension; place++) {
        bool logarithm = holds_logarithm(kernel, span, place);
        *lane_at(lane, LANE_STATE + place) = logarithm ? log(start[place]) : start[place];
        *lane_at(lane, lane.layout->floor + place) = logarithm || place >= 2 ? 1 : 1e-100;
    }
    *lane_at(lane, LANE_STEP) = span.fixed_step ? span.fixed_step : 0.01;
    *lane_at(lane, LANE_CEILING) = *lane_at(lane, LANE_STOP) = span.stop;
    *lane_at(lane, LANE_ROW_TOLERANCE) = *lane_at(lane, LANE_TOLERANCE) = 1e-9;
    *lane_at(lane, LANE_ALLOWANCE) = SEGMENT_STEPS;
}

/* With `crowd`, the other lanes hold other instances, of which some are not even finite. */
static void integrate(const Kernel *kernel, Span span, int own_lane, gsl_rng *crowd,
                      const double *start, double *end) {
    LaneBlock *block = lane_block_create(kernel, span.unit, span.fixed_step > 0);
    block->lanes.busy_groups = block->stepper->groups;
    for (int other = 0; crowd && other < block->lane_count; other++) {
        double values[SAMPLE_INPUTS + DIMENSION];
        sample_fill(crowd, values, SAMPLE_INPUTS + DIMENSION);
        const double extremes[] = {0.5, NAN, 1e300, 0.9, INFINITY, 1e-310};
        values[SAMPLE_INPUTS] = extremes[gsl_rng_uniform_int(crowd, 6)];
        load_lane(kernel, span, lane_block_at(block, other), values, values + SAMPLE_INPUTS);
    }
    Lane lane = lane_block_at(block, own_lane % block->lane_count);
    load_lane(kernel, span, lane, sample_inputs, start);
    if (span.unrecorded) {
        block->stepper->run_unrecorded(&block->lanes, span.fixed_step,
                                       (int)(span.stop / span.fixed_step));
    }
    for (int segment = 0; *lane_at(lane, LANE_TIME) < span.stop; segment++) {
        assert_true(segment < 1000);
        block->stepper->advance(&block->lanes);
    }
    for (int place = 0; place < lane.layout->dimension; place++) {
        double value = *lane_at(lane, LANE_STATE + place);
        end[place] = holds_logarithm(kernel, span, place) ? exp(value) : value;
    }
    lane_block_destroy(block);
}

static const double usual_start[DIMENSION] = {0.2, 0.9, 0.4, 1, -0.5, 0.25};

static const Span short_spans[] = {
    {UNIT_STATE_STEPPER, false, 0.25, 0.0625},   {UNIT_STATE_STEPPER, true, 0.25, 0.0625},
    {UNIT_TANGENT_STEPPER, false, 0.25, 0.0625}, {UNIT_POINT_STEPPER, false, 0.25, 0.0625},
    {UNIT_STATE_STEPPER, false, 0.25, 0},        {UNIT_TANGENT_STEPPER, false, 0.25, 0},
    {UNIT_POINT_STEPPER, false, 0.25, 0},        {UNIT_STIFF_STEPPER, false, 0.25, 0},
};

enum {
    FIXED_SPANS = 4,
    SPANS = sizeof short_spans / sizeof *short_spans,
};

static void compiled_routines_match_the_evaluator(void **state) {
    for (const Subject *subject = subjects; subject < subjects + subject_count; subject++) {
        const Kernel *kernel = subject->kernel;
        double point[3 * COUNT];
        sample_fill(*state, point, 3 * COUNT);
        double *constants = call(subject->plain, ROUTINE_CONSTANTS, sample_inputs, point);
        for (int routine = 0; routine <= ROUTINE_CONSTANTS; routine++) {
            bool is_called = !source_is_only_in_lanes(routine) &&
                             kernel->routines->programs[routine]->output_count;
            if (kernel != subject->plain && subject->sample != MODEL_RANDOM && is_called) {
                assert_non_null(kernel->compiled[routine]);
            }
            const double *given = routine == ROUTINE_CONSTANTS ? sample_inputs : constants;
            double *found = call(kernel, routine, given, point);
            double *expected = call(subject->plain, routine, given, point);
            for (int place = 0; place < kernel->routines->programs[routine]->output_count;
                 place++) {
                if (found[place] != expected[place]) {
                    assert_close(found[place], expected[place], 1e-11, 1, kernel->level->name);
                }
            }
            free(found);
            free(expected);
        }
        free(constants);
    }
}

static void the_random_model_is_compiled_in_parts(void **state) {
    (void)state;
    const Kernel *kernel = subjects[subject_count - 1].kernel;
    assert_true(emit_size(kernel->routines->programs[ROUTINE_POINT_TANGENT]) > 2 * LONGEST_PART);
    assert_true(kernel->steppers[UNIT_POINT_STEPPER]->width > 1);
}

static void compiled_steppers_match_the_evaluator(void **state) {
    (void)state;
    for (const Subject *subject = subjects; subject < subjects + subject_count; subject++) {
        for (int span = 0; span < SPANS; span++) {
            double found[DIMENSION] = {0};
            double expected[DIMENSION] = {0};
            integrate(subject->kernel, short_spans[span], 0, NULL, usual_start, found);
            integrate(subject->plain, short_spans[span], 0, NULL, usual_start, expected);
            for (int place = 0; place < DIMENSION; place++) {
                assert_close(found[place], expected[place], span < FIXED_SPANS ? 1e-12 : 1e-8, 1,
                             subject->kernel->level->name);
            }
        }
    }
}

static double error_of(const Subject *subject, Span span, const double *start) {
    double found[DIMENSION] = {0};
    double exact[COUNT];
    integrate(subject->kernel, span, 0, NULL, start, found);
    closed_form(subject->sample, start, span.stop, exact);
    double sum = 0;
    for (int place = 0; place < COUNT; place++) {
        sum += fabs(found[place] / exact[place] - 1);
    }
    return sum;
}

static void fixed_steps_are_of_fourth_order(void **state) {
    (void)state;
    for (const Subject *subject = subjects; subject->sample != MODEL_RANDOM; subject++) {
        for (int index = 0; index < FIXED_SPANS; index++) {
            Span span = short_spans[index];
            span.stop = 2;
            double coarse = error_of(subject, span, usual_start);
            span.fixed_step /= 2;
            assert_close(log2(coarse / error_of(subject, span, usual_start)), 4, 0.03, 0, "order");
        }
    }
}

static void assert_follows_closed_forms(const Subject *subject, Unit unit) {
    const double trough[DIMENSION] = {1e-30, 50, -3};
    Span span = {.unit = unit, .stop = 5};
    assert_close(error_of(subject, span, usual_start), 0, 1e-7, 1, "error");
    span.stop = 100;
    assert_close(error_of(subject, span, trough), 0, 1e-6, 1, "error from a trough");
}

static void step_control_follows_closed_forms_out_of_a_trough(void **state) {
    (void)state;
    for (const Subject *subject = subjects; subject->sample != MODEL_RANDOM; subject++) {
        for (int unit = 0; unit < UNIT_SCALAR; unit++) {
            assert_follows_closed_forms(subject, unit);
        }
    }
}

static void assert_same_in_any_lane(const Kernel *kernel, Span span, gsl_rng *crowd) {
    const Stepper *stepper = kernel->steppers[span.unit];
    double alone[DIMENSION] = {0};
    integrate(kernel, span, 0, NULL, usual_start, alone);
    for (int own_lane = 0; own_lane < stepper->width * stepper->groups; own_lane++) {
        double crowded[DIMENSION] = {0};
        integrate(kernel, span, own_lane, crowd, usual_start, crowded);
        assert_memory_equal(crowded, alone, sizeof alone);
    }
}

static void a_result_is_the_same_in_any_lane_beside_any_neighbours(void **state) {
    for (const Subject *subject = subjects; subject < subjects + subject_count; subject++) {
        for (const Span *span = short_spans; span < short_spans + SPANS; span++) {
            assert_same_in_any_lane(subject->kernel, *span, *state);
        }
    }
}

/* The subjects of RK4 come in the same order, and give the tangent that it should have. */
static void the_pair_passes_the_same_tests(void **state) {
    for (int index = 0; index < pair_count; index++) {
        const Subject *subject = &by_pair[index];
        assert_true(subject->kernel->routines->steps_by_pair);
        for (const Span *span = short_spans + FIXED_SPANS; span < short_spans + SPANS; span++) {
            double found[DIMENSION] = {0};
            double expected[DIMENSION] = {0};
            assert_follows_closed_forms(subject, span->unit);
            assert_same_in_any_lane(subject->kernel, *span, *state);
            integrate(subject->kernel, *span, 0, NULL, usual_start, found);
            integrate(subjects[index].plain, *span, 0, NULL, usual_start, expected);
            for (int place = 0; place < DIMENSION; place++) {
                assert_close(found[place], expected[place], 1e-8, 1, subject->kernel->level->name);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(compiled_routines_match_the_evaluator),
        cmocka_unit_test(the_random_model_is_compiled_in_parts),
        cmocka_unit_test(compiled_steppers_match_the_evaluator),
        cmocka_unit_test(fixed_steps_are_of_fourth_order),
        cmocka_unit_test(step_control_follows_closed_forms_out_of_a_trough),
        cmocka_unit_test(a_result_is_the_same_in_any_lane_beside_any_neighbours),
        cmocka_unit_test(the_pair_passes_the_same_tests),
    };
    return cmocka_run_group_tests(tests, load_kernels, unload_kernels);
}
