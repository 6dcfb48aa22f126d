#include "classify/periodic/orbit.h"

#include "classify/equilibrium/rest.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/jumps.h"
#include "thresholds/periodic.h"

#include <float.h>
#include <math.h>

bool orbit_vanishes(const Orbit *orbit, const Dynamics *dynamics, int variable, double correction) {
    double start = orbit->start[variable];
    double size = larger(orbit->extent.high[variable], -orbit->extent.low[variable]);
    double peak = dynamics->peak[variable];
    return !dynamics_is_population(dynamics, variable) &&
           (size <= SMALLEST_NUMBER ||
            (dynamics->changes_sign[variable] && size <= ROUNDING_SHARE * peak) ||
            (size <= NEAR_POINT * peak &&
             fabs(start + correction) <= VANISHING_ORBIT * fabs(start)));
}

static double fall_of(const Orbit *orbit, const Observations *seen, int variable) {
    return orbit->start[variable] - seen->section.crossing[variable];
}

static double noise_of(const Orbit *orbit, const Observations *seen, int variable) {
    return CLEAR_OF_NOISE * returns_noise(&seen->returns, seen->segment, &orbit->extent, variable);
}

bool orbit_loss_is_doubtful(const Orbit *orbit, const Observations *seen, double distance) {
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        if (orbit->decline[variable] < 0 &&
            fabs(fall_of(orbit, seen, variable)) <=
                noise_of(orbit, seen, variable) +
                    CLEAR_OF_NOISE * distance * seen->returns.weight[variable]) {
            return true;
        }
    }
    return false;
}

/* The growth rate of a variable that is lost, 0 for another, and NaN if it was wrongly taken so. */
static double loss_rate(const Orbit *orbit, const Observations *seen, int variable,
                        double correction) {
    double duration = orbit->extent.duration;
    if (orbit->decline[variable] < 0) {
        double fall = fall_of(orbit, seen, variable);
        double share = -fall / duration / orbit->decline[variable];
        /* One that has come back is only in its next trough, if it ends lower than it began. */
        if (orbit->extent.high[variable] >
            dynamics_log_peak(seen->dynamics, variable) - UNFELT_DEPTH) {
            return NAN;
        }
        /* Exactly on its threshold, it falls for as long as it is there to be felt. */
        if (fabs(fall) <= noise_of(orbit, seen, variable)) {
            return -DBL_MIN;
        }
        return share >= 0.5 && share <= 2 ? -fall / duration : NAN;
    }
    if (dynamics_has(seen->dynamics, variable) && variable != seen->section.variable &&
        orbit_vanishes(orbit, seen->dynamics, variable, correction)) {
        double rate =
            log(fabs(seen->section.crossing[variable] / orbit->start[variable])) / duration;
        return isfinite(rate) ? smaller(rate, -DBL_MIN) : -DBL_MIN;
    }
    return 0;
}

static double widest_range(const Orbit *orbit, const Dynamics *dynamics, const double *correction) {
    double widest = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has(dynamics, variable) && !(orbit->decline[variable] < 0) &&
            !orbit_vanishes(orbit, dynamics, variable, correction[variable])) {
            widest = larger(widest, interval_range(&orbit->extent, variable) /
                                        dynamics_scale(dynamics, variable));
        }
    }
    return widest;
}

bool orbit_has_size(const Orbit *orbit, const Observations *seen, const double *correction) {
    if (seen->section.variable < 0) {
        return true;
    }
    const Dynamics *dynamics = seen->dynamics;
    double range = 0;
    double doubt = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double move = correction ? correction[variable] : 0;
        if (dynamics_has(dynamics, variable) && !(orbit->decline[variable] < 0) &&
            !orbit_vanishes(orbit, dynamics, variable, move)) {
            double scale = dynamics_scale(dynamics, variable);
            range = larger(range, interval_range(&orbit->extent, variable) / scale);
            doubt =
                larger(doubt, (noise_of(orbit, seen, variable) + fabs(move) / NEAR_RETURN) / scale);
        }
    }
    return range > doubt;
}

bool orbit_may_be_point(const Orbit *orbit, const Observations *seen, const double *correction) {
    const Dynamics *dynamics = seen->dynamics;
    if (!dynamics->routines->jumps || seen->section.variable != SECTION_BY_TIME) {
        return false;
    }
    double widest = widest_range(orbit, dynamics, correction);
    for (int variable = 0; widest > NO_RANGE && variable < dynamics->count; variable++) {
        if (widest < UNRESOLVED_RANGE * fabs(correction[variable]) /
                         dynamics_scale(dynamics, variable) &&
            !orbit_vanishes(orbit, dynamics, variable, correction[variable])) {
            return true;
        }
    }
    return false;
}

bool orbit_accept(const Orbit *orbit, const Observations *seen, const double *correction,
                  double radius, Verdict *verdict) {
    const Dynamics *dynamics = seen->dynamics;
    bool by_time = seen->section.variable == SECTION_BY_TIME;
    bool still = by_time;
    double leading_rate = log(radius) / orbit->extent.duration;
    SCRATCH(rates, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        rates[variable] = loss_rate(orbit, seen, variable, correction[variable]);
        if (isnan(rates[variable])) {
            return false;
        }
        still &= rates[variable] < 0 || interval_range(&orbit->extent, variable) <=
                                            STILL_ORBIT * dynamics_scale(dynamics, variable);
        if (orbit->decline[variable] < 0) {
            leading_rate = larger(leading_rate, rates[variable]);
        }
    }
    if (still && rest_under_forcing(verdict, seen->section.crossed_at, orbit->start, rates,
                                    smaller(leading_rate, 0))) {
        return true;
    }
    verdict_clear(verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (rates[variable] < 0) {
            verdict_lost(verdict, variable, rates[variable]);
        } else if (dynamics_has(dynamics, variable)) {
            verdict_on_interval(verdict, variable, &orbit->extent);
        }
    }
    if (by_time && dynamics->routines->jumps &&
        widest_range(orbit, dynamics, correction) <= NO_RANGE) {
        verdict->eigenvalue_real = smaller(leading_rate, 0);
        verdict->eigenvalue_imag = 0;
        return verdict_at_rest(verdict);
    }
    dynamics_copy(dynamics, verdict->orbit_point, seen->section.crossing);
    verdict->orbit_time = seen->section.crossed_at;
    verdict->period = by_time ? dynamics->forcing.period * orbit->closes_after
                              : orbit->extent.duration * orbit->closes_after / orbit->lag;
    verdict->margin = radius < 1 - NEUTRAL_MULTIPLIER ? leading_rate : 0;
    return verdict_moving(verdict, OUTCOME_CYCLE);
}
