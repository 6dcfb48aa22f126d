#include "sweep/build/roles/phases.h"

#include "base/memory.h"
#include "model/evaluator/rounding.h"
#include "model/structure/phase.h"
#include "sweep/build/symbols/requirements.h"

#include <math.h>
#include <stdlib.h>

enum {
    PERIOD_PROBES = 8
};

/* A period that is typed to seven digits, such as 6.283185, passes. */
static const double period_tolerance = 1e-5;

/* Some nodes, evaluated at a few of the instances. */
typedef struct {
    const Sweep *sweep;
    Program *program;
    double *parameters, *state, *room, *values;
} Trial;

static Trial trial_create(const Sweep *sweep, NodeList nodes) {
    const Model *model = sweep->model;
    Program *program = program_create(model->graph, nodes.nodes, nodes.count);
    return (Trial){sweep,
                   program,
                   memory_allocate(model->parameter_count, sizeof(double)),
                   memory_allocate(model->variable_count, sizeof(double)),
                   memory_allocate(2 * (size_t)program->step_count, sizeof(double)),
                   memory_allocate(2 * (size_t)nodes.count, sizeof(double))};
}

static void trial_release(Trial *trial) {
    program_destroy(trial->program);
    free(trial->parameters);
    free(trial->state);
    free(trial->room);
    free(trial->values);
}

/* The state is moved off the start, where a term may well be zero. */
static void trial_evaluate(Trial *trial, int probe) {
    const Sweep *sweep = trial->sweep;
    uint64_t place = (requirements_probe_count(sweep) - 1) * (uint64_t)probe / (PERIOD_PROBES - 1);
    sweep_instance(sweep, requirements_probe(sweep, place), trial->parameters, trial->state);
    for (int variable = 0; variable < sweep->model->variable_count; variable++) {
        double *value = &trial->state[variable];
        *value += (*value ? *value : 1) * fmod(M_SQRT2 * (probe + 1) * (variable + M_E), 1);
    }
    program_evaluate(trial->program, trial->parameters, 0, trial->state, trial->room,
                     trial->values);
}

static Place place_of(const Outline *outline, const Target *target) {
    return target->formula.value ? target->formula.value->place : outline->phases->place;
}

/* 0 if the terms have no common period, or not the same one in all instances. */
static int find_multiple(const Sweep *sweep, NodeList periods) {
    Trial trial = trial_create(sweep, periods);
    int common = 1;
    for (int probe = 0; common && probe < PERIOD_PROBES; probe++) {
        trial_evaluate(&trial, probe);
        int multiple = phase_common_multiple(trial.values, periods.count);
        common = !probe || multiple == common ? multiple : 0;
    }
    trial_release(&trial);
    return common;
}

/* A phase that nothing sees is taken for an angle. */
static bool find_period(Outline *outline, const Sweep *sweep, int variable, Place place) {
    Model *model = sweep->model;
    const char *name = model->variable_names[variable];
    PhaseSurvey survey = phase_survey(model, variable);
    int multiple =
        survey.is_periodic && survey.periods.count ? find_multiple(sweep, survey.periods) : 1;
    Node period = survey.periods.count
                      ? graph_scale(model->graph, multiple, survey.periods.nodes[0])
                      : graph_constant(model->graph, 2 * M_PI);
    free(survey.periods.nodes);
    model->phase_periods[variable] = period;
    if (!survey.is_periodic) {
        return report_error(
            outline->report, place,
            "'%s' is not a phase: %s%s uses it other than through sin, cos, tan or mod", name,
            survey.culprit < 0 ? "an event" : "the equation of ",
            survey.culprit < 0 ? "" : model->variable_names[survey.culprit]);
    }
    if (!multiple) {
        return report_error(outline->report, place,
                            "the terms in '%s' have no period in common that can be found; give "
                            "it, as in phases: {%s: 2*pi}",
                            name, name);
    }
    return requirements_add(
        outline, (Requirement){period, MUST_NOT_BE_ZERO, false, "the period of a phase", place});
}

/* The first equation that changes when the phase moves on by its period, or -1. */
static int find_aperiodic(Trial *trial, int variable) {
    const Model *model = trial->sweep->model;
    const Program *program = trial->program;
    const double *before = trial->values;
    double *after = trial->values + program->output_count;
    double *magnitudes = trial->room + program->step_count;
    double period = before[model->variable_count];
    trial->state[variable] += period;
    program_evaluate(program, trial->parameters, 0, trial->state, trial->room, after);
    rounding_magnitudes(program, trial->room, magnitudes);
    for (int other = 0; other < model->variable_count; other++) {
        double change = after[other] - before[other];
        change = model->is_map && other == variable ? remainder(change, period) : change;
        if (fabs(change) > period_tolerance * magnitudes[program->outputs[other]]) {
            return other;
        }
    }
    return -1;
}

static bool check_period(Outline *outline, const Sweep *sweep, int variable, Place place) {
    const Model *model = sweep->model;
    NodeList nodes = {memory_allocate(model->variable_count + 1, sizeof(Node)),
                      model->variable_count + 1};
    for (int other = 0; other < nodes.count; other++) {
        nodes.nodes[other] = other < model->variable_count ? model->equations[other]
                                                           : model->phase_periods[variable];
    }
    Trial trial = trial_create(sweep, nodes);
    int culprit = -1;
    for (int probe = 0; culprit < 0 && probe < PERIOD_PROBES; probe++) {
        trial_evaluate(&trial, probe);
        culprit = find_aperiodic(&trial, variable);
    }
    trial_release(&trial);
    free(nodes.nodes);
    return culprit < 0 ||
           report_error(outline->report, place,
                        "the equation of %s does not repeat when '%s' moves on by this period",
                        model->variable_names[culprit], model->variable_names[variable]);
}

bool phases_complete(Outline *outline, const Sweep *sweep, const Target *const *targets) {
    bool is_good = true;
    for (int variable = 0; is_good && variable < sweep->model->variable_count; variable++) {
        const Target *target = targets[variable];
        if (target) {
            is_good = (target->formula.value ? check_period : find_period)(
                outline, sweep, variable, place_of(outline, target));
        }
    }
    return is_good;
}
