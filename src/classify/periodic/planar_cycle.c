/* Shows a cycle where two variables move and nothing is forced.
 *
 * There the Poincaré map is a map of one number, so the secant through two returns gives its slope,
 * which is the Floquet multiplier. "Contraction" is 1 minus that slope. An interval that closes to
 * within noise says nothing of stability, so then a perturbed run is made from beside it.
 *
 * Damping below about 1e-8 a turn is taken for a neutral cycle. */
#include "classify/equilibrium/focus.h"
#include "classify/equilibrium/rest.h"
#include "thresholds/periodic.h"
#include "thresholds/unbounded.h"

#include <math.h>

typedef struct {
    Interval closed; /* the path's, while a perturbed run is under way */
    double perturbation;
    double perturbed_start;
    bool far_out; /* it is the wide run that tells a centre from a very weak focus */
    int next_attempt;
    /* Of the secant one return ago, if there was one: its contraction, and where it began. */
    double last_contraction;
    double older_start;
} Planar;

static void *create(int count, Arena *arena) {
    Planar *planar = arena_allocate(arena, 1, sizeof *planar);
    interval_allocate(&planar->closed, count, arena);
    return planar;
}

static void begin(void *state, int count) {
    (void)count;
    Planar *planar = state;
    *planar = (Planar){.closed = planar->closed, .last_contraction = NAN};
}

static int free_variable(const Observations *seen) {
    int variable = 0;
    while (variable == seen->section.variable || !dynamics_has(seen->dynamics, variable)) {
        variable++;
    }
    return variable;
}

/* The cycle lies this share of the way from one interval to the other. */
static bool accept(Verdict *verdict, const Interval *one, const Interval *other, double share,
                   double contraction) {
    verdict_clear(verdict);
    for (int variable = 0; variable < verdict->dynamics->count; variable++) {
        if (dynamics_has(verdict->dynamics, variable)) {
            double mean = interval_mean(one, variable);
            verdict_bounded(
                verdict, variable,
                one->low[variable] + share * (other->low[variable] - one->low[variable]),
                one->high[variable] + share * (other->high[variable] - one->high[variable]),
                mean + share * (interval_mean(other, variable) - mean));
        }
    }
    verdict->period = one->duration + share * (other->duration - one->duration);
    verdict->margin = log(fabs(1 - contraction)) / verdict->period;
    return verdict_moving(verdict, OUTCOME_CYCLE);
}

static bool accept_closed(Reply *reply, double contraction) {
    const Planar *planar = reply->state;
    return accept(reply->verdict, &planar->closed, &planar->closed, 0, contraction);
}

/* How far a start may be from an attracting cycle, given its displacement and that of a start
 * `apart` from it. Infinite unless the two show attraction beyond their noise. */
static double distance_to_cycle(double displacement, double other, double apart, double noise) {
    double contraction = (other - displacement) / -apart - noise / fabs(apart);
    return contraction > 0 ? (fabs(displacement) + noise / 4) / smaller(contraction, 1) : INFINITY;
}

static void run_perturbed(const Observations *seen, Reply *reply, double perturbation,
                          bool far_out) {
    Planar *planar = reply->state;
    double *start = dynamics_copy(seen->dynamics, reply->room, returns_point(&seen->returns, 1));
    planar->perturbation = perturbation;
    planar->perturbed_start = start[free_variable(seen)] += perturbation;
    planar->far_out = far_out;
    reply_trial(reply, TRIAL_LENGTH * (far_out ? 10 : 1) * seen->section.last.steps);
}

/* Inward, since the edge of the basin may lie just outside. */
static void perturb_inward(const Observations *seen, Reply *reply, int variable) {
    const Returns *returns = &seen->returns;
    const Interval *last = &seen->section.last;
    double range = interval_range(last, variable);
    double size = larger(smaller(returns_precision(returns, last, variable), RANGE_SHARE * range),
                         CLEAR_OF_NOISE * returns->noise[variable]);
    if (size <= NEAR_RETURN * range) {
        double middle = (last->low[variable] + last->high[variable]) / 2;
        interval_copy(&((Planar *)reply->state)->closed, last, seen->dynamics->count);
        run_perturbed(seen, reply, copysign(size, middle - returns_point(returns, 1)[variable]),
                      false);
    }
}

static double secant_contraction(const Returns *returns, int variable) {
    return (returns->displacement[variable] - returns->previous_displacement[variable]) /
           (returns->previous_start[variable] - returns_point(returns, 1)[variable]);
}

/* By what share the contraction may change over a unit of distance. Near a fold of cycles that is
 * large, and the secant finds a cycle also where there is only its ghost. Three intervals measure
 * it; with two, only a contraction near 1 rules a fold out. */
static double bend_of_returns(const Returns *returns, const Planar *planar, int variable,
                              double range) {
    double contraction = secant_contraction(returns, variable);
    if (isnan(planar->last_contraction)) {
        return (1 + UNMEASURED_BEND * fabs(1 - contraction)) / range;
    }
    double span = returns_point(returns, 1)[variable] - planar->older_start;
    return larger(LEAST_BEND / range, BEND_SAFETY * fabs((contraction - planar->last_contraction) /
                                                         (contraction * span)));
}

static double period_slip(const Returns *returns) {
    return returns->has_previous ? fabs(returns->previous.duration / returns->duration - 1) : 0;
}

/* The cycle is where the secant through two displacements meets zero. Under a strong contraction
 * its figures are extrapolated, which leaves an error of the second order. */
static bool has_converged(const Returns *returns, const Planar *planar, int variable,
                          double distance) {
    const Interval *last = &returns->section->last;
    double apart = fabs(returns->previous_start[variable] - returns_point(returns, 1)[variable]);
    double size = returns_size(returns, last, variable);
    double range = smaller(interval_range(last, variable), size);
    /* An extremum at the section is set by an interval's start on one side, and its end on the
     * other. */
    bool same_side = returns->displacement[variable] * returns->previous_displacement[variable] > 0;
    double order =
        same_side && fabs(returns->displacement[variable]) > STRONG_CONTRACTION * distance
            ? smaller((apart + distance) * bend_of_returns(returns, planar, variable, range), 1)
            : 1;
    /* Returns also converge on a loop through a saddle, but there the intervals keep lengthening.
     */
    double slip = period_slip(returns);
    return distance * order <= returns_precision(returns, last, variable) &&
           distance <= REPEATING_RETURN * size && distance <= NEAR_RETURN * range &&
           slip <= RANGE_SHARE &&
           slip * distance / apart * larger(order, 10 * slip) <= CYCLE_PRECISION;
}

/* Beside a saddle, a period and a trough magnify the errors of steps that were given slack. Two
 * intervals whose starts are `apart` show by how much. */
static bool slack_is_felt(const Observations *seen, const Interval *one, const Interval *other,
                          double apart) {
    if (one->tolerance <= seen->stepping->solver->tolerance) {
        return false;
    }
    double change = fabs(one->duration / other->duration - 1);
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        change = larger(change, fabs(one->low[variable] - other->low[variable]) /
                                    returns_size(&seen->returns, one, variable));
    }
    return change * seen->returns.noise[free_variable(seen)] > FELT_SLACK * fabs(apart);
}

static bool on_return(const Observations *seen, Reply *reply) {
    const Returns *returns = &seen->returns;
    Planar *planar = reply->state;
    if (!returns_are_planar(returns)) {
        return false;
    }
    int variable = free_variable(seen);
    double displacement = returns->displacement[variable];
    double noise = returns->noise[variable];
    if (returns->has_previous) {
        double before = returns->previous_displacement[variable];
        double apart = returns->previous_start[variable] - returns_point(returns, 1)[variable];
        /* The interval before may have been taken at a looser tolerance. */
        double either =
            larger(noise, returns_noise(returns, seen->segment, &returns->previous, variable));
        double distance = distance_to_cycle(displacement, before, apart, either);
        if (distance < INFINITY && has_converged(returns, planar, variable, distance)) {
            if (slack_is_felt(seen, &seen->section.last, &returns->previous, apart) &&
                reply_tighten(reply, seen, END_OF_SLACK)) {
                return false;
            }
            return accept(reply->verdict, &seen->section.last, &returns->previous,
                          displacement / (displacement - before),
                          secant_contraction(returns, variable));
        }
    }
    planar->last_contraction = returns->has_previous ? secant_contraction(returns, variable) : NAN;
    planar->older_start = returns->previous_start[variable];
    if (fabs(displacement) <= ABOVE_NOISE * noise && period_slip(returns) <= CYCLE_PRECISION &&
        returns->intervals >= planar->next_attempt) {
        perturb_inward(seen, reply, variable);
    }
    return false;
}

static bool give_up(const Observations *seen, Reply *reply) {
    ((Planar *)reply->state)->next_attempt = 2 * seen->returns.intervals + 2;
    reply->request.move = MOVE_RESUME;
    return false;
}

/* A turn so small that its period is the linear one would close round a weak focus too. */
static bool try_far_out(const Observations *seen, Reply *reply, int variable) {
    const Interval *last = &seen->section.last;
    double range = interval_range(last, variable);
    SCRATCH_EQUILIBRIUM(focus, seen->dynamics);
    if (seen->dynamics->routines->has_kinks || !focus_find(seen, &focus) ||
        fabs(last->duration * focus.spectrum.leading.imaginary / (2 * M_PI) - 1) >
            STEADY_RATE + PROMINENCE * seen->returns.noise[variable] / range) {
        return false;
    }
    double start = returns_point(&seen->returns, 1)[variable];
    double size = dynamics_is_population(seen->dynamics, variable)
                      ? FAR_OUT
                      : larger(FAR_OUT_RANGES * range, LEAST_WEIGHT * fabs(start));
    run_perturbed(seen, reply, copysign(size, -((const Planar *)reply->state)->perturbation), true);
    return true;
}

static bool after_far_run(const Observations *seen, Reply *reply, int variable, double outward) {
    if (fabs(outward) <=
        returns_noise(&seen->returns, seen->segment, &seen->section.last, variable)) {
        return accept_closed(reply, 0);
    }
    SCRATCH_EQUILIBRIUM(focus, seen->dynamics);
    if (outward < 0 && focus_find(seen, &focus) && focus.spectrum.leading.real <= 0) {
        return rest_accept(reply->verdict, &focus, focus.spectrum.leading);
    }
    return give_up(seen, reply);
}

static bool on_trial_return(const Observations *seen, Reply *reply) {
    const Returns *returns = &seen->returns;
    const Interval *last = &seen->section.last;
    const Planar *planar = reply->state;
    int variable = free_variable(seen);
    double perturbed = seen->section.crossing[variable] - planar->perturbed_start;
    double side = copysign(1, planar->perturbation);
    if (planar->far_out) {
        return after_far_run(seen, reply, variable, perturbed * side);
    }
    double displacement = returns->displacement[variable];
    double noise = returns->noise[variable];
    bool same_period = fabs(last->duration / planar->closed.duration - 1) <= RANGE_SHARE;
    /* Close to a loop through a saddle, only a nearer neighbour has a period like the path's. */
    if (!same_period && NEARER_NEIGHBOUR * fabs(planar->perturbation) >= CLEAR_OF_NOISE * noise) {
        run_perturbed(seen, reply, NEARER_NEIGHBOUR * planar->perturbation, false);
        return false;
    }
    double excess = same_period
                        ? distance_to_cycle(displacement, perturbed, planar->perturbation, noise) /
                              returns_precision(returns, last, variable)
                        : INFINITY;
    if (excess <= 1 && !slack_is_felt(seen, &planar->closed, last, planar->perturbation)) {
        return accept_closed(reply, (displacement - perturbed) / planar->perturbation);
    }
    /* Noise falls with the tolerance, so a clear attraction shows how tight is tight enough. */
    double slack = last->tolerance / (seen->stepping->solver->tolerance * seen->tightening);
    if (reply_tighten(reply, seen, smaller(END_OF_SLACK * larger(excess / slack, 1), TIGHTENING))) {
        reply->request.move = MOVE_RESUME;
        return false;
    }
    /* As exact as steps can be, and still the path closes and neighbours keep their distance. */
    if (same_period && !returns->drifted && fabs(displacement) <= noise &&
        (perturbed - displacement) * side <= noise) {
        return !try_far_out(seen, reply, variable) && accept_closed(reply, 0);
    }
    return give_up(seen, reply);
}

const OutcomeTest planar_cycle_test = {
    "planar_cycle",
    FOR_UNFORCED,
    create,
    begin,
    {[ON_RETURN] = on_return, [ON_TRIAL_RETURN] = on_trial_return, [ON_TRIAL_FAILURE] = give_up}};
