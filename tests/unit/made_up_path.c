#include "made_up_path.h"

#include "base/text.h"
#include "integrate/queues.h"
#include "invariant/roots/evaluable.h"
#include "loaded_sweep.h"
#include "model/graph/derivative.h"
#include "pool/job.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct {
    Arena arena;
    Sweep *sweep;
    System *system;
    Kernel *kernel;
} Bench;

static Bench bench_create(char *text) {
    Bench bench = {.sweep = loaded_sweep(text, NULL)};
    bench.system = system_create(bench.sweep->model, bench.sweep->fixed_parameters);
    bench.kernel = kernel_create(bench.system, &(SolverSettings){0});
    free(text);
    return bench;
}

static void bench_release(Bench *bench) {
    kernel_destroy(bench->kernel);
    system_destroy(bench->system);
    sweep_destroy(bench->sweep);
    arena_release(&bench->arena);
}

static Finding finding_of(const Verdict *verdict, int64_t steps) {
    bool decided = verdict->outcome != OUTCOME_UNDECIDED && verdict->test;
    return (Finding){decided ? verdict->outcome : OUTCOME_PENDING, decided ? verdict->test : NULL,
                     verdict->margin, verdict->period, steps};
}

/* Gives a point, and then its rates. */
static Evaluable *formulas_create(const Bench *bench) {
    const Model *model = bench->sweep->model;
    int count = model->variable_count;
    SCRATCH_OF(Node, nodes, 2 * count);
    for (int i = 0; i < count; i++) {
        char *name = text_format("%s_path", model->variable_names[i]);
        nodes[i] = NODE_NONE;
        for (int place = 0; place < model->definition_count; place++) {
            nodes[i] =
                strcmp(model->definition_names[place], name) ? nodes[i] : model->definitions[place];
        }
        assert_int_not_equal(nodes[i], NODE_NONE);
        free(name);
    }
    derivative_along(bench->system->graph, nodes, count, NULL, NODE_ONE, nodes + count);
    return evaluable_create(bench->system->graph, nodes, 2 * count, bench->sweep->fixed_parameters);
}

static void write_segment(const Segment *segment, Evaluable *formulas, MadeUpPath path) {
    Lane lane = segment->lane;
    int count = segment->dynamics->count;
    SCRATCH(values, 2 * count);
    double time = *lane_at(lane, LANE_TIME);
    for (int row = 0; row <= segment->last; row++) {
        double step = row ? path.step + path.growth * time : 0;
        time += step;
        assert_true(evaluable_evaluate(formulas, time, NULL, values));
        *lane_row(lane, row, ROW_TIME) = time;
        *lane_row(lane, row, ROW_STEP) = step;
        for (int i = 0; i < count; i++) {
            *lane_row(lane, row, ROW_STATE + i) = values[i];
            *lane_row(lane, row, ROW_STATE + lane.layout->dimension + i) = values[count + i];
            *lane_at(lane, lane.layout->floor + i) = dynamics_is_population(segment->dynamics, i);
        }
    }
}

static void serve(void *context, const Request *request, const Segment *segment) {
    Stepping *stepping = context;
    (void)segment;
    assert_int_equal(request->move, MOVE_NONE);
    stepping->tolerance = request->tolerance > 0 ? request->tolerance : stepping->tolerance;
}

static void begin_on_formulas(Dynamics *dynamics, const Bench *bench, Evaluable *formulas) {
    SCRATCH(start, 2 * dynamics->count);
    evaluable_evaluate(formulas, 0, NULL, start);
    for (int i = 0; i < dynamics->count; i++) {
        start[i] = dynamics_is_population(dynamics, i) ? exp(start[i]) : start[i];
    }
    dynamics_begin(dynamics, bench->sweep->fixed_parameters, start);
    dynamics->forcing = (Forcing){.kind = FORCING_NONE, .shortest_period = INFINITY};
}

/* The sweep's own starts are not used, but it must have some. */
static char *sweep_text(MadeUpPath path) {
    Text text = {0};
    text_append(&text, "equations: {%s}\ndefine: {%s}\ninitial:\n", path.equations, path.path);
    for (const char *end = path.path; (end = strstr(end, "_path:")); end++) {
        text_append(&text, "  %c: 1\n", end[-1]);
    }
    return text.bytes;
}

Finding made_up_path_show(MadeUpPath path) {
    Bench bench = bench_create(sweep_text(path));
    Evaluable *formulas = formulas_create(&bench);
    Dynamics dynamics;
    dynamics_allocate(&dynamics, bench.kernel, &bench.arena);
    begin_on_formulas(&dynamics, &bench, formulas);
    Stepping stepping = {.solver = &bench.sweep->solver,
                         .tolerance = bench.sweep->solver.tolerance,
                         .scale_exponents =
                             arena_allocate(&bench.arena, dynamics.count, sizeof(int))};
    Verdict verdict = {0};
    verdict_allocate(&verdict, &dynamics, &bench.arena);
    Classifier *classifier = classifier_create(&dynamics, &stepping, &verdict,
                                               (RequestServer){serve, &stepping}, &bench.arena);
    classifier_keep_only(classifier, path.tests);
    classifier_begin(classifier);
    classifier_change_lane(classifier);
    LaneBlock *block = lane_block_create(bench.kernel, UNIT_POINT_STEPPER, false);
    block->lanes.busy_groups = 1;
    Segment segment = {.dynamics = &dynamics,
                       .lane = lane_block_at(block, 0),
                       .last = SEGMENT_STEPS,
                       .stride = 1,
                       .holds_point = true,
                       .implicit = path.implicit};
    bool decided = false;
    while (!decided && *lane_at(segment.lane, LANE_TIME) < path.end) {
        *lane_at(segment.lane, LANE_ROW_TOLERANCE) = *lane_at(segment.lane, LANE_TOLERANCE) =
            stepping.tolerance;
        write_segment(&segment, formulas, path);
        block->stepper->sum_up(&block->lanes);
        stepping.steps += segment.last;
        for (int i = 0; i < dynamics.count; i++) {
            dynamics_include(&dynamics, i, segment_value(&segment, i, segment_low(&segment, i)),
                             segment_value(&segment, i, segment_high(&segment, i)));
        }
        decided =
            classifier_observe(classifier, &segment) || classifier_check(classifier, &segment);
    }
    if (!decided && path.stalls) {
        classifier_explain_stall(classifier, &segment, true);
    }
    Finding finding = finding_of(&verdict, stepping.steps);
    lane_block_destroy(block);
    evaluable_destroy(formulas);
    bench_release(&bench);
    return finding;
}

static void loaded(void *job, Integrator *integrator) {
    (void)integrator;
    classifier_change_lane(((Job *)job)->classifier);
}

static Stage review(void *job, Integrator *integrator, Segment *segment) {
    (void)integrator;
    return job_review(job, segment);
}

Finding stepped_path_show(const char *tests, const char *equations, const char *initial,
                          int64_t max_steps) {
    Bench bench = bench_create(text_format("equations: {%s}\ninitial: {%s}\n", equations, initial));
    SolverSettings solver = bench.sweep->solver;
    solver.max_steps = max_steps;
    SCRATCH(parameters, bench.system->parameter_count);
    SCRATCH(start, bench.system->variable_count);
    sweep_instance(bench.sweep, 0, parameters, start);
    Job *job = job_create(bench.kernel, &bench.arena);
    classifier_keep_only(job->classifier, tests);
    Queues *queues = queues_create(
        bench.kernel, (QueueClient){.loaded = loaded, .review = review, .context = job});
    Stage stage = job_begin(job, &solver, parameters, start);
    if (stage != STAGE_DONE) {
        queues_admit(queues, &job->integrator, stage);
    }
    while (queues_run(queues, false) > 0) {
    }
    Finding finding = finding_of(&job->verdict, job->result.steps);
    queues_destroy(queues);
    bench_release(&bench);
    return finding;
}
