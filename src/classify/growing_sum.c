/* Shows that a running sum, such as a catch, grows without limit beside any attractor.
 *
 * No rate depends on such a sum, so it is set aside while the other tests judge the rest. It is
 * unbounded if it has moved one way since then, and still moves on the attractor that they find.
 *
 * It is fooled by a sum whose rate first takes the other sign on that attractor, and averages zero.
 */
#include "classify/growing_sum.h"

#include "thresholds/common.h"
#include "thresholds/unbounded.h"

#include <math.h>

/* Whether it has gained the same way, by similar amounts, over the last few returns. */
static bool keeps_gaining(const Observations *seen, int variable) {
    const Returns *returns = &seen->returns;
    const Interval *last = &seen->section.last;
    double latest = returns_point(returns, 0)[variable] - returns_point(returns, 1)[variable];
    for (int age = 1; age < SUMMED_RETURNS; age++) {
        double gain =
            returns_point(returns, age)[variable] - returns_point(returns, age + 1)[variable];
        if (!(gain * latest > 0)) {
            return false;
        }
    }
    return fabs(latest) > MEAN_WAVER * interval_range(last, variable) &&
           fabs(latest) > 2 * returns->noise[variable];
}

static bool grows_in_step_with_time(const Observations *seen, int variable) {
    const Course *course = &seen->epochs.courses[variable];
    return course->kind == COURSE_GROWING && fabs(course->exponent - 1) < STEADY_GROWTH;
}

static bool set_aside(const Observations *seen, Reply *reply,
                      bool (*grows)(const Observations *, int)) {
    const Dynamics *dynamics = seen->dynamics;
    if (!dynamics->routines->sum_count || dynamics->needs_its_sums || seen->stepping->on_trial ||
        seen->stepping->solver->step > 0) {
        return false;
    }
    bool *is_marked = (bool *)reply->room;
    for (int variable = 0; variable < dynamics->count; variable++) {
        is_marked[variable] = dynamics->routines->is_sum[variable] &&
                              dynamics_has(dynamics, variable) && grows(seen, variable);
        if (is_marked[variable]) {
            reply->request = (Request){MOVE_ASIDE, .set_aside = is_marked};
        }
    }
    return false;
}

static bool on_return(const Observations *seen, Reply *reply) {
    return seen->returns.count > SUMMED_RETURNS && set_aside(seen, reply, keeps_gaining);
}

static bool on_epoch(const Observations *seen, Reply *reply) {
    /* A fall into 0/0 is soon too deep to be judged twice, should the sum be brought back. */
    return !seen->dynamics->routines->divisor_groups &&
           set_aside(seen, reply, grows_in_step_with_time);
}

/* Where the others rest, or else the end of the segment with the lost ones at zero. */
static void take_limit(const Observations *seen, const Verdict *verdict, double *point) {
    const Dynamics *dynamics = seen->dynamics;
    segment_point(seen->segment, seen->segment->last, point);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has(dynamics, variable) &&
            (verdict_is_at_rest(verdict) || !verdict->survives[variable])) {
            point[variable] = dynamics_coordinate(dynamics, variable, verdict->mean[variable]);
        }
    }
}

bool growing_sum_complete(const Observations *seen, Occasion occasion, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    Verdict *verdict = reply->verdict;
    if (verdict->outcome >= OUTCOME_UNDECIDED) {
        return true;
    }
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    take_limit(seen, verdict, point);
    dynamics_terms(dynamics, segment_end_time(seen->segment), point, rates, magnitudes);
    bool grows = verdict->outcome == OUTCOME_UNBOUNDED;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics->is_set_aside[variable]) {
            continue;
        }
        if (fabs(rates[variable]) > UNSEEN_SUM * magnitudes[variable] &&
            (!dynamics->has_turned[variable] || verdict_is_at_rest(verdict))) {
            verdict_growing(verdict, variable, 0);
            grows = true;
        } else {
            verdict_growing(verdict, variable, NAN);
        }
    }
    if (grows) {
        return verdict_moving(verdict, OUTCOME_UNBOUNDED);
    }
    verdict_clear(verdict);
    reply->request = (Request){.move = occasion < ON_SLOW_TIME ? MOVE_ASIDE : MOVE_NONE};
    return false;
}

/* Its rate depends on nothing, as a clock's does. */
static bool has_fixed_rate(const Dynamics *dynamics, int variable) {
    const Routines *routines = dynamics->routines;
    bool is_fixed = dynamics->is_set_aside[variable] && !routines->has_time;
    for (int slope = 0; is_fixed && slope < routines->slope_count; slope++) {
        is_fixed = routines->slope_places[slope] / dynamics->count != variable;
    }
    return is_fixed;
}

/* Such a sum is unbounded whatever the others do, so they get only a part of the budget. */
static bool on_segment(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    if (!dynamics->has_set_aside ||
        seen->stepping->steps < seen->stepping->solver->max_steps / SUMMED_PART) {
        return false;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (has_fixed_rate(dynamics, variable)) {
            verdict_clear(reply->verdict);
            return verdict_moving(reply->verdict, OUTCOME_UNBOUNDED);
        }
    }
    return false;
}

const OutcomeTest growing_sum_test = {
    "growing_sum", FOR_UNFORCED | FOR_PERIODIC,
    .hooks = {[ON_SEGMENT] = on_segment, [ON_EPOCH] = on_epoch, [ON_RETURN] = on_return}};
