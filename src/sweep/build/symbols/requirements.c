#include "sweep/build/symbols/requirements.h"

#include "base/memory.h"
#include "sweep/grid/values.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_PROBES = 1024,
    MOST_PROBED_STEPS = 4000000, /* over all the probes, which is some tens of milliseconds */
};

bool requirements_add(Outline *outline, Requirement requirement) {
    if (requirement.node == NODE_NONE) {
        return false;
    }
    unsigned depends = outline->model->graph->terms[requirement.node].depends;
    if (depends > DEPENDS_ON_PARAMETER) {
        return report_error(outline->report, requirement.place, "%s can use parameters, but not %s",
                            requirement.what,
                            depends & DEPENDS_ON_TIME ? "the time" : "a variable");
    }
    outline->requirements =
        memory_grow(outline->requirements, outline->requirement_count, sizeof requirement);
    outline->requirements[outline->requirement_count++] = requirement;
    return true;
}

static uint64_t spread_count(const Sweep *sweep) {
    int steps = sweep->values->derived->step_count + sweep->model->parameter_count +
                sweep->model->variable_count;
    double affordable = fmin(MOST_PROBES, 2 + (double)MOST_PROBED_STEPS / steps);
    return (uint64_t)fmin(affordable, (double)sweep->instance_count);
}

uint64_t requirements_probe_count(const Sweep *sweep) {
    return spread_count(sweep) + 2 * (uint64_t)sweep->axis_count;
}

uint64_t requirements_probe(const Sweep *sweep, uint64_t probe) {
    uint64_t spread = spread_count(sweep);
    uint64_t last = sweep->instance_count - 1;
    if (probe < spread) {
        return probe ? last * probe / (spread - 1) : 0;
    }
    int axis = (int)((probe - spread) / 2);
    uint64_t stride = sweep->sample_size ? sweep->sample_size : 1;
    for (int later = axis + 1; later < sweep->axis_count; later++) {
        stride *= sweep->axes[later].count;
    }
    uint64_t far_end = (sweep->axes[axis].count - 1) * stride;
    return (probe - spread) % 2 ? last - far_end : far_end;
}

static bool check_value(const Outline *outline, const Sweep *sweep, const Requirement *requirement,
                        double value) {
    static const char *const demands[] = {"be a finite number", "be positive", "not be negative",
                                          "not be zero"};
    const bool is_met[] = {true, value > 0, value >= 0, value != 0};
    const char *where = sweep->instance_count > 1 ? " in some instances" : "";
    if (!isfinite(value) || !is_met[requirement->demand]) {
        return report_error(
            outline->report, requirement->place, "%s must %s, but is %g%s", requirement->what,
            demands[isfinite(value) ? requirement->demand : MUST_BE_FINITE], value, where);
    }
    return !requirement->is_whole || value == floor(value) ||
           report_error(outline->report, requirement->place,
                        "%s counts generations, so it must be a whole number, but is %g%s",
                        requirement->what, value, where);
}

bool requirements_check(Outline *outline, const Sweep *sweep) {
    const Model *model = sweep->model;
    int count = outline->requirement_count;
    if (!count) {
        return true;
    }
    Arena *arena = &outline->report->arena;
    Node *nodes = arena_allocate(arena, count, sizeof(Node));
    for (int place = 0; place < count; place++) {
        nodes[place] = outline->requirements[place].node;
    }
    Program *program = program_create(model->graph, nodes, count);
    double *parameters = arena_allocate(arena, model->parameter_count, sizeof(double));
    double *initial = arena_allocate(arena, model->variable_count, sizeof(double));
    double *room = arena_allocate(arena, program->step_count, sizeof(double));
    double *values = arena_allocate(arena, count, sizeof(double));
    bool is_good = true;
    for (uint64_t probe = 0; is_good && probe < requirements_probe_count(sweep); probe++) {
        sweep_instance(sweep, requirements_probe(sweep, probe), parameters, initial);
        program_evaluate(program, parameters, 0, initial, room, values);
        for (int place = 0; is_good && place < count; place++) {
            is_good = check_value(outline, sweep, &outline->requirements[place], values[place]);
        }
    }
    program_destroy(program);
    return is_good;
}
