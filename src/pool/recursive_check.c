#include "pool/recursive_check.h"

#include "pool/plain_step.h"

#include <string.h>

enum {
    TRY_LIMIT = 400
};

static const double horizon_gap = 0.01;

/* The error that a step may add: far below the gap that is looked for. */
static const double step_error = 1e-4;

/* U, V and the true state, with their rates, at one time. */
typedef struct {
    double time;
    double gap;
    double *values;
    double *rates;
} Stages;

/* A variable that may pass through zero is measured against its start as well. */
static double size_of(const Flight *flight, const Stages *stages, int variable) {
    const Instance *instance = &flight->instance;
    double size = fabs(stages->values[2 * instance->count + variable]);
    if (instance_is_population(instance, variable)) {
        return size;
    }
    double start = fabs(flight->state[variable]);
    return start > 0 ? larger(size, start / 100) : larger(size, flight->floor[variable]);
}

/* Returns the step's estimated error, as a share of the true state. */
static double take_step(const Flight *flight, const Stages *from, double step, Stages *to) {
    const Instance *instance = &flight->instance;
    const double *last_stage = instance->workspace->vectors[1];
    int count = instance->count;
    to->time = from->time + step;
    to->gap = 0;
    plain_step(instance, ROUTINE_RECURSIVE, 3 * count, from->time, step, from->values, from->rates,
               to->values);
    instance_call(instance, ROUTINE_RECURSIVE, to->time, to->values, to->rates);
    double error = 0;
    for (int variable = 0; variable < count; variable++) {
        int truth = 2 * count + variable;
        double miss = to->values[variable] - to->values[count + variable] - to->values[truth];
        double size = size_of(flight, to, variable);
        if (size != 0) {
            to->gap = isnan(miss) ? INFINITY : larger(to->gap, fabs(miss) / size);
            error = larger(error, fabs(last_stage[truth] - to->rates[truth]) / size);
        }
    }
    return to->gap < INFINITY ? error * step / 6 : INFINITY;
}

static double residual_at(const Flight *flight, const Stages *stages) {
    const Instance *instance = &flight->instance;
    double *approximation = instance->workspace->vectors[0];
    double *rates = instance->workspace->vectors[1];
    int count = instance->count;
    for (int variable = 0; variable < count; variable++) {
        approximation[variable] = stages->values[variable] - stages->values[count + variable];
    }
    instance_call(instance, ROUTINE_STATE_RATES, stages->time, approximation, rates);
    double residual = 0;
    for (int variable = 0; variable < count; variable++) {
        double slope = stages->rates[variable] - stages->rates[count + variable];
        double size = size_of(flight, stages, variable);
        if (size != 0) {
            residual = larger(residual, stages->time * fabs(slope - rates[variable]) / size);
        }
    }
    return residual;
}

/* The gap grows like a power of time: the square, until two times give a better one. */
static double time_of_horizon(const Stages *before, const Stages *after) {
    double power = 2;
    if (before->gap > 0 && after->gap > before->gap) {
        power = log(after->gap / before->gap) / log(after->time / before->time);
    }
    return after->time *
           (power == 2 ? sqrt(horizon_gap / after->gap) : pow(horizon_gap / after->gap, 1 / power));
}

static double find_horizon(const Flight *flight, Stages from, Stages to, double error,
                           double longest) {
    for (int tried = 0; tried < TRY_LIMIT; tried++) {
        double step = to.time - from.time;
        if (!(error <= step_error)) {
            longest = step = step / 3;
        } else if (to.gap >= horizon_gap) {
            double horizon = time_of_horizon(&from, &to);
            if (to.gap < 1.6 * horizon_gap || step < 0.1 * to.time) {
                return horizon;
            }
            step = smaller(1.05 * horizon - from.time, 0.9 * step);
        } else if (to.gap < 1e-13 && tried > 8) {
            return NAN;
        } else {
            step = to.gap > 0 ? 1.08 * time_of_horizon(&from, &to) - to.time : longest;
            step = smaller(step, longest);
            longest *= error < step_error / 10 ? 1.5 : 1;
            Stages spare = from;
            from = to;
            to = spare;
        }
        error = take_step(flight, &from, step, &to);
    }
    return NAN;
}

void recursive_check(Flight *flight, double unit) {
    Instance *instance = &flight->instance;
    double *const *vectors = instance->workspace->vectors;
    size_t size = instance->count * sizeof(double);
    Stages start = {0, 0, vectors[2], vectors[3]};
    Stages first = {0, 0, vectors[4], vectors[5]};
    memcpy(start.values, flight->state, size);
    memset(start.values + instance->count, 0, size);
    memcpy(start.values + 2 * (size_t)instance->count, flight->state, size);
    instance_call(instance, ROUTINE_RECURSIVE, 0, start.values, start.rates);
    for (int index = 0; index < 3 * instance->count; index++) {
        if (!isfinite(start.rates[index])) {
            return;
        }
    }
    double error = take_step(flight, &start, flight->first_step, &first);
    instance->result.recursive_residual = residual_at(flight, &first);
    instance->result.recursive_horizon = find_horizon(flight, start, first, error, 0.25 * unit);
}
