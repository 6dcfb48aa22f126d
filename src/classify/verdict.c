#include "classify/verdict.h"

#include "thresholds/common.h"

#include <math.h>

void verdict_allocate(Verdict *verdict, const Dynamics *dynamics, Arena *arena) {
    *verdict = (Verdict){.dynamics = dynamics,
                         .orbit_point = arena_numbers(arena, dynamics->count),
                         .survives = arena_allocate(arena, dynamics->count, sizeof(uint8_t)),
                         .minimum = arena_numbers(arena, dynamics->count),
                         .maximum = arena_numbers(arena, dynamics->count),
                         .mean = arena_numbers(arena, dynamics->count),
                         .mean_error = arena_numbers(arena, dynamics->count),
                         .growth_rate = arena_numbers(arena, dynamics->count)};
}

void verdict_lost(Verdict *verdict, int variable, double growth_rate) {
    verdict->survives[variable] = 0;
    verdict->minimum[variable] = verdict->maximum[variable] = verdict->mean[variable] = 0;
    verdict->mean_error[variable] = 0;
    verdict->growth_rate[variable] = fabs(growth_rate) < SMALLEST_NUMBER ? 0 : growth_rate;
}

void verdict_growing(Verdict *verdict, int variable, double growth_rate) {
    verdict->survives[variable] = 1;
    verdict->minimum[variable] = verdict->maximum[variable] = verdict->mean[variable] = NAN;
    verdict->mean_error[variable] = NAN;
    verdict->growth_rate[variable] = growth_rate;
}

void verdict_clear(Verdict *verdict) {
    const Dynamics *dynamics = verdict->dynamics;
    verdict->outcome = OUTCOME_PENDING;
    verdict->reason = REASON_NONE;
    verdict->eigenvalue_real = verdict->eigenvalue_imag = NAN;
    verdict->period = verdict->lyapunov = verdict->margin = verdict->orbit_time = NAN;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has(dynamics, variable)) {
            verdict_growing(verdict, variable, NAN);
        } else {
            verdict_lost(verdict, variable, dynamics->removal_rate[variable]);
        }
        if (dynamics->routines->is_total[variable]) {
            verdict->minimum[variable] = verdict->maximum[variable] = verdict->mean[variable] = NAN;
        }
    }
}

void verdict_bounded(Verdict *verdict, int variable, double first, double second, double mean) {
    double one = dynamics_value(verdict->dynamics, variable, first);
    double other = second == first ? one : dynamics_value(verdict->dynamics, variable, second);
    verdict->survives[variable] = 1;
    verdict->minimum[variable] = smaller(one, other);
    verdict->maximum[variable] = larger(one, other);
    verdict->mean[variable] = second == first ? one : mean;
    verdict->mean_error[variable] = verdict->growth_rate[variable] = 0;
}

void verdict_in_family(Verdict *verdict) {
    for (int variable = 0; variable < verdict->dynamics->count; variable++) {
        verdict->mean_error[variable] = INFINITY;
    }
}

bool verdict_at_rest(Verdict *verdict) {
    bool anyone = false;
    for (int variable = 0; variable < verdict->dynamics->count; variable++) {
        anyone |= verdict->survives[variable];
    }
    bool extinct = !anyone && verdict->dynamics->routines->can_die_out;
    verdict->margin = verdict->eigenvalue_real;
    return verdict_moving(verdict, extinct ? OUTCOME_EXTINCT : OUTCOME_EQUILIBRIUM);
}

bool verdict_moving(Verdict *verdict, Outcome outcome) {
    if (outcome == OUTCOME_CYCLE && verdict->margin == 0) {
        verdict_in_family(verdict);
    }
    const Dynamics *dynamics = verdict->dynamics;
    /* A conserved total is set by the start, and so are the means of its parts. */
    for (int place = 0; place < dynamics->laws.stoichiometric_count * dynamics->count; place++) {
        if (dynamics->laws.weights[place] != 0) {
            verdict->mean_error[place % dynamics->count] = INFINITY;
        }
    }
    verdict->outcome = outcome;
    return true;
}

bool verdict_unknown(Verdict *verdict, Outcome outcome, Reason reason) {
    verdict_clear(verdict);
    verdict->reason = reason;
    return verdict_moving(verdict, outcome);
}
