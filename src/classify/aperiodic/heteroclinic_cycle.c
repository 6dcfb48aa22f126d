/* Shows that species take turns ever more slowly, as in May and Leonard's model.
 *
 * Past saddles, each interval's length is ρ times the last plus a constant. With ρ < 1 the lengths
 * converge, to a cycle that merely crawls. With ρ ≥ 1 they never do. In a network of saddles the
 * order of turns may never repeat, and then ever deeper troughs are the evidence.
 *
 * A ρ within 1e-5 below 1 fools it. */
#include "classify/test.h"
#include "thresholds/aperiodic.h"
#include "thresholds/common.h"
#include "thresholds/periodic.h"
#include "thresholds/unbounded.h"

#include <math.h>
#include <string.h>

typedef struct {
    Interval previous;
    int *last_seen;   /* the interval in which each population was last near its peak */
    int steady_peaks; /* intervals in a row that came back to the same heights */
    double record_depth;
    int records; /* intervals that were clearly deeper than any before */
} Turns;

static void *create(int count, Arena *arena) {
    Turns *turns = arena_allocate(arena, 1, sizeof *turns);
    interval_allocate(&turns->previous, count, arena);
    turns->last_seen = arena_allocate(arena, count, sizeof(int));
    return turns;
}

static void begin(void *state, int count) {
    Turns *turns = state;
    *turns = (Turns){.previous = turns->previous,
                     .last_seen = memset(turns->last_seen, 0, count * sizeof(int))};
    turns->previous.duration = 0;
}

static double length_at(const Returns *returns, int age, int lag) {
    return returns_time(returns, age * lag) - returns_time(returns, (age + 1) * lag);
}

static bool lengths_diverge(const Returns *returns, int lag) {
    if (returns->count <= (RATIOS_NEEDED + 2) * lag) {
        return false;
    }
    double later_ratio = 0;
    for (int age = 0; age < RATIOS_NEEDED; age++) {
        double gain = length_at(returns, age, lag) - length_at(returns, age + 1, lag);
        double earlier = length_at(returns, age + 1, lag) - length_at(returns, age + 2, lag);
        double ratio = gain / earlier;
        if (!(earlier > LEAST_LENGTHENING * length_at(returns, age, lag) &&
              ratio >= 1 - NEUTRAL_MULTIPLIER) ||
            (age &&
             fabs(ratio - later_ratio) > STEADY_GROWTH * (later_ratio - 1) + NEUTRAL_MULTIPLIER)) {
            return false;
        }
        later_ratio = ratio;
    }
    return true;
}

/* Growing peaks belong to unbounded growth. And a variable that is no population may have a floor,
 * such as a trickle of immigrants, that would end the deepening. */
static bool keeps_its_shape(const Dynamics *dynamics, const Interval *last,
                            const Interval *previous) {
    for (int variable = 0; variable < dynamics->count; variable++) {
        bool changed = dynamics_is_population(dynamics, variable)
                           ? last->high[variable] > previous->high[variable] + RANGE_SHARE
                           : last->low[variable] > 0 &&
                                 last->low[variable] < previous->low[variable] / 3 &&
                                 last->high[variable] > previous->high[variable] / 2;
        if (changed && dynamics_has(dynamics, variable)) {
            return false;
        }
    }
    return true;
}

static bool is_near_peak(const Observations *seen, int variable) {
    return seen->section.last.high[variable] >
           dynamics_log_peak(seen->dynamics, variable) - SADDLE_DEPTH;
}

static bool accept(const Observations *seen, const Turns *turns, Verdict *verdict) {
    const Dynamics *dynamics = seen->dynamics;
    const Interval *last = &seen->section.last;
    verdict_clear(verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        if (!dynamics_is_population(dynamics, variable)) {
            verdict_bounded(verdict, variable, last->low[variable], last->high[variable], NAN);
        } else if (seen->returns.intervals - turns->last_seen[variable] >= RETURNS_IN_A_ROUND) {
            verdict_lost(verdict, variable, seen->returns.displacement[variable] / last->duration);
        } else {
            verdict_bounded(verdict, variable,
                            interval_range(last, variable) > DEEP_RANGE ? -INFINITY
                                                                        : last->low[variable],
                            is_near_peak(seen, variable) ? last->high[variable]
                                                         : dynamics_log_peak(dynamics, variable),
                            NAN);
        }
    }
    return verdict_moving(verdict, OUTCOME_HETEROCLINIC);
}

static double deepest_trough(const Observations *seen) {
    double depth = 0;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        double range = interval_range(&seen->section.last, variable);
        if (dynamics_has_population(seen->dynamics, variable) && range > SADDLE_DEPTH &&
            is_near_peak(seen, variable)) {
            depth = larger(depth, range);
        }
    }
    return depth;
}

static bool on_return(const Observations *seen, Reply *reply) {
    const Returns *returns = &seen->returns;
    Turns *turns = reply->state;
    double depth = deepest_trough(seen);
    bool steady = depth > 0 && turns->previous.duration > 0 &&
                  keeps_its_shape(seen->dynamics, &seen->section.last, &turns->previous);
    turns->steady_peaks = steady ? turns->steady_peaks + 1 : 0;
    turns->previous.duration = 0;
    if (depth == 0) {
        return false;
    }
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        if (is_near_peak(seen, variable)) {
            turns->last_seen[variable] = returns->intervals;
        }
    }
    interval_copy(&turns->previous, &seen->section.last, seen->dynamics->count);
    if (depth > DEEPER_TROUGH * turns->record_depth) {
        turns->record_depth = depth;
        turns->records++;
    }
    bool deepens = turns->records >= DEPTH_RECORDS;
    bool endless =
        deepens && depth > BOTTOMLESS_DEPTH && seen->records.last_time < returns_time(returns, 1);
    bool diverges =
        (turns->steady_peaks >= RATIOS_NEEDED && lengths_diverge(returns, 1)) ||
        (deepens && seen->records.last_time < returns_time(returns, 0) / BOUNDED_AGE &&
         returns->present > 3 && (lengths_diverge(returns, 2) || lengths_diverge(returns, 3)));
    return (endless || diverges) && accept(seen, turns, reply->verdict);
}

const OutcomeTest heteroclinic_cycle_test = {
    "heteroclinic_cycle", FOR_UNFORCED, create, begin, {[ON_RETURN] = on_return}};
