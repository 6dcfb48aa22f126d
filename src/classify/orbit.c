#include "classify/orbit.h"

#include "classify/instance.h"
#include "classify/verdict.h"

#include <float.h>

/* In e-folds below its peak. A sunk population that rises past this has come back, and if it ends
 * the orbit lower than it began, that is only its next trough. */
static const double unfelt_depth = 20;

bool orbit_vanishes(const Instance *instance, int variable, double correction) {
    const Shooting *shooting = &instance->shooting;
    double start = shooting->start[variable];
    double size = larger(shooting->orbit.high[variable], -shooting->orbit.low[variable]);
    double peak = instance->peak[variable];
    return !instance_is_population(instance, variable) &&
           (size <= 1e-290 || (instance->changes_sign[variable] && size <= 1e-13 * peak) ||
            (size <= 1e-3 * peak && fabs(start + correction) <= 0.01 * fabs(start)));
}

static double fall_of(const Instance *instance, int variable) {
    return instance->shooting.start[variable] - instance->section.crossing[variable];
}

bool orbit_loss_is_doubtful(const Instance *instance, const Burst *burst, double distance) {
    const Shooting *shooting = &instance->shooting;
    for (int variable = 0; variable < instance->count; variable++) {
        if (shooting->decline[variable] < 0 &&
            fabs(fall_of(instance, variable)) <=
                10 * returns_noise(instance, burst, &shooting->orbit, variable) +
                    10 * distance * instance->returns.weight[variable]) {
            return true;
        }
    }
    return false;
}

/* Fills in the growth rate of each variable that is lost, and 0 for the others. */
static bool find_losses(const Instance *instance, const Burst *burst, const double *correction,
                        double *rates) {
    const Shooting *shooting = &instance->shooting;
    const double *end = instance->section.crossing;
    double duration = shooting->orbit.duration;
    for (int variable = 0; variable < instance->count; variable++) {
        rates[variable] = 0;
        if (shooting->decline[variable] < 0) {
            /* Exactly on its threshold, it falls for as long as it is there to be felt. */
            double fall = fall_of(instance, variable);
            bool neutral =
                fabs(fall) <= 10 * returns_noise(instance, burst, &shooting->orbit, variable);
            double share = -fall / duration / shooting->decline[variable];
            rates[variable] = neutral ? -DBL_MIN : -fall / duration;
            bool came_back =
                shooting->orbit.high[variable] > log(instance->peak[variable]) - unfelt_depth;
            if (came_back || (!neutral && !(share >= 0.5 && share <= 2))) {
                return false;
            }
        }
    }
    for (int row = 0; row < shooting->free_count; row++) {
        int variable = shooting->free[row];
        if (orbit_vanishes(instance, variable, correction[variable])) {
            double rate = log(fabs(end[variable] / shooting->start[variable])) / duration;
            rates[variable] = isfinite(rate) ? smaller(rate, -DBL_MIN) : -DBL_MIN;
        }
    }
    return true;
}

bool orbit_accept(Instance *instance, const Burst *burst, const double *correction, double radius) {
    const Shooting *shooting = &instance->shooting;
    const Lap *orbit = &shooting->orbit;
    double *rates = instance->workspace->vectors[6];
    if (!find_losses(instance, burst, correction, rates)) {
        return false;
    }
    bool still = instance->section.variable == SECTION_BY_TIME;
    double leading_rate = log(radius) / orbit->duration;
    for (int variable = 0; variable < instance->count; variable++) {
        double range = orbit->high[variable] - orbit->low[variable];
        still &= rates[variable] < 0 || range <= 1e-2 * instance_scale(instance, variable);
        if (shooting->decline[variable] < 0) {
            leading_rate = larger(leading_rate, rates[variable]);
        }
    }
    if (still && equilibrium_check_forced(instance, instance->section.crossed_at, shooting->start,
                                          rates, smaller(leading_rate, 0))) {
        return true;
    }
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (rates[variable] < 0) {
            verdict_lost(instance, variable, rates[variable]);
        } else if (instance_has(instance, variable)) {
            verdict_bounded(instance, variable, orbit->low[variable], orbit->high[variable],
                            orbit->integral[variable] / orbit->duration);
        }
    }
    instance->result.period = instance->section.variable == SECTION_BY_TIME
                                  ? instance->forcing.period * shooting->closes_after
                                  : orbit->duration * shooting->closes_after / shooting->lag;
    return verdict_moving(instance, OUTCOME_CYCLE);
}
