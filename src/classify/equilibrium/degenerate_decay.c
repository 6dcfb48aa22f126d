/* Shows that variables fade toward a point that Newton's method cannot settle: like a power of t,
 * exactly on a threshold; or together, into a point with no Jacobian.
 *
 * It compares two checks. Any limit above zero would end a power law, so one is followed until its
 * rate is lost in rounding; a steady decline is carried on, to see whether it lasts.
 *
 * It is fooled by a floor that lies farther down than either reaches. */
#include "classify/test.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"

#include <math.h>

/* The path at an earlier check. */
typedef struct {
    double time;
    double *point;
} Earlier;

static void *create(int count, Arena *arena) {
    Earlier *earlier = arena_allocate(arena, 1, sizeof *earlier);
    earlier->point = arena_numbers(arena, count);
    return earlier;
}

static void begin(void *state, int count) {
    (void)count;
    ((Earlier *)state)->time = 0;
}

/* Describes each variable as at rest, falling at a steady rate, or falling like a power of t. */
static bool all_rest_or_fade(const Observations *seen, const Earlier *earlier, Verdict *verdict,
                             bool *any_power) {
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    dynamics_terms(dynamics, seen->time, seen->point, rates, magnitudes);
    verdict_clear(verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        bool is_population = dynamics_is_population(dynamics, variable);
        double now = seen->point[variable];
        double before = earlier->point[variable];
        double size = is_population ? 1 : now;
        double change = is_population || now == before ? now - before : log(now / before);
        double mean_rate = change / (seen->time - earlier->time);
        bool as_power = -mean_rate <= POWER_LAW_RATE * fabs(magnitudes[variable] / size);
        bool faint = is_population && now < dynamics_log_peak(dynamics, variable) - UNFELT_DEPTH;
        if (fabs(change) <= STILL_CHANGE && !faint) {
            verdict_still(verdict, variable, now);
        } else if (change < -FADING_CHANGE &&
                   (as_power || fabs(rates[variable] / size / mean_rate - 1) < STEADY_DECLINE)) {
            verdict_lost(verdict, variable, as_power ? 0 : rates[variable] / size);
            *any_power |= as_power;
        } else {
            return false;
        }
    }
    return true;
}

/* Carries steady declines far on: a floor or a change of balance would show. */
static bool declines_go_on(const Observations *seen, const Verdict *verdict) {
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    double fastest = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        bool plain =
            !dynamics_is_population(dynamics, variable) && dynamics_has(dynamics, variable);
        fastest = plain ? larger(fastest, -verdict->growth_rate[variable]) : fastest;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        double fall = dynamics_has(dynamics, variable)
                          ? LOOK_AHEAD * verdict->growth_rate[variable] / fastest
                          : 0;
        double now = seen->point[variable];
        point[variable] = dynamics_is_population(dynamics, variable) ? now + fall : now * exp(fall);
    }
    dynamics_terms(dynamics, seen->time, point, rates, magnitudes);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double size = dynamics_is_population(dynamics, variable) ? 1 : point[variable];
        double expected = verdict->growth_rate[variable] * size;
        double allowed = verdict->survives[variable] ? MULTIPLE_ROOT_BLUR * magnitudes[variable]
                                                     : FADING_CHANGE * fabs(expected);
        if (dynamics_has(dynamics, variable) && !(fabs(rates[variable] - expected) <= allowed)) {
            return false;
        }
    }
    return fastest > 0;
}

static bool plain_variable_is_below(const Observations *seen, double share) {
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        if (!dynamics_is_population(seen->dynamics, variable) &&
            fabs(seen->point[variable]) < share * seen->dynamics->peak[variable]) {
            return true;
        }
    }
    return false;
}

static bool on_check(const Observations *seen, Reply *reply) {
    Earlier *earlier = reply->state;
    bool regular = seen->nearby->found && !seen->nearby->singular &&
                   !plain_variable_is_below(seen, PAST_NEWTON);
    if (seen->time < CHECK_SPACING * earlier->time ||
        !(seen->segment->implicit || (!regular && plain_variable_is_below(seen, STILL_CHANGE)))) {
        return false;
    }
    bool any_power = false;
    bool fades = earlier->time > 0 && all_rest_or_fade(seen, earlier, reply->verdict, &any_power) &&
                 (any_power || (!regular && declines_go_on(seen, reply->verdict)));
    earlier->time = seen->time;
    dynamics_copy(seen->dynamics, earlier->point, seen->point);
    if (fades && any_power && !seen->dynamics->routines->is_singular_at_zero) {
        reply->verdict->eigenvalue_real = reply->verdict->eigenvalue_imag = 0;
    }
    return fades && verdict_at_rest(reply->verdict);
}

const OutcomeTest degenerate_decay_test = {
    "degenerate_decay", FOR_UNFORCED, create, begin, {[ON_CHECK] = on_check}};
