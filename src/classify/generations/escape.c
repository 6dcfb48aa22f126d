/* Shows that a map's generations leave the range of numbers, too fast for e-fold records.
 *
 * It is fooled by a model whose true limit lies beyond 1e100. */
#include "classify/test.h"
#include "thresholds/generations.h"
#include "thresholds/unbounded.h"

static double log_size(const Segment *segment, int row, int variable) {
    double held = segment_held(segment, row, variable);
    return segment_holds_logarithm(segment, variable) ? held : log(fabs(held));
}

static bool escapes(const Observations *seen, Verdict *verdict, double bound) {
    const Segment *segment = seen->segment;
    const Dynamics *dynamics = seen->dynamics;
    bool any = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        any |=
            dynamics_has(dynamics, variable) && fabs(segment_end_value(segment, variable)) > bound;
    }
    if (!any) {
        return false;
    }
    verdict_clear(verdict);
    for (int variable = 0; segment->last > 0 && variable < dynamics->count; variable++) {
        double rate =
            (log_size(segment, segment->last, variable) - log_size(segment, 0, variable)) /
            segment->last;
        if (dynamics_has(dynamics, variable) && rate > 0 && rate < INFINITY) {
            verdict_growing(verdict, variable, rate);
        }
    }
    return verdict_moving(verdict, OUTCOME_UNBOUNDED);
}

static bool on_generations(const Observations *seen, Reply *reply) {
    return escapes(seen, reply->verdict, LARGEST_GENERATION);
}

static bool on_stall(const Observations *seen, Reply *reply) {
    return escapes(seen, reply->verdict, VAST_SIZE);
}

const OutcomeTest escape_test = {
    "escape", FOR_ANY_FORCING | ONLY_FOR_MAPS,
    .hooks = {[ON_GENERATIONS] = on_generations, [ON_STALL] = on_stall}};
