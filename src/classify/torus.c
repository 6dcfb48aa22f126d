#include "classify/torus.h"

#include "classify/instance.h"

#include <string.h>

static const double agreement = 5e-5;

void torus_allocate(Torus *torus, int count, Arena *arena) {
    torus->centre = arena_allocate(arena, count, sizeof(double));
    torus->moments = arena_allocate(arena, 2 * (size_t)count, sizeof(double));
    torus->previous_moments = arena_allocate(arena, 2 * (size_t)count, sizeof(double));
}

void torus_begin(Torus *torus) {
    torus->started = torus->confirmed = torus->has_previous = false;
}

static void open_window(Instance *instance, double time, double length) {
    Torus *torus = &instance->torus;
    torus->start_time = time;
    torus->length = length;
    torus->total_weight = 0;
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
    torus->has_previous = true;
    open_window(instance, time, torus->length * 1.3);
}

/* The trapezoid rule with its end correction, for the product of two coordinates over one step. */
static double product_integral(const Instance *instance, const Burst *burst, int row, int first,
                               int second) {
    double ends[2];
    double slopes[2];
    for (int end = 0; end < 2; end++) {
        double one = lane_value(burst->lane, row - 1 + end, first) - instance->torus.centre[first];
        double other =
            lane_value(burst->lane, row - 1 + end, second) - instance->torus.centre[second];
        ends[end] = one * other;
        slopes[end] = lane_rate(burst->lane, row - 1 + end, first) * other +
                      one * lane_rate(burst->lane, row - 1 + end, second);
    }
    double step = burst_step(burst, row);
    return step / 2 * (ends[0] + ends[1] + step / 6 * (slopes[0] - slopes[1])) /
           (instance->watch.scale[first] * instance->watch.scale[second]);
}

void torus_follow(Instance *instance, const Burst *burst) {
    Torus *torus = &instance->torus;
    for (int row = 1; row <= BURST_STEPS; row++) {
        double step = burst_step(burst, row);
        double share = (burst_time(burst, row) - step / 2 - torus->start_time) / torus->length;
        if (share >= 1) {
            close_window(instance, burst_time(burst, row));
            continue;
        }
        double weight = share * (1 - share);
        weight *= weight;
        weight *= weight;
        torus->total_weight += weight * step;
        for (int variable = 0; variable < instance->count; variable++) {
            int next = (variable + 1) % instance->count;
            if (!takes_part(instance, variable)) {
                continue;
            }
            torus->moments[variable] +=
                weight * product_integral(instance, burst, row, variable, variable);
            if (takes_part(instance, next)) {
                torus->moments[instance->count + variable] +=
                    weight * product_integral(instance, burst, row, variable, next);
            }
        }
    }
}
