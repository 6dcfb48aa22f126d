/* One RK4 step of one instance, outside the lanes, for the checks that need a few of their own. */
#ifndef ECOSWEEP_POOL_PLAIN_STEP_H
#define ECOSWEEP_POOL_PLAIN_STEP_H

#include "classify/instance.h"

/* From `start` and its rates, for a routine that gives one rate for each of `size` numbers. Uses
 * the workspace's first vector, and leaves the last stage's rates in its second. */
static inline void plain_step(const Instance *instance, Routine routine, int size, double time,
                              double step, const double *start, const double *rates, double *end) {
    double *point = instance->workspace->vectors[0];
    double *slope = instance->workspace->vectors[1];
    for (int index = 0; index < size; index++) {
        end[index] = slope[index] = rates[index];
    }
    for (int stage = 0; stage < 3; stage++) {
        double reach = stage == 2 ? step : step / 2;
        for (int index = 0; index < size; index++) {
            point[index] = start[index] + reach * slope[index];
        }
        instance_call(instance, routine, time + reach, point, slope);
        for (int index = 0; index < size; index++) {
            end[index] += stage == 2 ? slope[index] : 2 * slope[index];
        }
    }
    for (int index = 0; index < size; index++) {
        end[index] = start[index] + step / 6 * end[index];
    }
}

#endif
