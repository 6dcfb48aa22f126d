#include "pool/series_check.h"

#include "pool/plain_step.h"

#include <float.h>
#include <string.h>

typedef struct {
    double gap;
    double residual;
} Comparison;

/* `start` has room for the step after the variables. The gap is NaN if the series has no value, as
 * at a root of zero. */
static Comparison compare(const Flight *flight, bool of_points, double time, double step,
                          double *start, const double *end) {
    const Instance *instance = &flight->instance;
    double *series = instance->workspace->vectors[0];
    start[instance->count] = step;
    instance_call(instance, of_points ? ROUTINE_POINT_SERIES : ROUTINE_STATE_SERIES, time, start,
                  series);
    Comparison comparison = {0, 0};
    for (int variable = 0; variable < instance->count; variable++) {
        double size = larger(fabs(start[variable]), fabs(end[variable]));
        double rounding = 2 * DBL_EPSILON * size;
        if (!instance_is_population(instance, variable)) {
            size += larger(flight->floor[variable], flight->rounding_floor[variable]);
        } else if (!instance_has(instance, variable)) {
            continue;
        } else if (of_points) {
            size = 1 + LOGARITHM_ERROR_SHARE * size;
        }
        double miss = fabs(end[variable] - start[variable] - series[variable]);
        if (!isfinite(miss)) {
            return (Comparison){NAN, NAN};
        }
        /* A large logarithm rounds by more than any tolerance. */
        comparison.gap = larger(comparison.gap, (miss - of_points * rounding) / size);
        comparison.residual =
            larger(fabs(series[instance->count + variable]) / size, comparison.residual);
    }
    return comparison;
}

static void keep(Flight *flight, Comparison comparison) {
    Result *result = &flight->instance.result;
    if (!isnan(comparison.gap)) {
        flight->latest_gap = comparison.gap;
        result->hpm_gap = larger(result->hpm_gap, comparison.gap);
        result->hpm_residual = larger(result->hpm_residual, comparison.residual);
    }
}

bool series_check_burst(Flight *flight, const Burst *burst) {
    const Instance *instance = &flight->instance;
    double *start = instance->workspace->vectors[2];
    double *end = instance->workspace->vectors[3];
    int row = BURST_STEPS;
    while (row > 0 && burst_step(burst, row) == 0) {
        row--;
    }
    if (row == 0) {
        return true;
    }
    if (burst->stride > 1) {
        for (int variable = 0; variable < instance->count; variable++) {
            start[variable] = lane_value(burst->lane, row, variable);
        }
        series_check_ahead(flight, burst_time(burst, row), start);
        return true;
    }
    /* A controlled step follows a population's trend, as the series of its logarithm does. */
    bool of_points =
        burst->holds_point || (instance->solver->step == 0 && instance->routines->population_count);
    for (int variable = 0; variable < instance->count; variable++) {
        start[variable] = lane_value(burst->lane, row - 1, variable);
        end[variable] = lane_value(burst->lane, row, variable);
        if (of_points) {
            start[variable] = burst_coordinate(burst, instance, variable, start[variable]);
            end[variable] = burst_coordinate(burst, instance, variable, end[variable]);
        }
    }
    double step = burst_step(burst, row);
    Comparison comparison =
        compare(flight, of_points, burst_time(burst, row - 1), step, start, end);
    double excess = comparison.gap / larger(*lane_at(burst->lane, LANE_TOLERANCE), 1e-14);
    if (instance->solver->step > 0 || !(excess > 1)) {
        keep(flight, comparison);
        excess = excess > 1e-4 ? excess : 1e-4;
    }
    /* Once the series has had to step in, it sets the ceiling until that no longer binds. */
    if (instance->solver->step == 0 && (excess > 1 || flight->series_ceiling < INFINITY)) {
        bool binds = excess > 1 || step > flight->series_ceiling / 3;
        double ceiling = step * larger(0.8 * pow(excess, -0.2), 0.1);
        flight->series_ceiling = binds ? smaller(ceiling, 1.3 * flight->series_ceiling) : INFINITY;
    }
    return instance->solver->step > 0 || excess <= 1;
}

void series_check_ahead(Flight *flight, double time, const double *state) {
    const Instance *instance = &flight->instance;
    double *const *vectors = instance->workspace->vectors;
    double step = instance->solver->step;
    double *start = memmove(vectors[2], state, instance->count * sizeof(double));
    instance_call(instance, ROUTINE_STATE_RATES, time, start, vectors[4]);
    plain_step(instance, ROUTINE_STATE_RATES, instance->count, time, step, start, vectors[4],
               vectors[3]);
    keep(flight, compare(flight, false, time, step, start, vectors[3]));
}
