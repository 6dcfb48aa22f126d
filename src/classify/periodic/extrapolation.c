/* Gives no verdict, but skips ahead along returns that creep, as they do near a Hopf line or while
 * a species fades.
 *
 * The Poincaré map is extrapolated the way the returns were going, no farther than the secant rule
 * says that they will. The skip is undone if the interval that follows is unlike the one before.
 *
 * It could skip over a cycle that attracts only from a narrow band, so its moves are kept short. */
#include "classify/test.h"
#include "thresholds/common.h"
#include "thresholds/periodic.h"
#include "thresholds/unbounded.h"

#include <math.h>

typedef struct {
    double boldness; /* cut by each skip that is undone */
    /* Chaos also creeps for a while, past the ghost of a cycle. So off the plane the returns must
     * have crept for a time, and for twice as long after each run of skips that led nowhere. */
    int creeping;
    int creeping_needed;
    int hidden;     /* returns in a row that have crept by about their noise */
    double skipped; /* intervals, by the last one */
    /* Of the interval before that skip, if it held. */
    bool has_older;
    double *older_start;
    double *older_displacement;
} Extrapolation;

static void *create(int count, Arena *arena) {
    Extrapolation *state = arena_allocate(arena, 1, sizeof *state);
    state->older_start = arena_numbers(arena, count);
    state->older_displacement = arena_numbers(arena, count);
    return state;
}

static void begin(void *state, int count) {
    (void)count;
    Extrapolation *own = state;
    *own = (Extrapolation){.boldness = 1,
                           .creeping_needed = CREEPING_RETURNS,
                           .older_start = own->older_start,
                           .older_displacement = own->older_displacement};
}

static double longest_move(const Observations *seen, int variable) {
    double move = LONGEST_SKIP * seen->returns.weight[variable];
    bool drifts = variable != seen->section.variable && seen->returns.present > 2;
    if (dynamics_is_population(seen->dynamics, variable) &&
        (drifts || seen->section.variable == SECTION_BY_TIME)) {
        double depth =
            dynamics_log_peak(seen->dynamics, variable) - seen->section.last.high[variable];
        move = larger(move, CLEAR_CHANGE + DEPTH_SKIP * depth);
    }
    return move;
}

/* The intervals that would bring this variable's displacement to zero. Where two in a row differ by
 * no more than noise, a secant across the last skip says more. */
static double secant_reach(const Returns *returns, const Extrapolation *state, int variable) {
    double start = returns_point(returns, 1)[variable];
    double now = returns->displacement[variable];
    double least = returns->noise[variable] / ABOVE_NOISE;
    double change = fabs(now - returns->previous_displacement[variable]);
    double reach = fabs(start - returns->previous_start[variable]) / larger(change, least);
    if (change > least || !state->has_older) {
        return reach;
    }
    return larger(reach, fabs(start - state->older_start[variable]) /
                             larger(fabs(now - state->older_displacement[variable]), least));
}

/* How many intervals like the last may be skipped, or 0. */
static double intervals_to_skip(const Observations *seen, const Extrapolation *state) {
    const Returns *returns = &seen->returns;
    int section = seen->section.variable;
    /* Troughs that deepen ever faster are evidence, and must not be skipped. */
    bool deep = section >= 0 &&
                returns->weight[section] > OUT_OF_REACH * dynamics_scale(seen->dynamics, section);
    double skip = INFINITY;
    double assured = 0; /* where noise hides a change, the reach is only known to be no shorter */
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        double now = returns->displacement[variable];
        double before = returns->previous_displacement[variable];
        if (fabs(now) <= returns->noise[variable]) {
            continue;
        }
        if (deep && fabs(now) >= fabs(before)) {
            return 0;
        }
        double reach = secant_reach(returns, state, variable);
        if (fabs(now - before) > returns->noise[variable] / ABOVE_NOISE) {
            skip = smaller(skip, reach);
        }
        assured = larger(assured, reach);
        skip = skip < 1 ? 0
                        : smaller(skip, longest_move(seen, variable) * state->boldness / fabs(now));
    }
    return smaller(skip, assured);
}

static bool has_crept(Extrapolation *state, double skip) {
    bool creeps = skip >= WORTHWHILE_SKIP / 2;
    state->creeping_needed *= !creeps && state->creeping >= state->creeping_needed ? 2 : 1;
    state->has_older &= creeps;
    state->creeping = creeps ? state->creeping + 1 : 0;
    return skip >= WORTHWHILE_SKIP && state->creeping >= state->creeping_needed;
}

/* The noise is a bound, and a displacement too near it for a skip may still be the same at every
 * return. */
static bool creeps_unseen(const Returns *returns, Extrapolation *state) {
    int lead = returns->lead;
    double now = lead < 0 ? 0 : returns->displacement[lead];
    bool is_hidden = now != 0 &&
                     fabs(now) * ABOVE_NOISE <= WORTHWHILE_SKIP * returns->noise[lead] &&
                     fabs(now) > returns->noise[lead] / TIGHTENING &&
                     fabs(now - returns->previous_displacement[lead]) <= STEADY_FALL * fabs(now);
    state->hidden = is_hidden ? state->hidden + 1 : 0;
    return state->hidden == HIDDEN_RETURNS;
}

static bool has_unlisted_law(const Observations *seen) {
    const Dynamics *dynamics = seen->dynamics;
    return !dynamics->laws.count && !dynamics->routines->has_arrays &&
           !returns_are_planar(&seen->returns) &&
           spectrum_shows_conserved_sum(dynamics, seen->section.crossed_at,
                                        returns_point(&seen->returns, 0));
}

/* A straight line of values, not of logarithms, keeps any sum. Returns the length of the skip,
 * which is cut short of taking a population near zero. */
static double choose_target_in_values(const Observations *seen, double skip, double *target) {
    const Dynamics *dynamics = seen->dynamics;
    const Returns *returns = &seen->returns;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_is_population(dynamics, variable) && returns->decline[variable] == 0) {
            skip = smaller(skip, 1 + 0.5 / fabs(returns->displacement[variable]));
        }
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        double each = returns->displacement[variable];
        bool stays = dynamics_is_population(dynamics, variable) && returns->decline[variable] == 0;
        target[variable] = returns_point(returns, 0)[variable] +
                           (stays ? log1p(-(skip - 1) * expm1(-each)) : (skip - 1) * each);
    }
    return skip;
}

/* Fills in where the skip leads. False if that would break a conservation law. */
static bool choose_target(const Observations *seen, double skip, double *target) {
    const Returns *returns = &seen->returns;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        double each = returns->displacement[variable];
        target[variable] = returns_point(returns, 0)[variable] +
                           (fabs(each) > returns->noise[variable] ? (skip - 1) * each : 0);
    }
    SCRATCH_REDUCTION(reduction, seen->dynamics);
    reduction_choose(&reduction, returns_point(returns, 0), NULL, seen->section.variable);
    return reduction_complete(&reduction, target);
}

/* Beyond the place where the paths only touch the section, they cross it the other way. */
static bool crosses_alike(const Section *section, const double *target) {
    SCRATCH(rates, section->dynamics->count);
    dynamics_rates(section->dynamics, section->crossed_at, target, rates);
    return section->direction * rates[section->variable] > 0;
}

static bool on_open_return(const Observations *seen, Reply *reply) {
    const Returns *returns = &seen->returns;
    Extrapolation *state = reply->state;
    bool planar = returns_are_planar(returns);
    /* With more than one way to be off the section's curve, a skip's own wake must die down. */
    if (!returns->has_previous || (!planar && returns->count <= 3) ||
        seen->stepping->solver->end_time > 0 || seen->dynamics->routines->has_totals ||
        seen->dynamics->has_set_aside || seen->records.due || seen->records.unchecked) {
        return false;
    }
    if (!planar && seen->tightening == 1 && creeps_unseen(returns, state) &&
        returns_are_dissipative(returns) && reply_tighten(reply, seen, TIGHTENING)) {
        state->creeping_needed = CREEPING_RETURNS;
        return false;
    }
    double skip = intervals_to_skip(seen, state);
    if (planar ? skip < LEAST_SKIP : !has_crept(state, skip)) {
        return false;
    }
    state->skipped = skip;
    if (has_unlisted_law(seen)) {
        state->skipped = choose_target_in_values(seen, skip, reply->room);
    } else if (!choose_target(seen, skip, reply->room) ||
               (planar && !crosses_alike(&seen->section, reply->room))) {
        state->boldness /= SKIP_PENALTY;
        return false;
    }
    reply_trial(reply, TRIAL_LENGTH * seen->section.last.steps);
    reply->extrapolates = true;
    return false;
}

static bool undo(const Observations *seen, Reply *reply) {
    (void)seen;
    ((Extrapolation *)reply->state)->boldness /= SKIP_PENALTY;
    reply->request.move = MOVE_RESUME;
    return false;
}

static bool on_trial_return(const Observations *seen, Reply *reply) {
    const Returns *returns = &seen->returns;
    Extrapolation *state = reply->state;
    double now = 0;
    double before = 0;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        double weight = returns->weight[variable];
        now = larger(now, fabs(returns->displacement[variable]) / weight);
        before = larger(
            before,
            (fabs(returns->previous_displacement[variable]) + returns->noise[variable]) / weight);
    }
    double allowed =
        larger(ALIKE_DISPLACEMENT * before, returns_are_planar(returns) ? 0 : SKIP_WAKE);
    double stretch = returns->duration / returns->previous.duration;
    if (!(now <= allowed && stretch < ALIKE_DURATION && stretch > 1 / ALIKE_DURATION)) {
        return undo(seen, reply);
    }
    state->boldness = smaller(SKIP_REWARD * state->boldness, 1);
    state->has_older = !returns_are_planar(returns);
    dynamics_copy(seen->dynamics, state->older_start, returns->previous_start);
    dynamics_copy(seen->dynamics, state->older_displacement, returns->previous_displacement);
    reply->request.move = MOVE_ADOPT;
    reply->skipped_time = state->skipped * (returns->previous.duration + returns->duration) / 2;
    return false;
}

const OutcomeTest extrapolation_test = {"extrapolation",
                                        FOR_UNFORCED | FOR_PERIODIC,
                                        create,
                                        begin,
                                        {[ON_OPEN_RETURN] = on_open_return,
                                         [ON_TRIAL_RETURN] = on_trial_return,
                                         [ON_TRIAL_FAILURE] = undo}};
