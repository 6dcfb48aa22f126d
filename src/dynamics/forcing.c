#include "dynamics/forcing.h"

#include "base/golden.h"
#include "dynamics/pulses.h"
#include "model/logarithmic.h"
#include "thresholds/stepping.h"

#include <math.h>

enum {
    LARGEST_MULTIPLE = 64, /* of one term's period that may be the period of the whole */
    LARGEST_DIVISOR = 8,
    PHASES = 12,
};

/* Near the path but off it, since the path itself may be where the forcing has no effect. */
static double *displaced(const Dynamics *dynamics, const double *point, const bool *ignored,
                         double *probe) {
    for (int variable = 0; variable < dynamics->count; variable++) {
        double shift = 0.01 * (1 + fmod(variable * GOLDEN_SHARE, 1));
        if (!dynamics_is_population(dynamics, variable)) {
            probe[variable] = point[variable] + shift * dynamics_scale(dynamics, variable);
        } else if (dynamics_has(dynamics, variable) && !(ignored && ignored[variable])) {
            probe[variable] =
                larger(point[variable], dynamics_log_peak(dynamics, variable) - 5) - shift;
        } else {
            probe[variable] = LOGARITHM_OF_ZERO;
        }
    }
    return probe;
}

static bool counts(const Dynamics *dynamics, int variable, const bool *ignored) {
    return (dynamics_has(dynamics, variable) || !dynamics_is_population(dynamics, variable)) &&
           !(ignored && ignored[variable]);
}

/* Follows t through the terms. A factor that is exactly zero, and does not hold t, stops it. */
bool forcing_is_felt(const Dynamics *dynamics, double time, const double *point,
                     const bool *ignored) {
    const Program *program = dynamics->routines->programs[ROUTINE_POINT_TERMS];
    SCRATCH(probe, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(values, program->step_count);
    SCRATCH_OF(bool, felt, program->step_count);
    program_evaluate(program, dynamics->inputs, time, displaced(dynamics, point, ignored, probe),
                     values, rates);
    for (int place = 0; place < program->step_count; place++) {
        const Term *step = &program->steps[place];
        bool any = step->operation == OPERATION_TIME;
        bool stopped = false;
        for (int side = 0; side < 3 && step->operand[side] != NODE_NONE; side++) {
            int operand = step->operand[side];
            bool is_factor = step->operation == OPERATION_MULTIPLY ||
                             (step->operation == OPERATION_DIVIDE && side == 0);
            bool is_switch = dynamics->routines->has_kinks &&
                             (program->steps[operand].depends & DEPENDS_ON_VARIABLE);
            any |= felt[operand];
            stopped |= is_factor && !is_switch && !felt[operand] && values[operand] == 0;
        }
        felt[place] = any && !stopped;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (counts(dynamics, variable, ignored) && felt[program->outputs[variable]]) {
            return true;
        }
    }
    return false;
}

static bool rates_within(const Dynamics *dynamics, const double *probe, double first, double second,
                         double share) {
    SCRATCH(early_rates, dynamics->count);
    SCRATCH(early_sizes, dynamics->count);
    SCRATCH(late_rates, dynamics->count);
    SCRATCH(late_sizes, dynamics->count);
    dynamics_terms(dynamics, first, probe, early_rates, early_sizes);
    dynamics_terms(dynamics, second, probe, late_rates, late_sizes);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double gap = fabs(early_rates[variable] - late_rates[variable]);
        double magnitude = smaller(early_sizes[variable], late_sizes[variable]);
        if (counts(dynamics, variable, NULL) && !(gap <= share * magnitude)) {
            return false;
        }
    }
    return true;
}

static bool same_rates(const Dynamics *dynamics, const double *probe, double first, double second) {
    return rates_within(dynamics, probe, first, second, 1e-10);
}

/* Periodic terms that have died away, while others go on changing, no longer bound the step. */
static bool swings_have_died(const Dynamics *dynamics, const double *probe, double time,
                             double period) {
    for (int phase = 1; phase <= 4 * PHASES; phase++) {
        if (!rates_within(dynamics, probe, time, time + period * fmod(phase * GOLDEN_SHARE, 1),
                          1e-7)) {
            return false;
        }
    }
    return time > 100 * period;
}

static bool repeats(const Dynamics *dynamics, const double *probe, double time, double span,
                    double period, int phases) {
    for (int phase = 1; phase <= phases; phase++) {
        double start = time + span * fmod(phase * GOLDEN_SHARE, 1);
        if (!same_rates(dynamics, probe, start, start + period)) {
            return false;
        }
    }
    return true;
}

static bool has_value(const Dynamics *dynamics, const double *probe, double time) {
    SCRATCH(rates, dynamics->count);
    dynamics_rates(dynamics, time, probe, rates);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (counts(dynamics, variable, NULL) && isnan(rates[variable])) {
            return false;
        }
    }
    return true;
}

/* Looks ahead at times a few percent apart, by whole periods if there is one; between those, and
 * beyond them, it is the terms' bounds that speak. Far off, a power of t may overflow. */
static bool has_settled(const Dynamics *dynamics, const double *probe, double time, double period) {
    double reach = period > 0 ? PERIODIC_REACH : FAR_FUTURE / smaller(time, 1);
    for (int look = 0; time > 0 && reach > 0.01; look++) {
        double start = time + period * fmod(look * GOLDEN_SHARE, 1);
        double shift = period > 0 ? period * ceil(reach * time / period) : reach * time;
        if (!same_rates(dynamics, probe, start, start + shift) &&
            has_value(dynamics, probe, start + shift)) {
            return false;
        }
        reach /= reach > 1e5 ? 2 : 1.04;
    }
    return time > 0 && !pulses_lie_ahead(dynamics, time);
}

static double least_period(const Dynamics *dynamics, const double *probe, double time,
                           double period) {
    /* Narrow pulses hide from a few phases, so a shorter period has to pass many. */
    for (int divisor = LARGEST_DIVISOR; divisor > 1; divisor--) {
        if (repeats(dynamics, probe, time, period, period / divisor, 16 * PHASES)) {
            return period / divisor;
        }
    }
    return period;
}

/* The least multiple of the longest period that all the others divide; or, where a term has no
 * amplitude, a period by which the rates do repeat. 0 if there is none. */
static double common_period(const Dynamics *dynamics, const double *probe, double time,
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
        if (repeats(dynamics, probe, time, longest, periods[term], 16 * PHASES)) {
            return periods[term];
        }
    }
    return 0;
}

static int find_periods(const Dynamics *dynamics, double *periods) {
    int count = 0;
    dynamics_call(dynamics, ROUTINE_FREQUENCIES, 0, NULL, periods);
    for (int term = 0; term < dynamics->routines->programs[ROUTINE_FREQUENCIES]->output_count;
         term++) {
        if (fabs(periods[term]) > 0) {
            periods[count++] = 2 * M_PI / fabs(periods[term]);
        }
    }
    return count;
}

Forcing forcing_assess(const Dynamics *dynamics, double time, const double *point) {
    Forcing forcing = {FORCING_NONE, 0, INFINITY, false};
    if (!dynamics->routines->has_time || !forcing_is_felt(dynamics, time, point, NULL)) {
        return forcing;
    }
    SCRATCH(probe, dynamics->count);
    displaced(dynamics, point, NULL, probe);
    bool aperiodic = dynamics->routines->has_aperiodic_time;
    if (aperiodic && has_settled(dynamics, probe, time, 0)) {
        return forcing;
    }
    SCRATCH(periods, dynamics->routines->programs[ROUTINE_FREQUENCIES]->output_count);
    int count = find_periods(dynamics, periods);
    for (int term = 0; term < count; term++) {
        forcing.period = larger(forcing.period, periods[term]);
        forcing.shortest_period = smaller(forcing.shortest_period, periods[term]);
    }
    double common =
        count ? common_period(dynamics, probe, time, periods, count, forcing.period) : 0;
    if (aperiodic && !(common > 0 && has_settled(dynamics, probe, time, common))) {
        forcing.kind = FORCING_APERIODIC;
        if (count && swings_have_died(dynamics, probe, time, forcing.period)) {
            forcing.shortest_period = INFINITY;
        }
    } else if (common > 0) {
        forcing.kind = FORCING_PERIODIC;
        forcing.period = least_period(dynamics, probe, time, common);
    } else if (count) {
        forcing.kind = FORCING_QUASIPERIODIC;
    }
    forcing.has_pulses = dynamics->routines->programs[ROUTINE_TIME_TERMS]->output_count > 0;
    if (forcing.has_pulses && forcing.kind == FORCING_PERIODIC) {
        double step = forcing.shortest_period / STEPS_IN_A_PERIOD;
        forcing.has_pulses =
            pulses_step_ceiling(dynamics, time, step, (int)ceil(forcing.period / step)) < step;
    }
    return forcing;
}

double forcing_step_ceiling(const Dynamics *dynamics, double time, double first_step) {
    const Forcing *forcing = &dynamics->forcing;
    double ceiling =
        forcing->shortest_period /
        (dynamics->routines->steps_by_pair ? PAIR_STEPS_IN_A_PERIOD : STEPS_IN_A_PERIOD);
    if (forcing->kind == FORCING_APERIODIC) {
        ceiling = smaller(ceiling, larger(time / STEPS_IN_AN_AGE, first_step));
    }
    return forcing->has_pulses ? pulses_step_ceiling(dynamics, time, ceiling, SEGMENT_STEPS)
                               : ceiling;
}
