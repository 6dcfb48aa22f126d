#include "classify/fading.h"

#include "classify/instance.h"
#include "classify/verdict.h"

#include <string.h>

void fading_allocate(Fading *fading, int count, Arena *arena) {
    fading->point = arena_allocate(arena, count, sizeof(double));
}

void fading_begin(Fading *fading) {
    fading->time = 0;
}

/* The change in ln|variable| since the earlier check; NaN if it changed sign. */
static double change_of(const Instance *instance, int variable) {
    double now = instance->workspace->point[variable];
    double before = instance->fading.point[variable];
    return instance_is_population(instance, variable) || now == before ? now - before
                                                                       : log(now / before);
}

/* Describes each variable as at rest, falling at a steady rate, or falling like a power of t. Any
 * limit above zero would end a power law, so one is followed until its rate is lost in rounding. */
static bool all_rest_or_fade(Instance *instance, double time, bool *any_power) {
    const double *point = instance->workspace->point;
    double *rates = instance->workspace->vectors[0];
    double *magnitudes = instance->workspace->vectors[1];
    instance_rates_with_magnitudes(instance, time, point, rates, magnitudes);
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_has(instance, variable)) {
            continue;
        }
        double size = instance_is_population(instance, variable) ? 1 : point[variable];
        double change = change_of(instance, variable);
        double mean_rate = change / (time - instance->fading.time);
        bool as_power = -mean_rate <= 1e-11 * fabs(magnitudes[variable] / size);
        bool faint = instance_is_population(instance, variable) &&
                     point[variable] < log(instance->peak[variable]) - 20;
        if (fabs(change) <= 1e-6 && !faint) {
            verdict_bounded(instance, variable, point[variable], point[variable], 0);
        } else if (change < -0.05 &&
                   (as_power || fabs(rates[variable] / size / mean_rate - 1) < 0.01)) {
            verdict_lost(instance, variable, as_power ? 0 : rates[variable] / size);
            *any_power |= as_power;
        } else {
            return false;
        }
    }
    return true;
}

/* Carries steady declines on by a hundred e-folds: a floor or a change of balance would show. */
static bool declines_go_on(const Instance *instance, double time) {
    const Result *result = &instance->result;
    double *point = instance->workspace->vectors[0];
    double *rates = instance->workspace->vectors[1];
    double fastest = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        bool plain =
            !instance_is_population(instance, variable) && instance_has(instance, variable);
        fastest = plain ? larger(fastest, -result->growth_rate[variable]) : fastest;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        double fall =
            instance_has(instance, variable) ? 100 * result->growth_rate[variable] / fastest : 0;
        double now = instance->workspace->point[variable];
        point[variable] = instance_is_population(instance, variable) ? now + fall : now * exp(fall);
    }
    double *magnitudes = instance->workspace->vectors[2];
    instance_rates_with_magnitudes(instance, time, point, rates, magnitudes);
    for (int variable = 0; variable < instance->count; variable++) {
        double size = instance_is_population(instance, variable) ? 1 : point[variable];
        double expected = result->growth_rate[variable] * size;
        double allowed =
            result->survives[variable] ? 1e-5 * magnitudes[variable] : 0.05 * fabs(expected);
        if (instance_has(instance, variable) && !(fabs(rates[variable] - expected) <= allowed)) {
            return false;
        }
    }
    return fastest > 0;
}

static bool plain_variable_is_below(const Instance *instance, double share) {
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_is_population(instance, variable) &&
            fabs(instance->workspace->point[variable]) < share * instance->peak[variable]) {
            return true;
        }
    }
    return false;
}

bool fading_check(Instance *instance, const Burst *burst, double time) {
    Fading *fading = &instance->fading;
    const RestPoint *rest = &instance->workspace->rest;
    bool regular = rest->found && !rest->singular && !plain_variable_is_below(instance, 1e-30);
    if (time < 1.5 * fading->time ||
        !(burst->implicit || (!regular && plain_variable_is_below(instance, 1e-6)))) {
        return false;
    }
    bool any_power = false;
    bool fades = fading->time > 0 && all_rest_or_fade(instance, time, &any_power) &&
                 (any_power || (!regular && declines_go_on(instance, time)));
    fading->time = time;
    memcpy(fading->point, instance->workspace->point, instance->count * sizeof(double));
    if (fades && any_power && !instance->routines->has_delicate_terms) {
        instance->result.eigenvalue_real = instance->result.eigenvalue_imag = 0;
    }
    return fades && verdict_at_rest(instance);
}
