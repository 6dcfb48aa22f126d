#include "classify/aperiodic/irregular.h"

/* The standard error of a mean, by the method of batch means. */
static double mean_error(const Lyapunov *lyapunov, Span span, int variable, double mean) {
    double squares = 0;
    for (const Interval *block = lyapunov->blocks + span.first; block < lyapunov->blocks + span.end;
         block++) {
        double miss = (block->integral[variable] - mean * block->duration) / span.duration;
        squares += miss * miss;
    }
    return sqrt(squares);
}

bool irregular_accept(const Observations *seen, Verdict *verdict, Outcome outcome) {
    int count = seen->dynamics->count;
    Span span = seen->fates.span;
    SCRATCH(low, count);
    SCRATCH(high, count);
    SCRATCH(integral, count);
    Interval whole = {.low = low, .high = high, .integral = integral};
    interval_clear(&whole, count);
    for (int block = span.first; block < span.end; block++) {
        interval_extend(&whole, &seen->lyapunov.blocks[block], count);
    }
    verdict_clear(verdict);
    for (int variable = 0; variable < count; variable++) {
        if (seen->fates.lost[variable]) {
            verdict_lost(verdict, variable, seen->fates.growth_rates[variable]);
        } else if (dynamics_has(seen->dynamics, variable)) {
            verdict_on_interval(verdict, variable, &whole);
            /* A map can take a population through zero, and its logarithm does not show that. */
            if (seen->dynamics->routines->is_map && seen->dynamics->changes_sign[variable]) {
                verdict->minimum[variable] = seen->repeats.variables[variable].low;
                verdict->maximum[variable] = seen->repeats.variables[variable].high;
            }
            verdict->mean_error[variable] =
                mean_error(&seen->lyapunov, span, variable, verdict->mean[variable]);
        }
    }
    verdict->margin = verdict->lyapunov = span.log_growth / span.duration;
    return verdict_moving(verdict, outcome);
}
