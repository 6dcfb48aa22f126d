/* Shows that a map's generations tend to a fixed point or a cycle, of any period.
 *
 * Where they nearly repeat, Newton's method finds the closed orbit, with the falling populations at
 * zero. It is the outcome if its multipliers lie in the unit circle, those populations fall all the
 * way down, and the map is much the same at the path as on the orbit. With a neutral multiplier the
 * approach itself is watched.
 *
 * A basin that is narrower than that comparison suggests can fool it. */
#include "classify/generations/orbit_verdict.h"
#include "classify/test.h"
#include "dynamics/jumps/modes.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/generations.h"
#include "thresholds/jumps.h"

typedef struct {
    MapOrbit orbit;
    double *point;      /* the path's */
    double *closed;     /* the orbit's start, while runs are made from beside it */
    double creep_start; /* the offset when an orbit with a neutral multiplier was first found */
} Search;

static void *create(int count, Arena *arena) {
    Search *search = arena_allocate(arena, 1, sizeof *search);
    map_orbit_allocate(&search->orbit, count, arena);
    search->point = arena_numbers(arena, count);
    search->closed = arena_numbers(arena, count);
    return search;
}

static void begin(void *state, int count) {
    (void)count;
    Search *search = state;
    search->orbit.work = search->creep_start = 0;
}

/* Runs from this share of the way between the orbit and the path, with the lost this far down. */
static bool run_beside(Search *search, double share, double depth) {
    MapOrbit *orbit = &search->orbit;
    for (int variable = 0; variable < orbit->dynamics->count; variable++) {
        double closed = search->closed[variable];
        orbit->start[variable] = orbit->lost[variable]
                                     ? larger(search->point[variable], -SUNK_DEPTH) - depth
                                     : closed + share * (search->point[variable] - closed);
    }
    return map_orbit_run(orbit);
}

static bool run_from_path(Search *search) {
    map_orbit_list_active(&search->orbit);
    dynamics_copy(search->orbit.dynamics, search->closed, search->point);
    return run_beside(search, 0, SUNK_DEPTH) && search->orbit.miss <= NEAR_RETURN;
}

/* A faint population may be falling to a small level of its own. */
static bool revive_growing(Search *search) {
    MapOrbit *orbit = &search->orbit;
    bool any = false;
    for (int variable = 0; variable < orbit->dynamics->count; variable++) {
        if (orbit->lost[variable] && search->point[variable] > UNDERFLOW_DEPTH &&
            orbit_verdict_loss_rate(orbit, variable) > 0) {
            orbit->lost[variable] = false;
            any = true;
        }
    }
    return any;
}

/* A population need not be faint yet for Newton's step to show where it is going. */
static bool choose_lost(const Observations *seen, Search *search) {
    MapOrbit *orbit = &search->orbit;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        orbit->lost[variable] = seen->repeats.variables[variable].fades ||
                                (dynamics_has_population(seen->dynamics, variable) &&
                                 search->point[variable] < -BOTTOMLESS_DEPTH);
    }
    if (!run_from_path(search) || (revive_growing(search) && !run_from_path(search))) {
        return false;
    }
    SCRATCH(step, orbit->active_count);
    bool any = false;
    if (!(map_orbit_step(orbit, step) > LOSING_STEP)) {
        return true;
    }
    for (int row = 0; row < orbit->active_count; row++) {
        int variable = orbit->active[row];
        orbit->lost[variable] = dynamics_is_population(seen->dynamics, variable) &&
                                step[row] < -LOSING_STEP &&
                                orbit_verdict_loss_rate(orbit, variable) < 0;
        any |= orbit->lost[variable];
    }
    return !any || run_from_path(search);
}

/* Each must fall at no less than half its final rate, at every level on the way down. */
static bool lost_keep_falling(Search *search, const double *limits) {
    MapOrbit *orbit = &search->orbit;
    for (int probe = 0, near_limit = 0; probe < DESCENT_PROBES && near_limit < 2; probe++) {
        if (!run_beside(search, pow(M_SQRT1_2, probe), probe * M_LN2 / 2)) {
            return false;
        }
        near_limit++;
        for (int variable = 0; variable < orbit->dynamics->count; variable++) {
            double limit = limits[variable];
            double rate = orbit->lost[variable] ? orbit_verdict_loss_rate(orbit, variable) : 0;
            if (!(isinf(limit) ? rate < 0 : rate <= limit / 2) ||
                (orbit->lost[variable] && probe == 0 && rate == 0)) {
                return false;
            }
            near_limit *= rate == limit || fabs(rate / limit - 1) <= NEAR_FINAL_RATE;
        }
    }
    return true;
}

static bool stays_above_thresholds(const MapOrbit *orbit, double offset) {
    const Dynamics *dynamics = orbit->dynamics;
    for (int guard = 0; guard < dynamics->routines->jumps->guard_count; guard++) {
        int variable = dynamics->routines->jumps->guards[guard].variable;
        double size = dynamics_is_population(dynamics, variable) ? orbit->low[variable]
                                                                 : dynamics->peak[variable];
        if (modes_of(dynamics)[guard] == THRESHOLD_ABOVE && !orbit->lost[variable] &&
            offset > ON_THE_BOUND &&
            orbit->low[variable] - OVERSHOOT * offset * size < modes_limits(dynamics)[guard]) {
            return false;
        }
    }
    return true;
}

/* At the path, and as far off on the other side, since one side alone can agree by chance. A kink
 * may lie anywhere between, so then the path must be all but there. */
static bool is_caught(Search *search, double offset, double log_radius) {
    if (offset <= CLOSE_TO_KINK) {
        return true;
    }
    double radius = exp(log_radius);
    bool is_alike = offset <= CAUGHT_OFFSET && !search->orbit.dynamics->routines->has_kinks;
    for (int side = 1; is_alike && side >= -1; side -= 2) {
        Eigenvalue leading;
        is_alike = run_beside(search, side, SUNK_DEPTH) &&
                   fabs(exp(map_orbit_multiplier(&search->orbit, NULL, &leading)) - radius) <=
                       (1 - radius) / 2;
    }
    return is_alike;
}

/* In a neutral family the limit depends on the path, so nothing may move that any more. On a
 * bifurcation the path creeps toward the one orbit. */
static bool has_come_to_rest(Search *search, double offset, double slowest_loss) {
    if (offset <= EXACT_REPEAT) {
        return run_beside(search, 1, 0) &&
               search->orbit.miss <= larger(EXACT_REPEAT * slowest_loss, CLOSED_ORBIT);
    }
    search->creep_start = larger(search->creep_start, offset);
    return offset <= CLOSE_TO_THRESHOLD && offset <= search->creep_start / CREEP_FACTOR;
}

static bool attracts(Search *search, double log_radius) {
    MapOrbit *orbit = &search->orbit;
    const Dynamics *dynamics = orbit->dynamics;
    SCRATCH(limits, dynamics->count);
    double slowest_loss = 1;
    bool any_lost = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        limits[variable] = orbit->lost[variable] ? orbit_verdict_loss_rate(orbit, variable) : 0;
        slowest_loss =
            orbit->lost[variable] ? smaller(-limits[variable], slowest_loss) : slowest_loss;
        any_lost |= orbit->lost[variable];
    }
    double offset = map_orbit_offset(orbit, search->point);
    dynamics_copy(dynamics, search->closed, orbit->start);
    if (slowest_loss < 0 || !stays_above_thresholds(orbit, offset)) {
        return false;
    }
    /* Short of a multiple root, the multiplier is only near 1. */
    bool is_neutral =
        !(log_radius < -NEUTRAL_MAP) || (log_radius > -NOTABLE_SLOPE && offset > CLOSE_TO_KINK);
    if (!(is_neutral ? has_come_to_rest(search, offset, slowest_loss)
                     : is_caught(search, offset, log_radius)) ||
        (any_lost && !lost_keep_falling(search, limits))) {
        return false;
    }
    bool has_run = is_neutral || any_lost || offset > CLOSE_TO_KINK;
    return !has_run || run_beside(search, 0, SUNK_DEPTH);
}

/* Whether the path has kept to the orbit since the anchor before the last, and is in no trough. */
static bool has_stayed(const Observations *seen, const MapOrbit *orbit) {
    for (int row = 0; row < orbit->active_count; row++) {
        int variable = orbit->active[row];
        const Anchored *range = &seen->repeats.variables[variable];
        double size = larger(orbit->high[variable], -orbit->low[variable]);
        if (!(range->high - range->low <
              orbit->high[variable] - orbit->low[variable] + SHORTER_PERIOD * size)) {
            return false;
        }
    }
    return true;
}

/* Rounding can hold a path on an orbit that repels. If a population that has since been lost drew
 * it there, it is a little off in truth, and is moved that little. Otherwise the start was special.
 */
static bool leave_repeller(const Observations *seen, Reply *reply, double rate, bool is_stuck) {
    const Search *search = reply->state;
    const MapOrbit *orbit = &search->orbit;
    bool any_lost = false;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        if (orbit->lost[variable] && !(orbit_verdict_loss_rate(orbit, variable) < 0)) {
            return false;
        }
        any_lost |= orbit->lost[variable];
    }
    bool stays = is_stuck || has_stayed(seen, orbit);
    if (any_lost && stays) {
        dynamics_copy(seen->dynamics, reply->room, search->point);
        for (int row = 0; row < orbit->active_count; row++) {
            int variable = orbit->active[row];
            double size =
                dynamics_is_population(seen->dynamics, variable) ? 1 : reply->room[variable];
            reply->room[variable] += NUDGE * size * cos(2.4 * row);
        }
        reply->request = (Request){MOVE_RESTART, .point = reply->room};
        return false;
    }
    return stays && (is_stuck || rate * (orbit->time - seen->repeats.start_time) > OUT_OF_REACH) &&
           verdict_unknown(reply->verdict, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
}

static bool try_lag(const Observations *seen, Reply *reply, int lag, bool is_stuck) {
    Search *search = reply->state;
    MapOrbit *orbit = &search->orbit;
    orbit->lag = lag;
    if (!choose_lost(seen, search) || !map_orbit_close(orbit)) {
        return false;
    }
    Eigenvalue leading;
    double log_radius = map_orbit_multiplier(orbit, NULL, &leading);
    double offset = map_orbit_offset(orbit, search->point);
    if (log_radius > (offset > CLOSE_TO_KINK ? NOTABLE_SLOPE : NEUTRAL_MAP)) {
        return offset <= EXACT_REPEAT && leave_repeller(seen, reply, log_radius / lag, is_stuck);
    }
    /* Over a whole turn round a focus, the map differs far less from place to place. So the period
     * is shortened only now. */
    if (!attracts(search, log_radius)) {
        return false;
    }
    bool is_shorter = orbit->shorter_period < lag;
    orbit->lag = orbit->shorter_period;
    return (!is_shorter || (map_orbit_run(orbit) && map_orbit_close(orbit))) &&
           orbit_verdict_accept(reply->verdict, orbit);
}

/* Generations that alternate or circle as they converge repeat after several long before they do
 * after one, so the divisors of a lag are tried first. */
static bool try_repeat(const Observations *seen, Reply *reply, Repeat repeat) {
    const Dynamics *dynamics = seen->dynamics;
    Search *search = reply->state;
    double time = segment_end_time(seen->segment);
    double credit = FREE_GENERATIONS + time / GENERATIONS_FOR_ONE - search->orbit.work;
    bool is_exact = repeat.distance <= EXACT_REPEAT;
    if (!repeat.lag ||
        (!is_exact && (repeat.lag > credit || seen->repeats.log_growth > PARTING_GROWTH))) {
        return false;
    }
    search->orbit.dynamics = dynamics;
    search->orbit.time = time;
    segment_next_point(seen->segment, search->point);
    int season =
        dynamics->forcing.kind == FORCING_PERIODIC ? (int)rint(dynamics->forcing.period) : 1;
    bool is_stuck = repeat.distance == 0;
    for (int lag = is_exact ? repeat.lag : season; lag <= repeat.lag && !reply->request.move;
         lag += season) {
        if (repeat.lag % lag == 0 && try_lag(seen, reply, lag, is_stuck)) {
            return true;
        }
    }
    return false;
}

static bool on_generations(const Observations *seen, Reply *reply) {
    const Repeats *repeats = &seen->repeats;
    return try_repeat(seen, reply, repeats->first) ||
           (repeats->last.lag > repeats->first.lag && !reply->request.move &&
            try_repeat(seen, reply, repeats->last));
}

const OutcomeTest periodic_point_test = {"periodic_point",
                                         FOR_UNFORCED | FOR_PERIODIC | ONLY_FOR_MAPS,
                                         create,
                                         begin,
                                         {[ON_GENERATIONS] = on_generations}};
