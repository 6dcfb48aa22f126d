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

/* Describes each variable as at rest, falling at a steady rate, or falling like a power of t. */
static bool all_rest_or_fade(Instance *instance, double time) {
    const Fading *fading = &instance->fading;
    const double *point = instance->workspace->point;
    double *rates = instance->workspace->vectors[0];
    double *magnitudes = instance->workspace->vectors[1];
    bool any_power = false;
    instance_rates_with_magnitudes(instance, time, point, rates, magnitudes);
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_has(instance, variable)) {
            continue;
        }
        double change = (point[variable] - fading->point[variable]) / instance_scale(instance, variable);
        double mean_rate = change / (time - fading->time);
        bool as_power = -mean_rate <= 1e-11 * magnitudes[variable];
        if (fabs(change) <= 1e-6) {
            verdict_bounded(instance, variable, point[variable], point[variable], 0);
        } else if (instance_is_population(instance, variable) && change < -0.05 &&
                   (as_power || fabs(rates[variable] / mean_rate - 1) < 0.01)) {
            verdict_lost(instance, variable, as_power ? 0 : mean_rate);
            any_power |= as_power;
        } else {
            return false;
        }
    }
    return any_power;
}

bool fading_check(Instance *instance, double time) {
    Fading *fading = &instance->fading;
    if (time < 2 * fading->time) {
        return false;
    }
    bool fades = fading->time > 0 && all_rest_or_fade(instance, time);
    fading->time = time;
    memcpy(fading->point, instance->workspace->point, instance->count * sizeof(double));
    return fades && verdict_at_rest(instance);
}
