/* Shows a cycle in any number of variables, or under forcing.
 *
 * Where returns nearly repeat, Newton's method on the Poincaré map (shooting) finds the closed
 * orbit. Each iteration runs it once for each free variable, with the tangent along that one, which
 * gives the monodromy matrix. It is the outcome only if its Floquet multipliers lie in the unit
 * circle, and the map is much the same at the path as on the orbit.
 *
 * A basin that is narrower than that last comparison suggests can fool it. */
#include "classify/periodic/orbit.h"
#include "invariant/floquet.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/jumps.h"
#include "thresholds/periodic.h"

#include <math.h>
#include <string.h>

typedef struct {
    int next_attempt; /* the earliest interval for one */
    int next_loose_attempt;
    bool doubts_faint; /* every other attempt takes a faint, still population for lost */
    int repeating_lag; /* the one at which the returns repeat: a multiple of the orbit's */
    int *free;         /* the variables that Newton's method moves */
    int free_count;
    double *origin;    /* the path's return, with fading populations sunk */
    double *monodromy; /* weighted */
    double interval_steps;
    double tightening; /* the path's own */
    Orbit orbit;
    int iteration;
    int column;
    int crossings;
    double nearest_miss; /* of the start, by a shorter orbit; it must stand clear of the error */
    int intervals_run;
    double first_radius; /* the largest multiplier, at the path's return */
    double last_radius;
    double first_step;
    double last_step;
} Shooting;

static void *create(int count, Arena *arena) {
    Shooting *shooting = arena_allocate(arena, 1, sizeof *shooting);
    shooting->free = arena_allocate(arena, count, sizeof(int));
    shooting->origin = arena_numbers(arena, count);
    shooting->monodromy = arena_numbers(arena, (size_t)count * count);
    shooting->orbit.start = arena_numbers(arena, count);
    shooting->orbit.decline = arena_numbers(arena, count);
    interval_allocate(&shooting->orbit.extent, count, arena);
    return shooting;
}

static void begin(void *state, int count) {
    (void)count;
    Shooting *shooting = state;
    shooting->next_attempt = 0;
    shooting->doubts_faint = true;
    shooting->next_loose_attempt = FIRST_LOOSE_ATTEMPT;
}

static bool run_column(const Observations *seen, Reply *reply, int column) {
    const Dynamics *dynamics = seen->dynamics;
    Shooting *shooting = reply->state;
    Orbit *orbit = &shooting->orbit;
    double finer = sqrt(sqrt(shooting->tightening /
                             (reply->tightening > 0 ? reply->tightening : seen->tightening)));
    shooting->column = column;
    shooting->crossings = orbit->closes_after = 0;
    shooting->nearest_miss = INFINITY;
    shooting->intervals_run += orbit->lag;
    interval_clear(&orbit->extent, dynamics->count);
    SCRATCH_REDUCTION(reduction, dynamics);
    reduction_choose(&reduction, shooting->origin, NULL, seen->section.variable);
    reduction_complete(&reduction, orbit->start);
    dynamics_copy(dynamics, reply->room, orbit->start);
    reply_trial(reply, (SHOT_LENGTH * shooting->interval_steps + SHOT_SPARE_STEPS) * orbit->lag *
                           finer * finer);
    double *tangent = memset(reply->room + dynamics->count, 0, dynamics->count * sizeof(double));
    if (shooting->free_count) {
        int moved = shooting->free[column];
        tangent[moved] = dynamics_scale(dynamics, moved);
        for (int law = 0; law < reduction.count; law++) {
            tangent[reduction.dependents[law]] =
                tangent[moved] * reduction_slope(&reduction, law, orbit->start, moved);
        }
    }
    reply->request.tangent = tangent;
    return false;
}

/* Returns that alternate as they converge repeat after two crossings long before they do after one,
 * so the divisors of a lag are tried first. False if none is left. */
static bool try_next_lag(const Observations *seen, Reply *reply, int after) {
    Shooting *shooting = reply->state;
    for (int lag = after + 1; lag <= shooting->repeating_lag; lag++) {
        if (shooting->repeating_lag % lag == 0 &&
            (lag == shooting->repeating_lag ||
             recurrence_within(&seen->returns, lag, NEAR_RETURN))) {
            shooting->orbit.lag = lag;
            shooting->iteration = 0;
            dynamics_copy(seen->dynamics, shooting->orbit.start, shooting->origin);
            run_column(seen, reply, 0);
            return true;
        }
    }
    return false;
}

/* On its threshold a population fades ever more slowly, until its fall is lost in the noise. */
static bool lingers(const Observations *seen, int variable, int lag) {
    const Returns *returns = &seen->returns;
    return dynamics_is_population(seen->dynamics, variable) && variable != seen->section.variable &&
           seen->section.last.high[variable] <
               dynamics_log_peak(seen->dynamics, variable) - FAINT_DEPTH &&
           fabs(returns_point(returns, 0)[variable] - returns_point(returns, lag)[variable]) <=
               CLEAR_OF_NOISE * lag * returns->noise[variable];
}

/* Fading populations are sunk out of reach, so that the orbit is the one that the others tend to.
 */
static void choose_origin(const Observations *seen, Shooting *shooting, int lag) {
    const Returns *returns = &seen->returns;
    double *decline = shooting->orbit.decline;
    double slowest = INFINITY;

    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        bool present = dynamics_has(seen->dynamics, variable);
        decline[variable] = present ? returns_decline(returns, variable, lag) : 0;
        if (present && decline[variable] == 0 && shooting->doubts_faint &&
            lingers(seen, variable, lag)) {
            decline[variable] = -returns->noise[variable] / returns->duration;
        }
        if (decline[variable] < 0) {
            slowest = smaller(slowest, -decline[variable]);
        }
    }
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        shooting->origin[variable] =
            returns_point(returns, 0)[variable] + OUT_OF_REACH * decline[variable] / slowest;
    }
    SCRATCH_REDUCTION(reduction, seen->dynamics);
    reduction_choose(&reduction, shooting->origin, NULL, seen->section.variable);
    shooting->free_count = 0;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        if (dynamics_has(seen->dynamics, variable) && decline[variable] == 0 &&
            variable != seen->section.variable && !reduction_is_dependent(&reduction, variable)) {
            shooting->free[shooting->free_count++] = variable;
        }
    }
}

static bool on_open_return(const Observations *seen, Reply *reply) {
    const Returns *returns = &seen->returns;
    Shooting *shooting = reply->state;
    if (returns->intervals < shooting->next_attempt || returns->count < 3) {
        return false;
    }
    int lag = recurrence_least_lag(returns, CLOSE_RETURN);
    if (!lag && returns->intervals >= shooting->next_loose_attempt &&
        seen->stepping->solver->end_time == 0) {
        shooting->next_loose_attempt = 2 * returns->intervals;
        lag = recurrence_least_lag(returns, LOOSE_RETURN);
        lag = LOOSE_ATTEMPT_COST * lag <= returns->intervals ? lag : 0;
    }
    lag = lag > SHORT_LAG && !recurrence_held_before(returns, lag, NEAR_RETURN) ? 0 : lag;
    if (lag && !(lag == 1 && returns_are_planar(returns))) {
        shooting->repeating_lag = recurrence_best_lag(returns, lag);
        shooting->intervals_run = 0;
        shooting->interval_steps = seen->section.last.steps;
        shooting->tightening = seen->tightening;
        choose_origin(seen, shooting, shooting->repeating_lag);
        try_next_lag(seen, reply, 0);
    }
    return false;
}

/* Tries a longer orbit if there is one to try, or goes back to the path. */
static bool give_up(const Observations *seen, Reply *reply) {
    Shooting *shooting = reply->state;
    reply->tightening = shooting->tightening;
    if (!try_next_lag(seen, reply, shooting->orbit.lag)) {
        int intervals = seen->returns.intervals;
        shooting->doubts_faint = !shooting->doubts_faint;
        /* Failed attempts must stay a small share of the work. */
        shooting->next_attempt = intervals + intervals / 2 + 2 * shooting->intervals_run;
        reply->request.move = MOVE_RESUME;
    }
    return false;
}

/* The tangent, slid along the flow until it lies in the section. */
static void store_column(const Observations *seen, Shooting *shooting) {
    const Section *section = &seen->section;
    const double *tangent = section->crossing + seen->dynamics->count;
    const double *weight = seen->returns.weight;
    SCRATCH(rates, seen->dynamics->count);
    /* A stiff rate is mostly magnified error, and after a jump the rates are other ones. There the
     * path's own slope is kept. */
    if (seen->segment->implicit || seen->segment->jump) {
        dynamics_copy(seen->dynamics, rates, section->crossing_slopes);
    } else {
        dynamics_rates(seen->dynamics, section->crossed_at, section->crossing, rates);
    }
    double delay =
        section->variable < 0 ? 0 : tangent[section->variable] / rates[section->variable];
    for (int row = 0; row < shooting->free_count; row++) {
        int variable = shooting->free[row];
        int moved = shooting->free[shooting->column];
        shooting->monodromy[row * shooting->free_count + shooting->column] =
            (tangent[variable] - (delay == 0 ? 0 : delay * rates[variable])) / weight[variable] *
            weight[moved] / dynamics_scale(seen->dynamics, moved);
    }
}

/* By how much the run has missed its start, in each free variable; returns the greatest. */
static double weighted_miss(const Observations *seen, const Shooting *shooting, double *miss) {
    for (int row = 0; row < shooting->free_count; row++) {
        int variable = shooting->free[row];
        miss[row] = (seen->section.crossing[variable] - shooting->orbit.start[variable]) /
                    seen->returns.weight[variable];
    }
    return longest(miss, shooting->free_count);
}

/* Fills `correction` for every variable, and returns its weighted length. The small shift keeps a
 * neutral direction, such as a first integral's, from making the system singular. */
static double newton_correction(const Observations *seen, const Shooting *shooting,
                                double *correction) {
    SCRATCH(step, shooting->free_count);
    weighted_miss(seen, shooting, step);
    memset(correction, 0, seen->dynamics->count * sizeof(double));
    if (!linear_algebra_solve_shifted(shooting->monodromy, shooting->free_count, 1 + NEWTON_SHIFT,
                                      step)) {
        return INFINITY;
    }
    for (int row = 0; row < shooting->free_count; row++) {
        correction[shooting->free[row]] = step[row] * seen->returns.weight[shooting->free[row]];
    }
    return longest(step, shooting->free_count);
}

/* Then what is left of it is the crossing's overshoot, and no trough. */
static bool is_reset_to_zero(const Observations *seen, int variable) {
    const Jump *jump = seen->segment->jump;
    return jump && fabs(jump->point[variable]) < ON_THE_BOUND * fabs(jump->before[variable]);
}

static bool has_converged(const Observations *seen, const Shooting *shooting,
                          const double *correction, double radius) {
    const Dynamics *dynamics = seen->dynamics;
    const Orbit *orbit = &shooting->orbit;
    bool precise = radius < 1 - NEUTRAL_MULTIPLIER;
    bool closed = radius > 1 - DOUBTFUL_MULTIPLIER;
    for (int row = 0; row < shooting->free_count; row++) {
        int variable = shooting->free[row];
        if (orbit_vanishes(orbit, dynamics, variable, correction[variable])) {
            continue;
        }
        double precision = returns_precision(&seen->returns, &orbit->extent, variable) / 2;
        if (!dynamics_is_population(dynamics, variable) && !dynamics->changes_sign[variable] &&
            !is_reset_to_zero(seen, variable)) {
            precision = smaller(precision, NEAR_POINT * fabs(orbit->start[variable]));
        }
        precise &= fabs(correction[variable]) <= precision;
        closed &= fabs(seen->section.crossing[variable] - orbit->start[variable]) <=
                  returns_noise(&seen->returns, seen->segment, &orbit->extent, variable);
    }
    return ((precise && !orbit_may_be_point(orbit, seen, correction)) || closed) &&
           orbit_has_size(orbit, seen, precise ? correction : NULL);
}

/* Just past a fold, Newton's method finds the ghost of a cycle. Its step then changes the
 * multiplier by about as much as that lacks of 1 (Kantorovich's condition fails). Unless the step
 * is far too short for that, another iteration must show that it does not. */
static bool may_be_ghost(const Shooting *shooting, double radius, double length) {
    double bend = ORBIT_BEND * shooting->orbit.lag * shooting->orbit.lag;
    return radius < 1 - NEUTRAL_MULTIPLIER && length * bend > 1 - radius &&
           (shooting->iteration == 0 || fabs(radius - shooting->last_radius) > (1 - radius) / 4);
}

static bool iterate(const Observations *seen, Reply *reply) {
    Shooting *shooting = reply->state;
    SCRATCH(correction, seen->dynamics->count);
    Multipliers multipliers = floquet_multipliers(shooting->monodromy, shooting->free_count);
    double radius = multipliers.radius;
    double length = newton_correction(seen, shooting, correction);
    bool loss_in_doubt = radius < 1 && orbit_loss_is_doubtful(&shooting->orbit, seen, length);
    bool doubtful =
        fabs(radius - 1) < DOUBTFUL_MULTIPLIER || (loss_in_doubt && length < SAME_RETURN);
    if (doubtful && reply_tighten(reply, seen, TIGHTENING * TIGHTENING * TIGHTENING)) {
        shooting->iteration = 0;
        return run_column(seen, reply, 0);
    }
    if (shooting->iteration == 0) {
        shooting->first_radius = radius;
        shooting->first_step = length;
        shooting->last_step = 2 * NEAR_RETURN;
    }
    bool caught = shooting->first_step <= NEAR_POINT ||
                  fabs(radius - shooting->first_radius) <= (1 - radius) / 2;
    bool promising = radius <= 1 + NEUTRAL_MULTIPLIER && caught;
    bool exact_enough = length <= shooting->nearest_miss / CLEAR_MISS &&
                        !(loss_in_doubt && length > STEP_JITTER * seen->stepping->tolerance &&
                          seen->stepping->solver->step == 0);
    exact_enough &= !may_be_ghost(shooting, radius, length);
    if (promising && exact_enough && has_converged(seen, shooting, correction, radius)) {
        return orbit_accept(&shooting->orbit, seen, correction, radius, reply->verdict) ||
               give_up(seen, reply);
    }
    if (!promising || multipliers.circles || !(length <= shooting->last_step / 2) ||
        ++shooting->iteration == SHOOTING_ITERATIONS) {
        return give_up(seen, reply);
    }
    shooting->last_step = length;
    shooting->last_radius = radius;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        shooting->orbit.start[variable] += correction[variable];
    }
    return run_column(seen, reply, 0);
}

static bool on_trial_return(const Observations *seen, Reply *reply) {
    Shooting *shooting = reply->state;
    Orbit *orbit = &shooting->orbit;
    interval_extend(&orbit->extent, &seen->section.last, seen->dynamics->count);
    shooting->crossings++;
    if (!orbit->closes_after && orbit->lag % shooting->crossings == 0) {
        SCRATCH(miss, shooting->free_count);
        double distance =
            shooting->crossings == orbit->lag ? 0 : weighted_miss(seen, shooting, miss);
        if (distance <= SAME_RETURN) {
            orbit->closes_after = shooting->crossings;
        } else {
            shooting->nearest_miss = smaller(shooting->nearest_miss, distance);
        }
    }
    if (shooting->crossings < orbit->lag) {
        return false;
    }
    store_column(seen, shooting);
    return shooting->column + 1 < shooting->free_count
               ? run_column(seen, reply, shooting->column + 1)
               : iterate(seen, reply);
}

const OutcomeTest shooting_test = {"shooting",
                                   FOR_UNFORCED | FOR_PERIODIC,
                                   create,
                                   begin,
                                   {[ON_OPEN_RETURN] = on_open_return,
                                    [ON_TRIAL_RETURN] = on_trial_return,
                                    [ON_TRIAL_FAILURE] = give_up}};
