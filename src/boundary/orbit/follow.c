#include "boundary/orbit/follow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALGEBRAIC_STEPS = 400,
    SHOOTING_STEPS = 80,
    MOST_RETRACTIONS = 3,
    LEAST_LAPS = 12, /* in which a cycle can be followed to its end */
};

/* Within these distances a result is the same attractor, to the accuracy of its stored ranges. */
static const double same_rest_distance = 1e-4;
static const double same_cycle_distance = 3e-3;

/* A step to a cycle that repels this much may have leapt a fold, which then looks like a branch. */
static const double hasty_margin = 1;

bool follow_may_work(const LongRun *run) {
    return run->outcome == OUTCOME_EQUILIBRIUM || run->outcome == OUTCOME_CYCLE ||
           (run->outcome == OUTCOME_EXTINCT && !isnan(run->eigenvalue));
}

bool follow_is_too_long(const LongRun *run, double budget) {
    return run->outcome == OUTCOME_CYCLE && LEAST_LAPS * run->period > budget;
}

bool follow_begin(Continuation *continuation, const double *position, bool attracts) {
    Equation *equation = continuation->equation;
    Orbit *orbit = continuation->now;
    memcpy(orbit->position, position, ((size_t)equation->size + 2) * sizeof(double));
    return !equation->facts.is_aperiodic && orbit_settle(equation, orbit, attracts) &&
           !orbit->margin.is_switch && fabs(orbit->margin.value) > orbit->margin.noise;
}

static bool is_same(const Equation *equation, const Orbit *orbit, const LongRun *like,
                    const LongRun *other) {
    LongRun *run = orbit_long_run(equation, orbit, like);
    /* Beside a doubling, a result may go round its cycle twice. */
    double laps = round(long_run_period_ratio(run, other));
    run->period *= run->period < other->period ? laps : 1 / laps;
    double distance = long_run_distance(run, other);
    free(run);
    return distance < (long_run_is_at_rest(other) ? same_rest_distance : same_cycle_distance);
}

/* Keeps in `saddle` the best sight so far of a saddle ahead. */
static void watch_for_saddle(Continuation *continuation, const Orbit *start, Ending *saddle) {
    if (continuation->equation->type == ORBIT_CYCLE) {
        Ending sight = ending_in_sight(continuation, start, true);
        *saddle = sight.kind == KIND_GLOBAL ? sight : *saddle;
        ending_release(&sight);
    }
}

/* Unknown if the latest step is in doubt, and should be taken back. */
static Ending name_crossing(Continuation *continuation, const Orbit *start, bool is_retry) {
    Crossing crossing = continuation_locate(continuation);
    if (!crossing.is_closed || !(crossing.is_tight || is_retry)) {
        return (Ending){0};
    }
    Ending ending = ending_at_crossing(continuation, start, &crossing);
    bool is_hasty = ending.kind == KIND_BRANCH &&
                    continuation->equation->type != ORBIT_EQUILIBRIUM &&
                    continuation->now->margin.value >= hasty_margin;
    return is_hasty ? (Ending){0} : ending;
}

static Ending take_steps(Continuation *continuation, const Orbit *start, double to,
                         Ending *saddle) {
    const Equation *equation = continuation->equation;
    double direction = to > orbit_place(equation, start) ? 1 : -1;
    *(direction > 0 ? &continuation->highest : &continuation->lowest) = to;
    int most = orbit_is_algebraic(equation) ? ALGEBRAIC_STEPS : SHOOTING_STEPS;
    int retractions = 0;
    for (int step = 0; direction * (to - orbit_place(equation, continuation->now)) > 0; step++) {
        if (equation->laps_left <= 0) {
            return (Ending){ENDING_ROUGH, KIND_OTHER, orbit_place(equation, continuation->now),
                            .period = NAN};
        }
        if (step == most || !continuation_step(continuation)) {
            return ending_in_sight(continuation, start, true);
        }
        if (orbit_is_unstable(continuation->now) || continuation_has_turned(continuation)) {
            Ending ending = name_crossing(continuation, start, retractions > 0);
            if (ending.evidence != ENDING_UNKNOWN) {
                return ending;
            }
            continuation_retract(continuation);
            if (++retractions > MOST_RETRACTIONS) {
                return ending_in_sight(continuation, start, true);
            }
            continue;
        }
        Ending ending = ending_in_sight(continuation, start, false);
        if (ending.evidence != ENDING_NONE) {
            return ending;
        }
        watch_for_saddle(continuation, start, saddle);
    }
    return (Ending){.evidence = ENDING_NONE, .place = to};
}

/* Steps until the branch ends, or passes `to`. Beside a saddle the multipliers lose their digits,
 * so what seems to happen there gives way to the limit that was seen from further off. */
static Ending walk(Continuation *continuation, const Orbit *start, double to) {
    Ending saddle = {0};
    Ending ending = take_steps(continuation, start, to, &saddle);
    if (saddle.kind == KIND_GLOBAL && ending.kind != KIND_GLOBAL &&
        ending.evidence != ENDING_NONE &&
        fabs(ending.place - saddle.place) <= saddle.width + ending.width &&
        (ending_is_located(&saddle) || !ending_is_located(&ending))) {
        ending_release(&ending);
        return saddle;
    }
    return ending;
}

static bool meets_other(Continuation *continuation, const Course *course) {
    const Equation *equation = continuation->equation;
    if (!long_run_same_region(course->run, course->other)) {
        return false;
    }
    if (orbit_place(equation, continuation->now) == course->to) {
        return is_same(equation, continuation->now, course->run, course->other);
    }
    return continuation_visit(continuation, course->to) &&
           is_same(equation, continuation->trial, course->run, course->other);
}

static Ending follow(Continuation *continuation, const Course *course, bool *is_other) {
    Equation *equation = continuation->equation;
    double direction = course->to > course->from ? 1 : -1;
    continuation_balance(continuation);
    continuation_aim(continuation, direction);
    Orbit *start = orbit_create(equation);
    orbit_copy(equation, start, continuation->now);
    orbit_copy(equation, continuation->last, start);
    Ending ending = walk(continuation, start, course->to);
    bool gets_there =
        ending.evidence == ENDING_NONE || direction * (ending.place - course->to) > ending.width;
    *is_other = gets_there && meets_other(continuation, course);
    if (ending.evidence == ENDING_NONE && (!*is_other || equation->modes)) {
        /* The last step was cut to size, and may have been tiny. */
        continuation->step = fmax(continuation->step, 1e-2);
        ending = walk(continuation, start, course->limit);
        /* A switch that falls on a point of the grid leaves no sign in that point's margin. */
        *is_other &= ending.kind != KIND_SWITCH || fabs(ending.place - course->to) > ending.width;
        if (*is_other) {
            ending_release(&ending);
        }
    }
    return ending;
}

Ending follow_attractor(Flow *flow, const Transect *transect, const Course *course,
                        bool *is_other) {
    *is_other = false;
    Ending ending = {.evidence = ENDING_UNKNOWN, .place = course->from};
    if (!follow_may_work(course->run) || follow_is_too_long(course->run, course->budget)) {
        return ending;
    }
    double position[course->run->size + 2];
    Equation *equation =
        equation_create(flow, transect, course->from, course->run, course->other, position);
    Continuation continuation = continuation_create(equation);
    if (course->run->outcome == OUTCOME_CYCLE) {
        equation->laps_left = course->budget / course->run->period;
    }
    if (follow_begin(&continuation, position, true) && !orbit_is_unstable(continuation.now)) {
        ending = follow(&continuation, course, is_other);
    }
    equation_destroy(equation);
    return ending;
}

double follow_multiplier(Flow *flow, const Transect *transect, double place, const LongRun *run,
                         const LongRun *other) {
    double position[run->size + 2];
    Equation *equation = equation_create(flow, transect, place, run, other, position);
    Orbit *orbit = orbit_create(equation);
    memcpy(orbit->position, position, sizeof position);
    const Margin *margin = &orbit->margin;
    bool is_real =
        orbit_assess(equation, orbit) && !margin->is_invasion && margin->leading.imaginary == 0;
    double multiplier = is_real ? margin->leading.real : NAN;
    equation_destroy(equation);
    return multiplier;
}
