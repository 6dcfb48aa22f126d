#include "classify/leap.h"

#include "classify/instance.h"

/* In e-folds. Past this, troughs that deepen ever faster are evidence, and must not be skipped. */
static const double deep_trough = 40;

void leap_begin(Leap *leap) {
    *leap = (Leap){.boldness = 1, .laps_needed = 4};
}

static double longest_move(const Instance *instance, int variable) {
    const Lap *lap = &instance->section.last;
    double move = 0.15 * instance->returns.weight[variable];
    if (instance_is_population(instance, variable)) {
        double depth = log(instance->peak[variable]) - lap->high[variable];
        bool drifts = variable != instance->section.variable && instance->returns.present > 2;
        bool forced = instance->section.variable == SECTION_BY_TIME;
        move = drifts || forced ? larger(move, 0.1 + 0.3 * depth) : move;
    }
    return move * instance->leap.boldness;
}

/* How many laps like the last may be skipped, or 0. */
static double laps_to_skip(const Instance *instance) {
    const Returns *returns = &instance->returns;
    const double *start = returns_point(returns, 1);
    int section = instance->section.variable;
    bool deep =
        section >= 0 && returns->weight[section] > deep_trough * instance_scale(instance, section);
    double laps = INFINITY;
    for (int variable = 0; variable < instance->count; variable++) {
        double now = returns->displacement[variable];
        double before = returns->previous_displacement[variable];
        if (fabs(now) <= returns->noise[variable]) {
            continue;
        }
        if (deep && fabs(now) >= fabs(before)) {
            return 0;
        }
        double change = larger(fabs(now - before), returns->noise[variable] / 3);
        laps = smaller(laps, fabs(start[variable] - returns->previous_start[variable]) / change);
        laps = laps < 1 ? 0 : smaller(laps, longest_move(instance, variable) / fabs(now));
    }
    return laps < INFINITY ? laps : 0;
}

static void count_creeping(Leap *leap, double laps) {
    if (laps >= 3) {
        leap->creeping_laps++;
        return;
    }
    if (leap->creeping_laps >= leap->laps_needed) {
        leap->laps_needed *= 2;
    }
    leap->creeping_laps = 0;
}

/* Beyond the place where the paths only touch the section, they cross it the other way. */
static bool crosses_alike(const Instance *instance, const double *target) {
    const Section *section = &instance->section;
    double *rates = instance->workspace->vectors[0];
    instance_call(instance, ROUTINE_POINT_RATES, section->crossed_at, target, rates);
    return section->direction * rates[section->variable] > 0;
}

void leap_consider(Instance *instance, const Burst *burst) {
    Returns *returns = &instance->returns;
    /* With more than one way to be off the section's curve, a leap's own wake must die down. */
    bool planar = planar_cycle_applies(instance);
    bool ready = returns->has_previous && (planar || returns->count > 3) &&
                 instance->solver->end_time == 0 && !instance->growth.due &&
                 !instance->growth.clean;
    double laps = ready ? laps_to_skip(instance) : 0;
    returns_shift(instance);
    if (ready && !planar) {
        count_creeping(&instance->leap, laps);
    }
    if (planar ? laps < 1.05
               : (laps < 6 || instance->leap.creeping_laps < instance->leap.laps_needed)) {
        return;
    }
    double *target = instance->workspace->vectors[1];
    bool in_values = !planar && instance_conserves_sum(instance, instance->section.crossed_at,
                                                       returns_point(returns, 0));
    for (int variable = 0; in_values && variable < instance->count; variable++) {
        double lap = fabs(returns->displacement[variable]);
        laps = instance_is_population(instance, variable) && returns->decline[variable] == 0
                   ? smaller(laps, 1 + 0.5 / lap)
                   : laps;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        double lap = returns->displacement[variable];
        double move = fabs(lap) > returns->noise[variable] || in_values ? (laps - 1) * lap : 0;
        if (in_values && instance_is_population(instance, variable) &&
            returns->decline[variable] == 0) {
            move = log1p(-(laps - 1) * expm1(-lap));
        }
        target[variable] = returns_point(returns, 0)[variable] + move;
    }
    if (planar && !crosses_alike(instance, target)) {
        instance->leap.boldness /= 4;
        return;
    }
    instance->leap.laps = laps;
    course_detour(instance, burst, DETOUR_LEAP, target, 3 * instance->section.last.steps);
    returns_restart(instance, instance->course.place.time, target);
}

bool leap_confirm(Instance *instance) {
    const Returns *returns = &instance->returns;
    double now = 0;
    double before = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        double weight = returns->weight[variable];
        now = larger(now, fabs(returns->displacement[variable]) / weight);
        before = larger(
            before,
            (fabs(returns->previous_displacement[variable]) + returns->noise[variable]) / weight);
    }
    /* Off the plane, a leap lands a little beside the curve, and the first lap falls back to it. */
    double allowed = planar_cycle_applies(instance) ? 3 * before : larger(3 * before, 0.05);
    double stretch = instance->section.last.duration / returns->previous_lap.duration;
    if (!(now <= allowed && stretch < 1.5 && stretch > 1 / 1.5)) {
        leap_undo(instance);
        return false;
    }
    instance->course.detour = DETOUR_NONE;
    instance->leap.boldness = smaller(1.25 * instance->leap.boldness, 1);

    growth_skip(instance, instance->leap.laps *
                              (returns->previous_lap.duration + instance->section.last.duration) /
                              2);
    instance->leap.saw_drift |= instance->course.tightening < 1;
    watch_interrupt(instance);
    return true;
}

void leap_undo(Instance *instance) {
    instance->leap.boldness /= 4;
    course_resume(instance);
}
