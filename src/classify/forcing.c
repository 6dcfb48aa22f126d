#include "classify/forcing.h"

#include "classify/instance.h"
#include "model/logarithmic.h"

enum {
    LARGEST_MULTIPLE = 64, /* of one term's period that may be the period of the whole */
    LARGEST_DIVISOR = 8,
    PHASES = 12,
};

static const double golden_share = 0.6180339887498949;

/* Near the path but off it, since the path itself may be where the forcing has no effect. */
static const double *displaced(const Instance *instance, const double *point, const bool *ignored) {
    double *probe = instance->workspace->vectors[0];
    for (int variable = 0; variable < instance->count; variable++) {
        double shift = 0.01 * (1 + fmod(variable * golden_share, 1));
        if (!instance_is_population(instance, variable)) {
            probe[variable] = point[variable] + shift * instance_scale(instance, variable);
        } else if (instance_has(instance, variable) && !(ignored && ignored[variable])) {
            probe[variable] = larger(point[variable], log(instance->peak[variable]) - 5) - shift;
        } else {
            probe[variable] = LOGARITHM_OF_ZERO;
        }
    }
    return probe;
}

static bool counts(const Instance *instance, int variable, const bool *ignored) {
    return (instance_has(instance, variable) || !instance_is_population(instance, variable)) &&
           !(ignored && ignored[variable]);
}

/* Follows t through the terms. A factor that is exactly zero, and does not hold t, stops it. */
bool forcing_is_felt(const Instance *instance, double time, const double *point,
                     const bool *ignored) {
    const Workspace *workspace = instance->workspace;
    const Program *program = instance->routines->programs[ROUTINE_POINT_TERMS];
    const double *values = workspace->room;
    double *felt = workspace->magnitudes;
    program_evaluate(program, instance->inputs, time, displaced(instance, point, ignored),
                     workspace->room, workspace->vectors[1]);
    for (int place = 0; place < program->step_count; place++) {
        const Term *step = &program->steps[place];
        bool any = step->operation == OPERATION_TIME;
        bool stopped = false;
        for (int side = 0; side < 3 && step->operand[side] != NODE_NONE; side++) {
            int operand = step->operand[side];
            bool is_factor = step->operation == OPERATION_MULTIPLY ||
                             (step->operation == OPERATION_DIVIDE && side == 0);
            bool is_switch = instance->routines->has_kinks &&
                             (program->steps[operand].depends & DEPENDS_ON_VARIABLE);
            any |= felt[operand] != 0;
            stopped |= is_factor && !is_switch && felt[operand] == 0 && values[operand] == 0;
        }
        felt[place] = any && !stopped;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (counts(instance, variable, ignored) && felt[program->outputs[variable]] != 0) {
            return true;
        }
    }
    return false;
}

static bool rates_within(const Instance *instance, const double *probe, double first, double second,
                         double share) {
    double *const *vectors = instance->workspace->vectors;
    instance_rates_with_magnitudes(instance, first, probe, vectors[1], vectors[2]);
    instance_rates_with_magnitudes(instance, second, probe, vectors[3], vectors[4]);
    for (int variable = 0; variable < instance->count; variable++) {
        double gap = fabs(vectors[1][variable] - vectors[3][variable]);
        double magnitude = smaller(vectors[2][variable], vectors[4][variable]);
        if (counts(instance, variable, NULL) && !(gap <= share * magnitude)) {
            return false;
        }
    }
    return true;
}

static bool same_rates(const Instance *instance, const double *probe, double first, double second) {
    return rates_within(instance, probe, first, second, 1e-10);
}

/* Periodic terms that have died away, while others go on changing, no longer bound the step. */
static bool swings_have_died(const Instance *instance, const double *probe, double time,
                             double period) {
    for (int phase = 1; phase <= 4 * PHASES; phase++) {
        if (!rates_within(instance, probe, time, time + period * fmod(phase * golden_share, 1),
                          1e-7)) {
            return false;
        }
    }
    return time > 100 * period;
}

static bool repeats(const Instance *instance, const double *probe, double time, double span,
                    double period, int phases) {
    for (int phase = 1; phase <= phases; phase++) {
        double start = time + span * fmod(phase * golden_share, 1);
        if (!same_rates(instance, probe, start, start + period)) {
            return false;
        }
    }
    return true;
}

/* Looks ahead at times a few percent apart, by whole periods if there is one. */
static bool has_settled(const Instance *instance, const double *probe, double time, double period) {
    double reach = period > 0 ? 1e3 : 1e15;
    for (int look = 0; time > 0 && reach > 0.01; look++) {
        double start = time + period * fmod(look * golden_share, 1);
        double shift = period > 0 ? period * ceil(reach * time / period) : reach * time;
        if (!same_rates(instance, probe, start, start + shift)) {
            return false;
        }
        reach /= reach > 1e5 ? 2 : 1.04;
    }
    return time > 0;
}

static double least_period(const Instance *instance, const double *probe, double time,
                           double period) {
    /* Narrow pulses hide from a few phases, so a shorter period has to pass many. */
    for (int divisor = LARGEST_DIVISOR; divisor > 1; divisor--) {
        if (repeats(instance, probe, time, period, period / divisor, 16 * PHASES)) {
            return period / divisor;
        }
    }
    return period;
}

/* The least multiple of the longest period that all the others divide; or, where a term has no
 * amplitude, a period by which the rates do repeat. 0 if there is none. */
static double common_period(const Instance *instance, const double *probe, double time,
                            const double *periods, int count, double longest) {
    for (int multiple = 1; multiple <= LARGEST_MULTIPLE; multiple++) {
        bool common = true;
        for (int term = 0; term < count; term++) {
            double turns = multiple * longest / periods[term];
            common &= fabs(turns - rint(turns)) <= 1e-12 * turns;
        }
        if (common) {
            return multiple * longest;
        }
    }
    for (int term = 0; term < count; term++) {
        if (repeats(instance, probe, time, longest, periods[term], 16 * PHASES)) {
            return periods[term];
        }
    }
    return 0;
}

static int find_periods(const Instance *instance, double *periods) {
    int count = 0;
    instance_call(instance, ROUTINE_FREQUENCIES, 0, NULL, periods);
    for (int term = 0; term < instance->routines->programs[ROUTINE_FREQUENCIES]->output_count;
         term++) {
        if (fabs(periods[term]) > 0) {
            periods[count++] = 2 * M_PI / fabs(periods[term]);
        }
    }
    return count;
}

void forcing_assess(Instance *instance, double time, const double *point) {
    Forcing *forcing = &instance->forcing;
    *forcing = (Forcing){FORCING_NONE, 0, INFINITY};
    if (!instance->routines->has_time || !forcing_is_felt(instance, time, point, NULL)) {
        return;
    }
    /* The upper half of the magnitudes is not used by any call below. */
    double *periods = instance->workspace->magnitudes + instance->routines->largest_program;
    int count = find_periods(instance, periods);
    for (int term = 0; term < count; term++) {
        forcing->period = larger(forcing->period, periods[term]);
        forcing->shortest_period = smaller(forcing->shortest_period, periods[term]);
    }
    const double *probe = displaced(instance, point, NULL);
    bool aperiodic = instance->routines->has_aperiodic_time;
    if (aperiodic && has_settled(instance, probe, time, 0)) {
        *forcing = (Forcing){FORCING_NONE, 0, INFINITY};
        return;
    }
    double common =
        count ? common_period(instance, probe, time, periods, count, forcing->period) : 0;
    if (aperiodic && !(common > 0 && has_settled(instance, probe, time, common))) {
        forcing->kind = FORCING_APERIODIC;
        if (count && swings_have_died(instance, probe, time, forcing->period)) {
            forcing->shortest_period = INFINITY;
        }
    } else if (common > 0) {
        forcing->kind = FORCING_PERIODIC;
        forcing->period = least_period(instance, probe, time, common);
    } else if (count) {
        forcing->kind = FORCING_QUASIPERIODIC;
    }
}

double forcing_step_ceiling(const Forcing *forcing, double time, double first_step) {
    double ceiling = forcing->shortest_period / 24;
    return forcing->kind == FORCING_APERIODIC ? smaller(ceiling, larger(time / 128, first_step))
                                              : ceiling;
}
