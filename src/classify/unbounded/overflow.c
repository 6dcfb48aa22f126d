/* Shows blow-up: the path can go no further, with a variable at its peak whose size or growth rate
 * is about to overflow.
 *
 * It is fooled by a model whose true limit lies beyond 1e100. */
#include "classify/test.h"
#include "thresholds/unbounded.h"

#include <math.h>

/* Even a logarithm gains in step with the logarithm of its rate. One that gains less has a finite
 * end, although its rate has none. */
static bool keeps_gaining(const Observations *seen, int variable, double rate) {
    const Segment *segment = seen->segment;
    double first = segment_value(segment, variable, segment_held(segment, 0, variable));
    double gain = log(segment_end_value(segment, variable) / first);
    double hastening =
        log(segment_rate(segment, segment->last, variable) / segment_rate(segment, 0, variable));
    return !(gain * log(rate * seen->time) <= LOGARITHMIC_GAIN * hastening);
}

static bool on_stall(const Observations *seen, Reply *reply) {
    const Segment *segment = seen->segment;
    bool overflows = false;
    verdict_clear(reply->verdict);
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        double size = fabs(segment_end_value(segment, variable));
        double rate = segment_rate(segment, segment->last, variable) /
                      (segment_holds_logarithm(segment, variable)
                           ? 1
                           : segment_held(segment, segment->last, variable));
        bool at_peak = size >= seen->dynamics->peak[variable] / PEAK_SLACK;
        if (dynamics_has(seen->dynamics, variable) && at_peak &&
            (size > VAST_SIZE ||
             (size > 0 && rate * seen->time > VAST_SIZE && keeps_gaining(seen, variable, rate)))) {
            verdict_growing(reply->verdict, variable,
                            larger(rate, seen->records.trends[variable].rate));
            overflows = true;
        }
    }
    return overflows && verdict_moving(reply->verdict, OUTCOME_UNBOUNDED);
}

const OutcomeTest overflow_test = {"overflow", FOR_ANY_FORCING,
                                   .hooks = {[ON_SLOW_TIME] = on_stall, [ON_STALL] = on_stall}};
