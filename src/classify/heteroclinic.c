#include "classify/heteroclinic.h"

#include "classify/instance.h"
#include "classify/verdict.h"

#include <string.h>

enum {
    RATIOS_NEEDED = 2,
    RECORDS_NEEDED = 3,
    LAPS_IN_A_ROUND = 3, /* at most, for every species to have had its turn */
};

/* In e-folds: troughs this deep are spent beside saddles, and no cycle has ones this far down. */
static const double least_depth = 30;
static const double certain_depth = 1e6;

void heteroclinic_allocate(Heteroclinic *heteroclinic, int count, Arena *arena) {
    lap_allocate(&heteroclinic->previous, count, arena);
    heteroclinic->last_seen = arena_allocate(arena, count, sizeof(int));
}

void heteroclinic_begin(Instance *instance) {
    Heteroclinic *heteroclinic = &instance->heteroclinic;
    *heteroclinic =
        (Heteroclinic){.previous = heteroclinic->previous, .last_seen = heteroclinic->last_seen};
    memset(heteroclinic->last_seen, 0, instance->count * sizeof(int));
}

static double lap_length(const Returns *returns, int age, int lag) {
    return returns_time(returns, age * lag) - returns_time(returns, (age + 1) * lag);
}

static bool laps_diverge(const Returns *returns, int lag) {
    if (returns->count <= (RATIOS_NEEDED + 2) * lag) {
        return false;
    }
    double later_ratio = 0;
    for (int age = 0; age < RATIOS_NEEDED; age++) {
        double gain = lap_length(returns, age, lag) - lap_length(returns, age + 1, lag);
        double earlier = lap_length(returns, age + 1, lag) - lap_length(returns, age + 2, lag);
        double ratio = gain / earlier;
        if (!(earlier > 1e-4 * lap_length(returns, age, lag) && ratio >= 1 - 1e-5) ||
            (age && fabs(ratio - later_ratio) > 0.02 * (later_ratio - 1) + 1e-5)) {
            return false;
        }
        later_ratio = ratio;
    }
    return true;
}

/* Growing peaks belong to unbounded growth. And a variable that is no population may have a floor,
 * such as a trickle of immigrants, that would end the deepening. */
static bool keeps_its_shape(const Instance *instance) {
    const Lap *lap = &instance->section.last;
    const Lap *previous = &instance->heteroclinic.previous;
    for (int variable = 0; variable < instance->count; variable++) {
        bool changed = false;
        if (instance_is_population(instance, variable)) {
            changed = lap->high[variable] > previous->high[variable] + 0.02;
        } else {
            changed = lap->low[variable] > 0 && lap->low[variable] < previous->low[variable] / 3 &&
                      lap->high[variable] > previous->high[variable] / 2;
        }
        if (changed && instance_has(instance, variable)) {
            return false;
        }
    }
    return true;
}

static bool is_near_peak(const Instance *instance, int variable) {
    return instance->section.last.high[variable] > log(instance->peak[variable]) - least_depth;
}

static bool accept(Instance *instance) {
    const Lap *lap = &instance->section.last;
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_has(instance, variable)) {
            continue;
        }
        bool is_population = instance_is_population(instance, variable);
        if (is_population && instance->returns.laps - instance->heteroclinic.last_seen[variable] >=
                                 LAPS_IN_A_ROUND) {
            verdict_lost(instance, variable,
                         instance->returns.displacement[variable] / lap->duration);
            continue;
        }
        bool dips = is_population && lap->high[variable] - lap->low[variable] > least_depth / 3;
        verdict_bounded(instance, variable, dips ? -INFINITY : lap->low[variable],
                        is_near_peak(instance, variable) || !is_population
                            ? lap->high[variable]
                            : log(instance->peak[variable]),
                        NAN);
    }
    return verdict_moving(instance, OUTCOME_HETEROCLINIC);
}

static double deepest_trough(const Instance *instance) {
    const Lap *lap = &instance->section.last;
    double depth = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        bool comes_back = instance_is_population(instance, variable) &&
                          instance_has(instance, variable) &&
                          lap->high[variable] - lap->low[variable] > least_depth &&
                          is_near_peak(instance, variable);
        depth = comes_back ? larger(depth, lap->high[variable] - lap->low[variable]) : depth;
    }
    return depth;
}

bool heteroclinic_check(Instance *instance) {
    Heteroclinic *heteroclinic = &instance->heteroclinic;
    const Returns *returns = &instance->returns;
    double depth = instance->section.variable < 0 ? 0 : deepest_trough(instance);
    bool steady = depth > 0 && heteroclinic->previous.duration > 0 && keeps_its_shape(instance);
    heteroclinic->steady_peaks = steady ? heteroclinic->steady_peaks + 1 : 0;
    heteroclinic->previous.duration = 0;
    if (depth == 0) {
        return false;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (is_near_peak(instance, variable)) {
            heteroclinic->last_seen[variable] = returns->laps;
        }
    }
    lap_clear(&heteroclinic->previous, instance->count);
    lap_extend(&heteroclinic->previous, &instance->section.last, instance->count);
    if (depth > 1.5 * heteroclinic->record_depth) {
        heteroclinic->record_depth = depth;
        heteroclinic->records++;
    }
    /* In a network of saddles the order of turns may never repeat, but the records go on. */
    bool endless = heteroclinic->records >= RECORDS_NEEDED && depth > certain_depth &&
                   instance->growth.last_time < returns_time(returns, 1);
    bool diverges = (heteroclinic->steady_peaks >= 2 && laps_diverge(returns, 1)) ||
                    (instance->growth.last_time < returns_time(returns, 0) / 10 &&
                     heteroclinic->records >= RECORDS_NEEDED && returns->present > 3 &&
                     (laps_diverge(returns, 2) || laps_diverge(returns, 3)));
    return (endless || diverges) && accept(instance);
}

/* The depth of the last trough in which a population turned round, or NaN if it has not. */
static double last_trough(const Instance *instance, int variable) {
    const double *turns = instance->section.swings[variable].turns;
    double low = turns[1] < turns[0] ? turns[1] : turns[0];
    double depth = log(instance->peak[variable]) - low;
    return instance_is_population(instance, variable) && depth > least_depth ? depth : NAN;
}

bool heteroclinic_check_stalled(Instance *instance) {
    const Place *place = &instance->course.place;
    double record = 0;
    double present = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_has(instance, variable)) {
            continue;
        }
        double trough = last_trough(instance, variable);
        double depth = log(instance->peak[variable]) - place->point[variable];
        if (isnan(trough)) {
            return false;
        }
        record = depth < least_depth ? larger(record, trough) : record;
        present = larger(present, depth);
    }
    if (!(record > certain_depth && present > 1.5 * record &&
          instance->growth.last_time < place->time / 10)) {
        return false;
    }
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable)) {
            verdict_bounded(instance, variable, -INFINITY, log(instance->peak[variable]), NAN);
        }
    }
    return verdict_moving(instance, OUTCOME_HETEROCLINIC);
}
