#include "classify/torus.h"

#include "classify/instance.h"

#include <string.h>

enum {
    MISSES_BEFORE_TIGHTENING = 3
};

static const double agreement = 5e-5;

/* In e-folds over a window. */
static const double negligible_stretch = 0.05;

void torus_allocate(Torus *torus, int count, Arena *arena) {
    torus->centre = arena_allocate(arena, count, sizeof(double));
    torus->moments = arena_allocate(arena, 2 * (size_t)count, sizeof(double));
    torus->previous_moments = arena_allocate(arena, 2 * (size_t)count, sizeof(double));
}

void torus_begin(Torus *torus) {
    torus->started = torus->confirmed = torus->has_previous = false;
    torus->misses = 0;
}

static void open_window(Instance *instance, double time, double length) {
    Torus *torus = &instance->torus;
    torus->start_time = time;
    torus->length = length;
    torus->total_weight = torus->stretching = 0;
    memset(torus->moments, 0, 2 * sizeof(double) * instance->count);
}

void torus_start(Instance *instance, double time, const double *point, double length) {
    instance->torus.started = true;
    memcpy(instance->torus.centre, point, instance->count * sizeof(double));
    open_window(instance, time, length);
}

static bool takes_part(const Instance *instance, int variable) {
    return instance_has(instance, variable) && !instance->watch.lost[variable];
}

/* Neighbours keep their distance. On a family of tori they part in proportion to time, so that the
 * time of an e-fold grows with it. Only a second forcing frequency lets them close in. */
static bool is_neutral(const Instance *instance, double exponent) {
    const Torus *torus = &instance->torus;
    double previous = torus->previous_exponent;
    double slowing = (1 / exponent - 1 / previous) / torus->length;
    return instance->forcing.kind == FORCING_QUASIPERIODIC ||
           larger(fabs(exponent), fabs(previous)) * torus->length <= negligible_stretch ||
           (exponent > 0 && previous > 0 && slowing >= 0.5 && slowing <= 1.2);
}

static void close_window(Instance *instance, double time) {
    Torus *torus = &instance->torus;
    int count = instance->count;
    double largest = 0;
    for (int index = 0; index < 2 * count; index++) {
        torus->moments[index] /= torus->total_weight;
        largest = index < count ? larger(largest, torus->moments[index]) : largest;
    }
    torus->confirmed = torus->has_previous && largest > 0;
    for (int index = 0; index < 2 * count; index++) {
        torus->confirmed &=
            fabs(torus->moments[index] - torus->previous_moments[index]) <= agreement * largest;
        torus->previous_moments[index] = torus->moments[index];
    }
    /* In a conservative model the steps' own damping is a drift, so the later windows get less. A
     * tangent that swings widely shows a slow slide past a resonance, which needs only time. */
    double exponent = torus->stretching / torus->total_weight;
    double stretch = exponent * torus->length;
    torus->misses +=
        torus->has_previous && !torus->confirmed && stretch > -negligible_stretch && stretch < 1;
    torus->confirmed = torus->confirmed && is_neutral(instance, exponent);
    torus->has_previous = true;
    torus->previous_exponent = exponent;
    if (torus->misses == MISSES_BEFORE_TIGHTENING && course_tighten(instance, 100)) {
        torus->misses = 0;
        open_window(instance, time, torus->length);
        return;
    }
    open_window(instance, time, torus->length * 1.3);
}

/* Each coordinate's scaled offset from the centre, then its rate; zero for those left out. */
static void read_row(const Instance *instance, const Burst *burst, int row, double *offsets) {
    double *rates = offsets + instance->count;
    for (int variable = 0; variable < instance->count; variable++) {
        offsets[variable] = rates[variable] = 0;
        if (takes_part(instance, variable)) {
            double held = lane_value(burst->lane, row, variable);
            double scale = instance->watch.scale[variable];
            bool per_capita = !burst->holds_point && instance_is_population(instance, variable);
            offsets[variable] = (burst_coordinate(burst, instance, variable, held) -
                                 instance->torus.centre[variable]) /
                                scale;
            rates[variable] = lane_rate(burst->lane, row, variable) / (per_capita ? held : scale);
        }
    }
}

static double tangent_squared(const Instance *instance, const Burst *burst, int row) {
    return watch_tangent_squared(instance, burst,
                                 lane_row(burst->lane, row, ROW_STATE + instance->count));
}

/* The trapezoid rule with its end correction, for the product of two offsets over one step. */
static double product_integral(const double *before, const double *after, int count, double step,
                               int first, int second) {
    double slope_before =
        before[count + first] * before[second] + before[first] * before[count + second];
    double slope_after =
        after[count + first] * after[second] + after[first] * after[count + second];
    return step / 2 *
           (before[first] * before[second] + after[first] * after[second] +
            step / 6 * (slope_before - slope_after));
}

void torus_follow(Instance *instance, const Burst *burst) {
    Torus *torus = &instance->torus;
    int count = instance->count;
    double *const *rows = instance->workspace->vectors;
    read_row(instance, burst, 0, rows[0]);
    double squared = tangent_squared(instance, burst, 0);
    for (int row = 1; row <= BURST_STEPS; row++) {
        const double *before = rows[1 - row % 2];
        double *after = rows[row % 2];
        double step = burst_step(burst, row);
        double share = (burst_time(burst, row) - step / 2 - torus->start_time) / torus->length;
        read_row(instance, burst, row, after);
        double squared_before = squared;
        squared = tangent_squared(instance, burst, row);
        if (share >= 1) {
            close_window(instance, burst_time(burst, row));
            continue;
        }
        double weight = share * (1 - share);
        weight *= weight;
        weight *= weight;
        torus->total_weight += weight * step;
        torus->stretching += weight / 2 * log(squared / squared_before);
        for (int variable = 0; variable < count; variable++) {
            int next = variable + 1 < count ? variable + 1 : 0;
            torus->moments[variable] +=
                weight * product_integral(before, after, count, step, variable, variable);
            torus->moments[count + variable] +=
                weight * product_integral(before, after, count, step, variable, next);
        }
    }
}
