/* Shows the two ways in which a map's troughs deepen without end.
 *
 * In a heteroclinic cycle three or more populations take turns, and each one's troughs deepen by
 * more every time. In swings that widen, as Nicholson and Bailey's do, all crash together, and one
 * rises again with nothing to limit it but the others, which have fallen further still.
 *
 * The second is fooled by a limit that acts only through another species. */
#include "classify/test.h"
#include "thresholds/aperiodic.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/generations.h"

typedef struct {
    double depth;      /* of the present trough, or 0 */
    double last_depth; /* of the one before */
    double last_gain;
    double left_at; /* the time at which that one ended */
    int deepening;  /* troughs in a row */
    bool has_leapt; /* the last was far deeper than the one before */
} Troughs;

static void *create(int count, Arena *arena) {
    return arena_allocate(arena, count, sizeof(Troughs));
}

static void begin(void *state, int count) {
    memset(state, 0, count * sizeof(Troughs));
}

static void follow(const Segment *segment, int variable, Troughs *own) {
    double peak = segment->dynamics->peak[variable];
    double low = segment_low(segment, variable);
    double high = segment_high(segment, variable);
    if (segment->holds_point ? high < log(peak) - SADDLE_DEPTH
                             : low > 0 && high < peak * exp(-SADDLE_DEPTH)) {
        own->depth = larger(own->depth, log(peak) - segment_coordinate(segment, variable, low));
        return;
    }
    if (own->depth == 0) {
        return;
    }
    double gain = own->depth - own->last_depth;
    bool deepens = gain > 0 && (own->deepening < 2 || gain >= own->last_gain);
    *own = (Troughs){0,
                     own->depth,
                     gain,
                     segment_end_time(segment),
                     deepens ? own->deepening + 1 : (gain > 0 ? 2 : 1),
                     own->last_depth > 0 && own->depth > DEEPER_TROUGH * own->last_depth};
}

/* Each depth is ρ times the last plus a constant, which is nothing beside a deep trough. */
static bool deepens_for_ever(const Troughs *own) {
    bool leaps = own->last_depth > 0 && own->depth > DEEPER_TROUGH * own->last_depth;
    return own->deepening > DEEPENING_TROUGHS || (leaps && own->depth > CRASH_DEPTH) ||
           (own->has_leapt && own->last_depth > CRASH_DEPTH);
}

static bool takes_turns(const Observations *seen, const Troughs *troughs, Verdict *verdict) {
    const Dynamics *dynamics = seen->dynamics;
    const Segment *segment = seen->segment;
    verdict_clear(verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        const Anchored *range = &seen->repeats.variables[variable];
        double end =
            segment_coordinate(segment, variable, segment_held(segment, segment->last, variable));
        double rate =
            (end - range->coordinate) / (segment_end_time(segment) - seen->repeats.anchor_time);
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        if (deepens_for_ever(&troughs[variable])) {
            verdict_bounded(verdict, variable, -INFINITY, dynamics_log_peak(dynamics, variable),
                            NAN);
        } else if (troughs[variable].depth == 0 && troughs[variable].left_at == 0) {
            verdict_bounded(verdict, variable, dynamics_coordinate(dynamics, variable, range->low),
                            dynamics_coordinate(dynamics, variable, range->high), NAN);
        } else if (troughs[variable].left_at < segment_end_time(segment) / BOUNDED_AGE &&
                   rate < 0) {
            verdict_lost(verdict, variable, rate);
        } else {
            return false;
        }
    }
    return seen->records.last_time < segment_end_time(segment) / BOUNDED_AGE &&
           verdict_moving(verdict, OUTCOME_HETEROCLINIC);
}

/* Whether it grows with the others absent, and any slower far above its peak. */
static bool limits_itself(const Dynamics *dynamics, double time, int variable, double *growth) {
    SCRATCH(point, dynamics->count);
    SCRATCH(next, dynamics->count);
    for (int other = 0; other < dynamics->count; other++) {
        point[other] = -SUNK_DEPTH;
    }
    dynamics_rates(dynamics, time, point, next);
    *growth = next[variable] - point[variable];
    point[variable] = dynamics_log_peak(dynamics, variable) + LOOK_AHEAD;
    dynamics_rates(dynamics, time, point, next);
    return !(*growth < 0 || next[variable] - point[variable] >= *growth - SAME_RATE);
}

static bool widens(const Observations *seen, const Troughs *troughs, Verdict *verdict) {
    const Dynamics *dynamics = seen->dynamics;
    bool may_grow = false;
    verdict_clear(verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double growth = 0;
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        if (troughs[variable].depth < CRASH_DEPTH ||
            limits_itself(dynamics, segment_end_time(seen->segment), variable, &growth)) {
            return false;
        }
        may_grow |= growth > SAME_RATE;
    }
    return may_grow && verdict_moving(verdict, OUTCOME_UNBOUNDED);
}

static bool on_generations(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    Troughs *troughs = reply->state;
    int turning = 0;
    bool all_crashed = true;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has_population(dynamics, variable)) {
            follow(seen->segment, variable, &troughs[variable]);
            turning += deepens_for_ever(&troughs[variable]);
        }
        all_crashed &= !dynamics_has(dynamics, variable) || troughs[variable].depth >= CRASH_DEPTH;
    }
    return (turning >= TURNING_POPULATIONS && takes_turns(seen, troughs, reply->verdict)) ||
           (all_crashed && dynamics->forcing.kind == FORCING_NONE &&
            widens(seen, troughs, reply->verdict));
}

/* A population that falls by a power of itself stretches the tangent in its logarithm, which says
 * nothing of the others. So it is removed. */
static bool on_review(const Observations *seen, Reply *reply) {
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        bool plunges = seen->fates.lost[variable] &&
                       dynamics_is_population(seen->dynamics, variable) &&
                       seen->fates.growth_rates[variable] < -SUNK_DEPTH;
        reply->room[variable] = plunges ? -INFINITY : 0;
        if (plunges) {
            reply->request =
                (Request){MOVE_RESTART, .point = seen->point, .removal_rates = reply->room};
        }
    }
    return false;
}

const OutcomeTest deep_troughs_test = {
    "deep_troughs",
    FOR_UNFORCED | FOR_PERIODIC | ONLY_FOR_MAPS,
    create,
    begin,
    {[ON_GENERATIONS] = on_generations, [ON_REVIEW] = on_review}};
