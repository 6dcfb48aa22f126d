/* Shows that the path tends to the equilibrium that Newton's method has found near it.
 *
 * Where every eigenvalue is negative this is Lyapunov's indirect method: the rates must be close to
 * their linear part all round the point, at the path's distance. On a line of equilibria the path
 * must be all but there. With a zero eigenvalue or a kink the approach itself is watched.
 *
 * The rates are probed at a few points, not bounded, so a narrow feature between them can fool it.
 */
#include "classify/equilibrium/rest.h"
#include "classify/test.h"
#include "invariant/basin.h"
#include "invariant/faint.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"

#include <float.h>
#include <math.h>

/* What successive checks saw of one equilibrium whose eigenvalues do not settle the matter. */
typedef struct {
    double *point;
    int sightings;
    double first_distance;
    double last_distance;
    double unstable_since; /* the time from which the path has rested on a saddle, or NaN */
} Approach;

static void *create(int count, Arena *arena) {
    Approach *approach = arena_allocate(arena, 1, sizeof *approach);
    approach->point = arena_numbers(arena, count);
    return approach;
}

static void begin(void *state, int count) {
    (void)count;
    Approach *approach = state;
    *approach = (Approach){.point = approach->point, .unstable_since = NAN};
}

static bool linear_part_rules(const Observations *seen, double farthest) {
    const Equilibrium *rest = seen->nearby;
    double decay = rest->spectrum.slowest_decay;
    double allowance = decay * LINEAR_ALLOWANCE;
    SCRATCH(offset, rest->active_count);
    if (equilibrium_distance(rest, seen->point) > farthest ||
        !basin_is_linear(rest, basin_offset(rest, seen->point, offset), allowance, true)) {
        return false;
    }
    return !rest->spectrum.any_lost || (basin_lost_keep_falling(rest, seen->point) &&
                                        basin_push(rest, seen->point, decay, offset) <= farthest &&
                                        basin_is_linear(rest, offset, allowance, true));
}

/* On a line of equilibria the limit depends on the path, so the path must be all but there. */
static bool rests_on_line(const Observations *seen) {
    const Equilibrium *rest = seen->nearby;
    bool still = rest->spectrum.has_centre || rest->spectrum.slowest_decay == INFINITY;
    double jitter = smaller(STEP_JITTER * seen->stepping->tolerance, LARGEST_JITTER);
    double farthest = still ? ROUNDING_SHARE : larger(LINE_DISTANCE, jitter);
    return !rest->multiple && !rest->singular && !rest->spectrum.lost_at_threshold &&
           linear_part_rules(seen, farthest);
}

/* The same equilibrium is found again and again, ever nearer, until the path is close. */
static bool closes_in(const Observations *seen, Reply *reply) {
    const Equilibrium *rest = seen->nearby;
    Approach *approach = reply->state;
    double distance = equilibrium_distance(rest, seen->point);
    bool same = approach->sightings > 0;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        double limit = rest->lost[variable] ? -INFINITY : rest->point[variable];
        same &=
            limit == approach->point[variable] ||
            fabs(limit - approach->point[variable]) <= MULTIPLE_ROOT_BLUR * rest->scale[variable];
        approach->point[variable] = limit;
        if (rest->lost[variable]) {
            distance =
                larger(distance, exp(seen->point[variable]) / seen->dynamics->peak[variable]);
        }
    }
    if (!same) {
        approach->sightings = 0;
        approach->first_distance = distance;
    }
    reply->request.step_ceiling = seen->time / APPROACH_STEPS;
    bool nearer = distance <= approach->last_distance;
    approach->last_distance = distance;
    double close = rest->spectrum.leading.real < 0 ? CLOSE_TO_KINK : CLOSE_TO_THRESHOLD;
    return ++approach->sightings >= SIGHTINGS && nearer && distance <= close &&
           distance <= approach->first_distance / APPROACH_FACTOR &&
           basin_lost_keep_falling(rest, seen->point);
}

/* A variable that is rescaled in a trough may be far from rest, however near zero it is. */
static bool any_rises_from_trough(const Observations *seen) {
    SCRATCH(rates, seen->dynamics->count);
    dynamics_rates(seen->dynamics, seen->time, seen->point, rates);
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        if (seen->stepping->scale_exponents[variable] &&
            rates[variable] / seen->point[variable] > 0) {
            return true;
        }
    }
    return false;
}

static bool unstable_among_zeros(const Observations *seen) {
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH_OF(bool, is_zero, dynamics->count);
    SCRATCH_OF(Eigenvalue, eigenvalues, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        is_zero[variable] =
            !dynamics_is_population(dynamics, variable) && seen->point[variable] == 0;
    }
    return !dynamics->routines->jumps &&
           spectrum_of_block(dynamics, seen->nearby->rates + dynamics->count, is_zero,
                             eigenvalues) &&
           eigenvalues[0].real > 0;
}

/* A variable that was once there cannot have reached zero, except by underflow. It starts again
 * from where nothing feels it, which changes when it comes back but not whether. */
static bool reseeds(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    double *point = dynamics_copy(dynamics, reply->room, seen->point);
    bool any = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_is_population(dynamics, variable) && dynamics_has(dynamics, variable) &&
            !dynamics->changes_sign[variable] && point[variable] == 0 &&
            seen->stepping->solver->end_time == 0) {
            point[variable] =
                copysign(PAST_NEWTON * dynamics->peak[variable], dynamics->signs[variable]);
            any = true;
        }
    }
    if (any) {
        reply->request.move = MOVE_RESTART;
        reply->request.point = point;
    }
    return any;
}

/* Long steps damp a weak instability, and would hold the path on a point that it ought to leave.
 * RK4 damps a mode of rate λ by (h|λ|)⁶/144 a step, which the ceiling keeps well below h·Re λ. */
static bool stays_on_saddle(const Observations *seen, Reply *reply) {
    const Equilibrium *rest = seen->nearby;
    Approach *approach = reply->state;
    double distance = equilibrium_distance(rest, seen->point);
    if (!rest->active_count || rest->eigenvalues[0].real <= 0 || distance > NEAR_POINT) {
        approach->unstable_since = NAN;
        return false;
    }
    Eigenvalue leading = rest->eigenvalues[0];
    double size = hypot(leading.real, leading.imaginary);
    reply->request.step_ceiling = smaller(0.7, pow(10 * leading.real / size, 0.2)) / size;
    if (unstable_among_zeros(seen) && reseeds(seen, reply)) {
        return false;
    }
    bool rests = distance <= MULTIPLE_ROOT_BLUR && !any_rises_from_trough(seen);
    if (!rests || isnan(approach->unstable_since)) {
        approach->unstable_since = rests ? seen->time : NAN;
    }
    return (seen->time - approach->unstable_since) * leading.real > SADDLE_PATIENCE &&
           verdict_unknown(reply->verdict, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
}

static bool accept(const Observations *seen, Verdict *verdict, bool may_hide_faint, bool on_line) {
    Eigenvalue leading = seen->nearby->spectrum.leading;
    SCRATCH_EQUILIBRIUM(refined, seen->dynamics);
    const Equilibrium *rest =
        may_hide_faint ? faint_settle(seen->nearby, seen->point, &refined) : seen->nearby;
    if (rest && rest->spectrum.lost_at_threshold) {
        leading.real = 0;
    }
    if (!rest) {
        return false;
    }
    rest_accept(verdict, rest, leading);
    if (on_line && !rest->spectrum.lost_at_threshold) {
        verdict_in_family(verdict);
    }
    return true;
}

/* Only rounding would move a start whose rates are zero to their last digit. */
static bool on_still_start(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    dynamics_terms(dynamics, 0, seen->point, rates, magnitudes);
    for (int variable = 0; variable < dynamics->count; variable++) {
        bool absent =
            dynamics_is_population(dynamics, variable) && !dynamics_has(dynamics, variable);
        if (!absent && !(fabs(rates[variable]) <= 2 * DBL_EPSILON * magnitudes[variable])) {
            return false;
        }
    }
    if (seen->nearby->found && seen->nearby->spectrum.leading.real > 0) {
        return verdict_unknown(reply->verdict, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
    }
    return seen->nearby->found &&
           accept(seen, reply->verdict, true, seen->nearby->spectrum.leading.real == 0);
}

static bool on_check(const Observations *seen, Reply *reply) {
    const Equilibrium *rest = seen->nearby;
    const Spectrum *spectrum = &rest->spectrum;
    reply->request.step_ceiling = INFINITY;
    if (rest->found && spectrum->leading.real > 0) {
        return stays_on_saddle(seen, reply);
    }
    ((Approach *)reply->state)->unstable_since = NAN;
    /* A term in t that the path no longer feels may still be all that holds the point up. */
    if (!rest->found || (seen->dynamics->routines->has_time &&
                         !equilibrium_holds_at(rest, 2 * seen->time, STILL_CHANGE))) {
        return false;
    }
    if (spectrum->leading.real < 0) {
        return !rest->singular &&
               (linear_part_rules(seen, INFINITY) ||
                (seen->dynamics->routines->has_kinks && closes_in(seen, reply))) &&
               accept(seen, reply->verdict,
                      seen->stepping->steps > LONG_PATH || seen->epochs.count > EPOCH_COUNT, false);
    }
    bool on_line = rests_on_line(seen);
    bool settled = on_line || (!spectrum->has_centre && closes_in(seen, reply));
    bool only_slowed = seen->records.count > LONG_GROWTH &&
                       seen->records.last_time > seen->time / LONG_AGO && seen->stepping->was_stiff;
    for (int variable = 0; seen->epochs.count >= EPOCH_COUNT && variable < seen->dynamics->count;
         variable++) {
        const Course *course = &seen->epochs.courses[variable];
        only_slowed |= course->kind == COURSE_GROWING && course->exponent > STILL_CHANGE;
    }
    return settled && !only_slowed && accept(seen, reply->verdict, true, on_line);
}

static bool on_giving_up(const Observations *seen, Reply *reply) {
    (void)seen;
    const Approach *approach = reply->state;
    return !isnan(approach->unstable_since) &&
           verdict_unknown(reply->verdict, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
}

const OutcomeTest stable_point_test = {
    "stable_point",
    FOR_UNFORCED,
    create,
    begin,
    {[ON_STILL_START] = on_still_start, [ON_CHECK] = on_check, [ON_GIVING_UP] = on_giving_up}};
