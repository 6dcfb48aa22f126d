/* One classical RK4 step of one system, for the checks that need a few steps outside the lanes. */
#ifndef ECOSWEEP_NUMERIC_RK4_H
#define ECOSWEEP_NUMERIC_RK4_H

#include "base/scratch.h"

typedef struct {
    void (*rates)(const void *context, double time, const double *state, double *rates);
    const void *context;
    int size;
} Rk4System;

/* From `start` and its rates. `slope` is left holding the rates of the last stage. */
static inline void rk4_step(Rk4System system, double time, double step, const double *start,
                            const double *rates, double *end, double *slope) {
    SCRATCH(point, system.size);
    for (int index = 0; index < system.size; index++) {
        end[index] = slope[index] = rates[index];
    }
    for (int stage = 0; stage < 3; stage++) {
        double reach = stage == 2 ? step : step / 2;
        for (int index = 0; index < system.size; index++) {
            point[index] = start[index] + reach * slope[index];
        }
        system.rates(system.context, time + reach, point, slope);
        for (int index = 0; index < system.size; index++) {
            end[index] += stage == 2 ? slope[index] : 2 * slope[index];
        }
    }
    for (int index = 0; index < system.size; index++) {
        end[index] = start[index] + step / 6 * end[index];
    }
}

#endif
