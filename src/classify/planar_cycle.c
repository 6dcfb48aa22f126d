#include "classify/planar_cycle.h"

#include "classify/instance.h"
#include "classify/spectrum.h"
#include "classify/spiral.h"
#include "classify/verdict.h"

#include <string.h>

void planar_cycle_begin(PlanarCycle *planar) {
    planar->next_nudge_lap = 0;
    planar->last_pull = NAN;
}

bool planar_cycle_applies(const Instance *instance) {
    return instance->returns.present == 2 && instance->section.variable >= 0;
}

static int free_variable(const Instance *instance) {
    int variable = 0;
    while (variable == instance->section.variable || !instance_has(instance, variable)) {
        variable++;
    }
    return variable;
}

/* Describes the lap that lies this share of the way from the last to the previous one. */
static void describe_lap(Instance *instance, double share) {
    const Lap *lap = &instance->section.last;
    const Lap *other = share == 0 ? lap : &instance->returns.previous_lap;
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable)) {
            double mean = lap->integral[variable] / lap->duration;
            verdict_bounded(
                instance, variable,
                lap->low[variable] + share * (other->low[variable] - lap->low[variable]),
                lap->high[variable] + share * (other->high[variable] - lap->high[variable]),
                mean + share * (other->integral[variable] / other->duration - mean));
        }
    }
    instance->result.period = lap->duration + share * (other->duration - lap->duration);
}

/* How far a lap's start may be from an attracting cycle, given its displacement and that of a lap
 * `apart` from it. Infinite unless the two show attraction beyond their noise. */
static double distance_to_cycle(double displacement, double other, double apart, double noise) {
    double pull = (other - displacement) / -apart - noise / fabs(apart);
    return pull > 0 ? (fabs(displacement) + noise / 4) / smaller(pull, 1) : INFINITY;
}

static void start_nudge(Instance *instance, const Burst *burst, int variable) {
    const Returns *returns = &instance->returns;
    const Lap *lap = &instance->section.last;
    PlanarCycle *planar = &instance->planar;
    double *start = instance->workspace->vectors[1];
    memcpy(start, returns_point(returns, 1), instance->count * sizeof(double));
    /* Inward, since the edge of the basin may lie just outside. */
    double range = lap->high[variable] - lap->low[variable];
    double size = larger(smaller(returns_precision(instance, lap, variable), 0.02 * range),
                         10 * returns->noise[variable]);
    if (size > 0.1 * range) {
        return;
    }
    double middle = (lap->low[variable] + lap->high[variable]) / 2;
    planar->nudge = copysign(size, middle - start[variable]);
    planar->nudged_start = start[variable] += planar->nudge;
    planar->far_out = false;
    describe_lap(instance, 0);
    course_detour(instance, burst, DETOUR_NUDGE, start, 3 * lap->steps);
}

static double pull_of_secant(const Returns *returns, int variable) {
    return (returns->displacement[variable] - returns->previous_displacement[variable]) /
           (returns->previous_start[variable] - returns_point(returns, 1)[variable]);
}

/* By what share the pull may change over a unit of distance. Near a fold of cycles that is large,
 * and the secant finds a cycle also where there is only its ghost. Three laps measure it; with two,
 * only a pull near 1 rules a fold out. */
static double bend_of_returns(const Instance *instance, int variable, double range) {
    const PlanarCycle *planar = &instance->planar;
    double pull = pull_of_secant(&instance->returns, variable);
    if (isnan(planar->last_pull)) {
        return (1 + 30 * fabs(1 - pull)) / range;
    }
    double span = returns_point(&instance->returns, 1)[variable] - planar->older_start;
    return larger(0.2 / range, 3 * fabs((pull - planar->last_pull) / (pull * span)));
}

/* The cycle is where the secant through two laps' displacements meets zero. Under a strong pull its
 * figures are extrapolated, which leaves an error of the second order. */
static bool laps_converge(Instance *instance, int variable, double distance) {
    const Returns *returns = &instance->returns;
    const Lap *lap = &instance->section.last;
    double displacement = returns->displacement[variable];
    double apart = fabs(returns->previous_start[variable] - returns_point(returns, 1)[variable]);
    double share = displacement / (displacement - returns->previous_displacement[variable]);
    double size = returns_size(instance, lap, variable);
    double range = smaller(lap->high[variable] - lap->low[variable], size);
    double order = fabs(displacement) > 0.3 * distance
                       ? smaller((apart + distance) * bend_of_returns(instance, variable, range), 1)
                       : 1;
    /* Returns also converge on a loop through a saddle, but there the laps keep lengthening. */
    double slip = fabs(returns->previous_lap.duration / lap->duration - 1);
    if (!(distance * order <= returns_precision(instance, lap, variable) &&
          distance <= 0.01 * size && distance <= 0.1 * range && slip <= 0.02 &&
          slip * distance / apart * larger(order, 10 * slip) <= 2e-4)) {
        return false;
    }
    describe_lap(instance, share);
    return true;
}

bool planar_cycle_check(Instance *instance, const Burst *burst) {
    const Returns *returns = &instance->returns;
    int variable = free_variable(instance);
    double displacement = returns->displacement[variable];
    double noise = returns->noise[variable];
    double distance = INFINITY;
    double slip = 0;
    if (returns->has_previous) {
        double apart = returns->previous_start[variable] - returns_point(returns, 1)[variable];
        slip = fabs(returns->previous_lap.duration / instance->section.last.duration - 1);
        /* The lap before may have been taken at a looser tolerance. */
        double either =
            larger(noise, returns_noise(instance, burst, &returns->previous_lap, variable));
        distance = distance_to_cycle(displacement, returns->previous_displacement[variable], apart,
                                     either);
    }
    if (distance < INFINITY && laps_converge(instance, variable, distance)) {
        return verdict_moving(instance, OUTCOME_CYCLE);
    }
    instance->planar.last_pull = returns->has_previous ? pull_of_secant(returns, variable) : NAN;
    instance->planar.older_start = returns->previous_start[variable];
    if (fabs(displacement) <= 3 * noise && slip <= 2e-4 &&
        returns->laps >= instance->planar.next_nudge_lap) {
        start_nudge(instance, burst, variable);
    }
    return false;
}

/* A lap so small that its period is the linear one would close round a weak focus too. */
static bool try_far_out(Instance *instance, const Burst *burst, int variable) {
    const Lap *lap = &instance->section.last;
    PlanarCycle *planar = &instance->planar;
    double range = lap->high[variable] - lap->low[variable];
    Eigenvalue focus;
    if (instance->routines->has_kinks || !spiral_find_focus(instance, &focus) ||
        fabs(lap->duration * focus.imaginary / (2 * M_PI) - 1) >
            1e-7 + 100 * instance->returns.noise[variable] / range) {
        return false;
    }
    double *start = instance->workspace->vectors[1];
    memcpy(start, returns_point(&instance->returns, 1), instance->count * sizeof(double));
    double size = instance_is_population(instance, variable)
                      ? 0.05
                      : larger(100 * range, 0.01 * fabs(start[variable]));
    planar->nudge = copysign(size, -planar->nudge);
    planar->nudged_start = start[variable] += planar->nudge;
    planar->far_out = true;
    course_detour(instance, burst, DETOUR_NUDGE, start, 30 * lap->steps);
    return true;
}

static bool after_far_lap(Instance *instance, const Burst *burst, int variable) {
    const PlanarCycle *planar = &instance->planar;
    double outward =
        (instance->section.crossing[variable] - planar->nudged_start) * copysign(1, planar->nudge);
    if (fabs(outward) <= returns_noise(instance, burst, &instance->section.last, variable)) {
        return verdict_moving(instance, OUTCOME_CYCLE);
    }
    Eigenvalue focus;
    if (outward < 0 && spiral_find_focus(instance, &focus) && focus.real <= 0) {
        return spectrum_accept(instance, focus);
    }
    planar_cycle_give_up(instance);
    return false;
}

bool planar_cycle_after_nudge(Instance *instance, const Burst *burst) {
    const Returns *returns = &instance->returns;
    const Lap *lap = &instance->section.last;
    PlanarCycle *planar = &instance->planar;
    int variable = free_variable(instance);
    if (planar->far_out) {
        return after_far_lap(instance, burst, variable);
    }
    double displacement = returns->displacement[variable];
    double nudged = instance->section.crossing[variable] - planar->nudged_start;
    double noise = returns->noise[variable];
    double distance = distance_to_cycle(displacement, nudged, planar->nudge, noise);
    bool same_period = fabs(lap->duration / instance->result.period - 1) <= 0.02;
    if (same_period && distance <= returns_precision(instance, lap, variable)) {
        return verdict_moving(instance, OUTCOME_CYCLE);
    }
    if (course_tighten(instance, 100)) {
        course_resume(instance);
        return false;
    }
    /* As exact as steps can be, and still the laps close and neighbours keep their distance. */
    if (same_period && !instance->leap.saw_drift && fabs(displacement) <= noise &&
        (nudged - displacement) * copysign(1, planar->nudge) <= noise) {
        return !try_far_out(instance, burst, variable) && verdict_moving(instance, OUTCOME_CYCLE);
    }
    planar_cycle_give_up(instance);
    return false;
}

void planar_cycle_give_up(Instance *instance) {
    instance->planar.next_nudge_lap = 2 * instance->returns.laps + 2;
    course_resume(instance);
}
