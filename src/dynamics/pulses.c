#include "dynamics/pulses.h"

#include "model/evaluator/enclosure.h"
#include "thresholds/stepping.h"
#include "thresholds/unbounded.h"

#include <math.h>

typedef struct {
    const Program *program;
    const double *inputs;
    double
        *allowed; /* the variation of each output that is no pulse; infinite if it has no bounds */
    Enclosure *bounds;
} Survey;

static Enclosure bounds_of(const Survey *survey, int output) {
    return survey->bounds[survey->program->outputs[output]];
}

static void enclose(const Survey *survey, double from, double to) {
    enclosure_evaluate(survey->program, survey->inputs, (Enclosure){from, to}, survey->bounds);
}

static void measure_ranges(const Survey *survey) {
    enclose(survey, 0, INFINITY);
    for (int output = 0; output < survey->program->output_count; output++) {
        Enclosure range = bounds_of(survey, output);
        survey->allowed[output] = (range.high - range.low) * PULSE_SHARE;
    }
}

/* The start of the first window of this length in which some term varies too much, or infinity. */
static double first_pulse(const Survey *survey, double from, double to, double window) {
    enclose(survey, from, to);
    bool quiet = true;
    for (int output = 0; output < survey->program->output_count; output++) {
        Enclosure range = bounds_of(survey, output);
        quiet &= !(range.high - range.low > survey->allowed[output]);
    }
    if (quiet || to - from <= 1.01 * window) {
        return quiet ? INFINITY : from;
    }
    double middle = (from + to) / 2;
    double onset = first_pulse(survey, from, middle, window);
    return onset < INFINITY ? onset : first_pulse(survey, middle, to, window);
}

double pulses_step_ceiling(const Dynamics *dynamics, double time, double ceiling, int steps) {
    const Program *program = dynamics->routines->programs[ROUTINE_TIME_TERMS];
    SCRATCH(allowed, program->output_count);
    SCRATCH_OF(Enclosure, bounds, program->step_count);
    Survey survey = {program, dynamics->inputs, allowed, bounds};
    measure_ranges(&survey);
    double windows = exp2(ceil(log2(steps)));
    double shortest = larger(NARROWEST_PULSE * time, ceiling / VAST_SIZE);
    while (program->output_count && ceiling > shortest) {
        /* Steps too long for the pulse may still go as far as its foot. */
        double to_foot =
            (first_pulse(&survey, time, time + windows * ceiling, ceiling) - time) / steps;
        if (to_foot >= ceiling / 2) {
            return smaller(to_foot, ceiling);
        }
        ceiling /= 2;
    }
    return ceiling;
}

/* Bounds over a long span can be far too wide, so one that fails is split until it is short. */
static bool stays_near(const Survey *survey, const double *present, double from, double to) {
    enclose(survey, from, to);
    bool near = true;
    for (int output = 0; output < survey->program->output_count; output++) {
        Enclosure range = bounds_of(survey, output);
        near &= !(larger(range.high - present[output], present[output] - range.low) >
                  survey->allowed[output]);
    }
    double middle = sqrt(from) * sqrt(to);
    return near || (to > from * FINEST_SPAN && stays_near(survey, present, from, middle) &&
                    stays_near(survey, present, middle, to));
}

bool pulses_lie_ahead(const Dynamics *dynamics, double time) {
    const Program *program = dynamics->routines->programs[ROUTINE_TIME_TERMS];
    SCRATCH(allowed, program->output_count);
    SCRATCH(present, program->output_count);
    SCRATCH_OF(Enclosure, bounds, program->step_count);
    Survey survey = {program, dynamics->inputs, allowed, bounds};
    measure_ranges(&survey);
    for (int output = dynamics->routines->fleeting_term_count; output < program->output_count;
         output++) {
        allowed[output] = INFINITY;
    }
    dynamics_interpret(dynamics, ROUTINE_TIME_TERMS, time, NULL, present);
    return !stays_near(&survey, present, time, larger(time, 1) * FAR_FUTURE);
}
