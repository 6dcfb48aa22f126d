#include "classify/widening.h"

#include "classify/instance.h"
#include "classify/verdict.h"

enum {
    LAPS_NEEDED = 3
};

/* In e-folds. */
static const double least_growth = 6;
static const double look_ahead = 60;

void widening_begin(Widening *widening) {
    *widening = (Widening){.first_peak = NAN, .last_peak = NAN};
}

/* Whether a population would check itself if it were far larger, with the others at their peaks or
 * all but absent. */
static bool limits_itself(const Instance *instance, int variable) {
    const Lap *lap = &instance->section.last;
    double *const *vectors = instance->workspace->vectors;
    for (int alone = 0; alone < 2; alone++) {
        for (int other = 0; other < instance->count; other++) {
            bool sunk = alone && other != variable && instance_is_population(instance, other);
            vectors[0][other] = instance_has(instance, other) ? lap->high[other] - sunk * 300
                                                              : instance->section.crossing[other];
        }
        instance_call(instance, ROUTINE_POINT_RATES, 0, vectors[0], vectors[1]);
        vectors[0][variable] += look_ahead;
        instance_call(instance, ROUTINE_POINT_RATES, 0, vectors[0], vectors[2]);
        if (!(vectors[2][variable] >= vectors[1][variable] - 1e-9 * fabs(vectors[1][variable]))) {
            return true;
        }
    }
    return false;
}

bool widening_check(Instance *instance) {
    Widening *widening = &instance->widening;
    const Lap *lap = &instance->section.last;
    if (instance->routines->population_count < instance->count || instance->routines->has_time) {
        return false;
    }
    double peak = lap->high[instance->section.variable];
    double gain = instance->returns.count > 2 ? peak - widening->last_peak : NAN;
    widening->laps = gain > 1e-3 && gain >= 0.95 * widening->last_gain ? widening->laps + 1 : 0;
    widening->first_peak = smaller(widening->first_peak, peak);
    widening->last_peak = peak;
    widening->last_gain = gain;
    if (widening->laps < LAPS_NEEDED || peak < widening->first_peak + least_growth) {
        return false;
    }
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_has(instance, variable)) {
            continue;
        }
        if (limits_itself(instance, variable)) {
            return false;
        }
        if (lap->high[variable] < log(instance->peak[variable]) - look_ahead) {
            verdict_lost(instance, variable,
                         instance->returns.displacement[variable] / lap->duration);
        } else {
            verdict_growing(instance, variable, gain / lap->duration);
        }
    }
    return verdict_moving(instance, OUTCOME_UNBOUNDED);
}
