/* Shows growth without limit of any kind: steady, oscillating, like a power of t, or in finite
 * time.
 *
 * It must go on in the same way through several e-fold records, while a comparison of the terms far
 * ahead (dominant balance) finds nothing that could stop it.
 *
 * It is fooled by a limit that no term announces, such as a switch beyond that look ahead. */
#include "classify/test.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/periodic.h"
#include "thresholds/unbounded.h"

/* Rounding makes returns too, in which no variable goes back by much. */
static bool is_jitter(const Observations *seen) {
    const Returns *returns = &seen->returns;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        if (dynamics_has(seen->dynamics, variable) &&
            interval_range(&seen->section.last, variable) - fabs(returns->displacement[variable]) >
                NEAR_POINT * returns_size(returns, &seen->section.last, variable)) {
            return false;
        }
    }
    return true;
}

/* Growth like a power of t, with no oscillation, is left to the closer look of `asymptote`. */
static bool only_slows(const Observations *seen) {
    const Dynamics *dynamics = seen->dynamics;
    double time = seen->records.last_time;
    double fastest = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        fastest = larger(fastest, seen->records.trends[variable].rate);
    }
    bool oscillates = seen->returns.intervals > 1 && seen->section.crossed_at > time / RECENT_AGE &&
                      !is_jitter(seen);
    return !oscillates && !dynamics->routines->is_map && !dynamics->routines->jumps &&
           dynamics->forcing.shortest_period == INFINITY && !seen->records.steady &&
           fastest * time < PLUNGE;
}

static bool on_record(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    const Records *records = &seen->records;
    if (records->unchecked < (records->steady ? STEADY_RECORDS : ANY_RECORDS) || only_slows(seen)) {
        return false;
    }
    verdict_clear(reply->verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        const Trend *trend = &records->trends[variable];
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        if (trend->change >= CLEAR_CHANGE) {
            verdict_growing(reply->verdict, variable, larger(trend->rate, 0));
        } else if (trend->change <= -CLEAR_CHANGE) {
            verdict_lost(reply->verdict, variable, trend->rate);
        } else {
            verdict_bounded(reply->verdict, variable,
                            dynamics_coordinate(dynamics, variable, trend->low),
                            dynamics_coordinate(dynamics, variable, trend->high), trend->mean);
        }
    }
    return verdict_moving(reply->verdict, OUTCOME_UNBOUNDED);
}

static bool on_giving_up(const Observations *seen, Reply *reply) {
    return seen->records.count > 2 && seen->records.last_time > seen->time / RECENT_AGE &&
           verdict_unknown(reply->verdict, OUTCOME_UNDECIDED, REASON_STILL_GROWING);
}

const OutcomeTest unchecked_growth_test = {
    "unchecked_growth", FOR_ANY_FORCING | ALSO_FOR_MAPS,
    .hooks = {[ON_RECORD] = on_record, [ON_GIVING_UP] = on_giving_up}};
