/* Shows where a path that does not oscillate is going, when Newton's method cannot: decay like a
 * power of t or into a point with no Jacobian, and growth as slow as t or ln t.
 *
 * Over several doublings of t each variable must grow, fade or settle, while no term of the
 * equations gains on a greater one (the method of dominant balance). A leak or a floor can hide
 * between terms that cancel, so then the path is followed until its rates are lost in rounding.
 *
 * It is fooled by a leak or a floor that is smaller than that rounding. */
#include "thresholds/asymptote.h"
#include "classify/test.h"
#include "dynamics/pulses.h"
#include "invariant/saturation.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"

#include <math.h>

typedef struct {
    Outcome shown; /* by the latest epoch, and kept in case the path can go no further */
} Asymptote;

/* What the courses of all the variables say together. */
typedef struct {
    bool grows;
    bool is_complete; /* every variable's limit is known */
    double exponent;  /* the least, in size, of those that have grown or faded far */
    double fastest;   /* rate of growth */
} Tally;

static void *create(int count, Arena *arena) {
    (void)count;
    return arena_allocate(arena, 1, sizeof(Asymptote));
}

static void begin(void *state, int count) {
    (void)count;
    Asymptote *asymptote = state;
    asymptote->shown = OUTCOME_PENDING;
}

static bool has_gone_far(const Epochs *epochs, int variable) {
    const Course *course = &epochs->courses[variable];
    return fabs(epochs->at[0].size[variable] - course->first_size) >
               (course->kind == COURSE_GROWING ? 2 : 1) ||
           (!course->hastens && epochs->at[0].time > LONG_COURSE * course->first_time);
}

static bool is_long_still(const Dynamics *dynamics, const Epochs *epochs) {
    for (const Course *course = epochs->courses; course < epochs->courses + dynamics->count;
         course++) {
        if ((course->kind != COURSE_SETTLING && course->kind != COURSE_GONE) ||
            course->epochs < STILL_EPOCHS ||
            epochs->at[0].time <= LONG_COURSE * course->first_time) {
            return false;
        }
    }
    return true;
}

/* False if some variable oscillates, is just starting to move, or is only coming back from a
 * trough. */
static bool take_tally(const Dynamics *dynamics, const Epochs *epochs, Tally *tally) {
    *tally = (Tally){.is_complete = true, .exponent = INFINITY};
    double remainder = 0;
    bool is_starting = false;
    bool is_fresh = false; /* the tail of a fast transient may still hide a slow drain */
    double least_fall = INFINITY;
    for (int variable = 0; variable < dynamics->count; variable++) {
        const Course *course = &epochs->courses[variable];
        bool grows = course->kind == COURSE_GROWING;
        if (course->kind == COURSE_IRREGULAR) {
            return false;
        }
        if (course->kind == COURSE_SETTLING) {
            remainder = larger(remainder, course->remainder);
            is_fresh |= course->epochs < EPOCH_COUNT;
        } else if ((grows || course->kind == COURSE_FADING) && has_gone_far(epochs, variable)) {
            tally->grows |= grows;
            tally->fastest = larger(tally->fastest, course->rate);
            double *least = grows ? &tally->exponent : &least_fall;
            *least = smaller(*least, fabs(course->exponent));
        } else {
            is_starting |= course->hastens && course->kind != COURSE_GONE;
            tally->is_complete &= course->kind == COURSE_GONE;
        }
        if (grows &&
            epochs->at[0].size[variable] < dynamics_log_peak(dynamics, variable) - LOOK_AHEAD) {
            return false;
        }
    }
    if (is_starting && tally->fastest * epochs->at[0].time < UNFELT_DEPTH) {
        return false;
    }
    least_fall = is_long_still(dynamics, epochs) ? 1 : least_fall;
    tally->exponent = tally->grows ? tally->exponent : least_fall;
    tally->is_complete &= tally->grows ? !is_fresh : remainder <= STILL_CHANGE;
    return tally->exponent < INFINITY && (tally->grows || tally->is_complete);
}

/* A part of a conserved total can grow for ever only if another does too, the other way. */
static bool laws_allow(const Dynamics *dynamics, const Epochs *epochs) {
    for (int law = 0; law < dynamics->laws.count; law++) {
        bool gains = false;
        bool loses = false;
        for (int variable = 0; variable < dynamics->count; variable++) {
            double part = dynamics->laws.weights[law * dynamics->count + variable] *
                          epochs->at[0].value[variable];
            if (epochs->courses[variable].kind == COURSE_GROWING) {
                gains |= part > 0;
                loses |= part < 0;
            }
        }
        if (gains != loses) {
            return false;
        }
    }
    return true;
}

/* Implicit steps can rest on what repels, and do not follow the variables that are gone. */
static bool is_stable(const Observations *seen, const Tally *tally) {
    const Dynamics *dynamics = seen->dynamics;
    double time = segment_end_time(seen->segment);
    SCRATCH(point, dynamics->count);
    SCRATCH_OF(Eigenvalue, eigenvalues, dynamics->count);
    int size = spectrum_at(dynamics, time, segment_point(seen->segment, seen->segment->last, point),
                           eigenvalues);
    return !size || eigenvalues[0].real <= ALGEBRAIC_PARTING * (tally->fastest + 1 / time) -
                                               SAME_RATE * smaller(eigenvalues[size - 1].real, 0);
}

/* Otherwise it is on its way through zero. */
static bool fading_ones_stop_at_zero(const Observations *seen, const Epochs *epochs) {
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    segment_point(seen->segment, seen->segment->last, point);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (epochs->courses[variable].kind >= COURSE_FADING) {
            point[variable] = dynamics_coordinate(dynamics, variable, 0);
        }
    }
    dynamics_rates(dynamics, epochs->at[0].time, point, rates);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (epochs->courses[variable].kind == COURSE_FADING &&
            !dynamics_is_population(dynamics, variable) &&
            rates[variable] / epochs->at[0].value[variable] < 0) {
            return false;
        }
    }
    return true;
}

typedef enum {
    BALANCE_SHIFTS,
    BALANCE_HOLDS_SO_FAR, /* but some rate is an ever smaller difference of its terms */
    BALANCE_HOLDS,
} Balance;

static Balance weigh(const Dynamics *dynamics, const Epochs *epochs, const Tally *tally) {
    const Program *program = dynamics->routines->programs[ROUTINE_STATE_TERMS];
    SCRATCH(room, SATURATION_EPOCHS * (size_t)program->step_count);
    SCRATCH(state, dynamics->count);
    SCRATCH(rates, dynamics->count);
    TermHistory terms;
    for (int age = SATURATION_EPOCHS - 1; age >= 0; age--) {
        for (int variable = 0; variable < dynamics->count; variable++) {
            state[variable] =
                epochs->courses[variable].kind == COURSE_GONE ? 0 : epochs->at[age].value[variable];
        }
        terms.times[age] = epochs->at[age].time;
        terms.magnitudes[age] = room + (size_t)age * program->step_count;
        saturation_weigh_terms(dynamics, terms.times[age], state, rates, terms.magnitudes[age]);
    }
    if (saturation_has_begun(dynamics, &terms, tally->exponent)) {
        return BALANCE_SHIFTS;
    }
    Balance balance = BALANCE_HOLDS;
    for (int variable = 0; variable < dynamics->count; variable++) {
        const Course *course = &epochs->courses[variable];
        bool is_population = dynamics_is_population(dynamics, variable);
        double turnover[2]; /* in e-folds over the path's age, if no terms cancelled */
        for (int age = 0; age < 2; age++) {
            turnover[age] = terms.magnitudes[age][program->outputs[variable]] * terms.times[age] /
                            (is_population ? 1 : fabs(epochs->at[age].value[variable]));
        }
        if (course->kind == COURSE_GONE || !(turnover[0] > M_SQRT2 * turnover[1])) {
            continue;
        }
        /* A variable can be still only because it is slow. */
        if (course->kind == COURSE_SETTLING && turnover[0] < 1 &&
            fabs(rates[variable]) > UNSEEN_RATE * terms.magnitudes[0][program->outputs[variable]]) {
            return BALANCE_SHIFTS;
        }
        bool deepens = !course->hastens ||
                       turnover[0] / fabs(course->rate * terms.times[0]) >
                           M_SQRT2 * turnover[1] / fabs(course->earlier_rate * terms.times[1]);
        double pace = larger(fabs(course->rate) * terms.times[0], fabs(course->exponent));
        if (course->kind != COURSE_SETTLING && deepens && pace > POWER_LAW_RATE * turnover[0]) {
            balance = BALANCE_HOLDS_SO_FAR;
        }
    }
    return balance;
}

static bool accept(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    const Asymptote *asymptote = reply->state;
    const Epochs *epochs = &seen->epochs;
    Verdict *verdict = reply->verdict;
    bool any_power = false;
    verdict_clear(verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        const Course *course = &epochs->courses[variable];
        if (course->kind == COURSE_SETTLING) {
            verdict_still(verdict, variable,
                          dynamics_coordinate(dynamics, variable, epochs->at[0].value[variable]));
        } else if (course->kind == COURSE_GROWING) {
            verdict_growing(verdict, variable, course->rate);
        } else if (course->kind == COURSE_FADING) {
            verdict_lost(verdict, variable, course->hastens ? course->rate : 0);
            any_power |= !course->hastens;
        } else if (course->kind == COURSE_GONE && dynamics_has(dynamics, variable)) {
            verdict_lost(verdict, variable, NAN);
        }
    }
    if (asymptote->shown == OUTCOME_UNBOUNDED) {
        return verdict_moving(verdict, OUTCOME_UNBOUNDED);
    }
    if (any_power && !dynamics->routines->is_singular_at_zero &&
        !dynamics->routines->divisor_groups) {
        verdict->eigenvalue_real = verdict->eigenvalue_imag = 0;
    }
    return verdict_at_rest(verdict);
}

/* What the last epoch showed stands, unless the path has since turned back. */
static bool on_stall(const Observations *seen, Reply *reply) {
    const Asymptote *asymptote = reply->state;
    const Epochs *epochs = &seen->epochs;
    for (int variable = 0; asymptote->shown && variable < seen->dynamics->count; variable++) {
        double change =
            log(fabs(segment_end_value(seen->segment, variable))) - epochs->at[0].size[variable];
        CourseKind kind = epochs->courses[variable].kind;
        if ((kind == COURSE_GROWING && change < -CLEAR_DRIFT) ||
            (asymptote->shown != OUTCOME_UNBOUNDED && kind != COURSE_GONE &&
             change > CLEAR_DRIFT)) {
            return false;
        }
    }
    return asymptote->shown && accept(seen, reply);
}

/* By rounding: the steps get nowhere, or have had to allow for it in what grows, or it moves what
 * was still. */
static bool is_held_back(const Observations *seen, const Epochs *epochs) {
    bool is_noisy = false;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        is_noisy |= epochs->courses[variable].is_adrift;
        is_noisy |= epochs->courses[variable].kind == COURSE_GROWING &&
                    epochs_noise(seen->segment, variable) > STEP_JITTER * seen->stepping->tolerance;
    }
    return is_noisy ||
           (seen->segment->implicit && seen->stepping->steps - epochs->steps > STALLED_STEPS);
}

/* Implicit steps that are a tiny part of the path's age, and at the limit of what is allowed for
 * rounding, would only spend the rest of the budget. */
static bool gives_up(const Observations *seen, Reply *reply) {
    const Epochs *epochs = &seen->epochs;
    const Segment *segment = seen->segment;
    if (seen->stepping->steps % STALLED_STEPS >= SEGMENT_STEPS || !segment->implicit ||
        epochs->count < EPOCH_COUNT || seen->stepping->solver->end_time > 0 ||
        seen->stepping->steps - epochs->steps < seen->stepping->solver->max_steps / STALLED_PART) {
        return false;
    }
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    dynamics_terms(dynamics, segment_end_time(segment),
                   segment_point(segment, segment->last, point), rates, magnitudes);
    bool is_noisy = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        is_noisy |= epochs->courses[variable].kind != COURSE_GONE &&
                    !dynamics->changes_sign[variable] &&
                    epochs_noise(segment, variable) >= LARGEST_JITTER &&
                    ROUNDING_SHARE * magnitudes[variable] * segment_end_time(segment) >
                        fabs(point[variable]);
    }
    return is_noisy && verdict_unknown(reply->verdict, OUTCOME_UNDECIDED, REASON_ROUNDING);
}

static bool on_segment(const Observations *seen, Reply *reply) {
    const Asymptote *asymptote = reply->state;
    return (asymptote->shown && is_held_back(seen, &seen->epochs) && on_stall(seen, reply)) ||
           gives_up(seen, reply);
}

static bool on_epoch(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    Asymptote *asymptote = reply->state;
    const Epochs *epochs = &seen->epochs;
    bool was_shown = asymptote->shown;
    asymptote->shown = OUTCOME_PENDING;
    Tally tally;
    if (!take_tally(dynamics, epochs, &tally) || !laws_allow(dynamics, epochs)) {
        return false;
    }
    Balance balance = weigh(dynamics, epochs, &tally);
    if (balance == BALANCE_SHIFTS || !is_stable(seen, &tally) ||
        !fading_ones_stop_at_zero(seen, epochs) ||
        (dynamics->forcing.kind != FORCING_NONE &&
         pulses_lie_ahead(dynamics, epochs->at[0].time))) {
        return false;
    }
    asymptote->shown = tally.grows ? OUTCOME_UNBOUNDED : OUTCOME_EQUILIBRIUM;
    /* Where Newton's method works it gives more, so it has one more epoch. */
    bool awaits_newton = !tally.grows && !was_shown && dynamics->forcing.kind == FORCING_NONE;
    return balance == BALANCE_HOLDS && tally.is_complete && !awaits_newton && accept(seen, reply);
}

const OutcomeTest asymptote_test = {
    "asymptote",
    FOR_UNFORCED | FOR_APERIODIC,
    create,
    begin,
    {[ON_SEGMENT] = on_segment, [ON_EPOCH] = on_epoch, [ON_STALL] = on_stall}};
