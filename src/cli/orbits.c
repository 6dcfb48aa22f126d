/* An unlisted command through which the Python package draws the orbit diagram of a `next:` model,
 * since a result holds only each attractor's range. It is no part of the public interface. */
#include "base/memory.h"
#include "cli/options/command.h"
#include "store/variables.h"
#include "sweep/locate.h"
#include "trace/tracer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_GENERATIONS = 100000,
    /* A model that holds t starts again at t = 0, out of phase with the state that it is given. */
    FORCED_TRANSIENT = 500,
};

typedef struct {
    const Sweep *sweep;
    uint64_t index; /* of an instance that differs from the wanted ones only along `axis` */
    int axis;
    long generations;
} Line;

static bool find_line(const Arguments *arguments, Line *line, Error *error) {
    const Sweep *sweep = line->sweep;
    const char *name = arguments_text(arguments, "axis");
    int count = 0;
    const char *const *texts = arguments_all(arguments, "at", &count);
    uint64_t *points = memory_allocate((size_t)sweep->axis_count + 1, sizeof *points);
    bool ok = locate_slice(sweep, texts, count, points, error);
    line->axis = -1;
    for (int axis = 0; ok && axis <= sweep->axis_count; axis++) {
        bool is_sample = axis == sweep->axis_count;
        uint64_t size = is_sample ? sweep->sample_size : sweep->axes[axis].count;
        line->index = line->index * (size ? size : 1);
        line->index += points[axis] == LOCATE_FREE ? 0 : points[axis];
        if (!is_sample && name && strcmp(sweep->axes[axis].name, name) == 0) {
            line->axis = axis;
        }
    }
    free(points);
    return ok && (line->axis >= 0 ||
                  error_set(error, STATUS_BAD_INPUT, "--axis needs an axis of the sweep"));
}

/* A path that fails is NaN from there on. */
static void write_orbit(const Line *line, const Problem *problem) {
    SolverSettings solver = line->sweep->solver;
    long skipped = problem->forced ? FORCED_TRANSIENT : 0;
    solver.max_steps = skipped + line->generations + 1;
    TraceSettings settings = {.solver = solver, .stop_count = line->generations};
    Error ignored = {0};
    Tracer *tracer = tracer_create(problem, method_find("rk4", &ignored), settings, &ignored);
    bool is_going = tracer != NULL;
    for (long generation = 1; generation <= line->generations; generation++) {
        is_going = is_going && tracer_advance(tracer, (double)(skipped + generation), &ignored);
        for (int variable = 0; variable < problem->count; variable++) {
            double value = is_going ? tracer_row(tracer)->state[variable] : NAN;
            fwrite(&value, sizeof value, 1, stdout);
        }
    }
    tracer_destroy(tracer);
}

/* Each row of the input is a value of the axis, and then a state on the attractor there. */
static void write_orbits(const Line *line) {
    const Model *model = line->sweep->model;
    size_t width = (size_t)model->variable_count + 1;
    double *row = memory_allocate(width, sizeof *row);
    double *parameters = memory_allocate(model->parameter_count, sizeof *parameters);
    double *initial = memory_allocate(model->variable_count, sizeof *initial);
    while (fread(row, width * sizeof *row, 1, stdin) == 1) {
        sweep_instance_between(line->sweep, line->index, line->axis, row[0], parameters, initial);
        Problem *problem = problem_create(model, parameters, row + 1);
        write_orbit(line, problem);
        problem_destroy(problem);
    }
    free(initial);
    free(parameters);
    free(row);
}

static bool run_orbits(const Arguments *arguments, Error *error) {
    SweepOptions options = {.result_names = stored_variable_names()};
    Sweep *sweep = sweep_load(arguments_operand(arguments), options, error);
    Line line = {.sweep = sweep, .generations = 1};
    bool ok =
        sweep && find_line(arguments, &line, error) &&
        arguments_whole(arguments, "generations", 1, MOST_GENERATIONS, &line.generations, error);
    if (ok) {
        write_orbits(&line);
    }
    sweep_destroy(sweep);
    return ok;
}

const Command command_orbits = {
    .name = "__orbits",
    .operand = "SWEEP",
    .summary =
        "Turn rows of binary doubles into the generations that follow, for the Python package",
    .options = {{"axis", 0, "NAME", "the axis of the first number in a row"},
                {"at", 0, "NAME=VALUE,...", "the values of the other axes"},
                {"generations", 0, "N", "how many states to write for each row"}},
    .run = run_orbits,
};
