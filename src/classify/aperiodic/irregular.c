#include "classify/aperiodic/irregular.h"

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
        }
    }
    verdict->margin = verdict->lyapunov = span.log_growth / span.duration;
    return verdict_moving(verdict, outcome);
}
