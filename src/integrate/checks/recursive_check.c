#include "integrate/checks/recursive_check.h"

#include "numeric/rk4.h"
#include "thresholds/common.h"
#include "thresholds/stepping.h"

#include <math.h>
#include <string.h>

/* U, V and the true state, with their rates, at one time. */
typedef struct {
    double time;
    double gap;
    double *values;
    double *rates;
} Snapshot;

static void give_rates(const void *dynamics, double time, const double *values, double *rates) {
    dynamics_call(dynamics, ROUTINE_RECURSIVE, time, values, rates);
}

/* A variable that may pass through zero is measured against its start as well. */
static double size_of(const Integrator *integrator, const Snapshot *snapshot, int variable) {
    double size = fabs(snapshot->values[2 * integrator->dynamics.count + variable]);
    if (dynamics_is_population(&integrator->dynamics, variable)) {
        return size;
    }
    double start = fabs(integrator->state[variable]);
    return larger(size, start > 0 ? start / 100 : integrator->floor[variable]);
}

/* Returns the step's estimated error, as a share of the true state. */
static double take_step(const Integrator *integrator, const Snapshot *from, double step,
                        Snapshot *to) {
    const Dynamics *dynamics = &integrator->dynamics;
    int count = dynamics->count;
    SCRATCH(last_stage, 3 * count);
    to->time = from->time + step;
    to->gap = 0;
    rk4_step((Rk4System){give_rates, dynamics, 3 * count}, from->time, step, from->values,
             from->rates, to->values, last_stage);
    give_rates(dynamics, to->time, to->values, to->rates);
    double error = 0;
    for (int variable = 0; variable < count; variable++) {
        int truth = 2 * count + variable;
        double miss = to->values[variable] - to->values[count + variable] - to->values[truth];
        double size = size_of(integrator, to, variable);
        if (size != 0) {
            to->gap = isnan(miss) ? INFINITY : larger(to->gap, fabs(miss) / size);
            error = larger(error, fabs(last_stage[truth] - to->rates[truth]) / size);
        }
    }
    return to->gap < INFINITY ? error * step / 6 : INFINITY;
}

static double residual_at(const Integrator *integrator, const Snapshot *snapshot) {
    int count = integrator->dynamics.count;
    SCRATCH(approximation, count);
    SCRATCH(rates, count);
    for (int variable = 0; variable < count; variable++) {
        approximation[variable] = snapshot->values[variable] - snapshot->values[count + variable];
    }
    dynamics_call(&integrator->dynamics, ROUTINE_STATE_RATES, snapshot->time, approximation, rates);
    double residual = 0;
    for (int variable = 0; variable < count; variable++) {
        double slope = snapshot->rates[variable] - snapshot->rates[count + variable];
        double size = size_of(integrator, snapshot, variable);
        if (size != 0) {
            residual = larger(residual, snapshot->time * fabs(slope - rates[variable]) / size);
        }
    }
    return residual;
}

/* The gap grows like a power of time: the square, until two times give a better one. */
static double time_of_horizon(const Snapshot *before, const Snapshot *after) {
    double power = 2;
    if (before->gap > 0 && after->gap > before->gap) {
        power = log(after->gap / before->gap) / log(after->time / before->time);
    }
    return after->time *
           (power == 2 ? sqrt(HORIZON_GAP / after->gap) : pow(HORIZON_GAP / after->gap, 1 / power));
}

/* Aims each step a little past the predicted horizon, and interpolates once one lands near it. */
static double find_horizon(const Integrator *integrator, Snapshot from, Snapshot to, double error) {
    double longest = integrator->time_scale / 4;
    for (int tried = 0; tried < HORIZON_STEPS; tried++) {
        double step = to.time - from.time;
        if (!(error <= HORIZON_STEP_ERROR)) {
            longest = step = step / 3;
        } else if (to.gap >= HORIZON_GAP) {
            double horizon = time_of_horizon(&from, &to);
            if (to.gap < 1.6 * HORIZON_GAP || step < 0.1 * to.time) {
                return horizon;
            }
            step = smaller(1.05 * horizon - from.time, 0.9 * step);
        } else if (to.gap < ROUNDING_SHARE && tried > 8) {
            return NAN;
        } else {
            step = smaller(to.gap > 0 ? 1.08 * time_of_horizon(&from, &to) - to.time : longest,
                           longest);
            longest *= error < HORIZON_STEP_ERROR / 10 ? 1.5 : 1;
            Snapshot spare = from;
            from = to;
            to = spare;
        }
        error = take_step(integrator, &from, step, &to);
    }
    return NAN;
}

void recursive_check(Integrator *integrator) {
    const Dynamics *dynamics = &integrator->dynamics;
    size_t count = dynamics->count;
    SCRATCH(start_values, 3 * count);
    SCRATCH(start_rates, 3 * count);
    SCRATCH(first_values, 3 * count);
    SCRATCH(first_rates, 3 * count);
    dynamics_copy(dynamics, start_values, integrator->state);
    memset(start_values + count, 0, count * sizeof(double));
    dynamics_copy(dynamics, start_values + 2 * count, integrator->state);
    give_rates(dynamics, 0, start_values, start_rates);
    if (longest(start_rates, 3 * dynamics->count) < INFINITY) {
        Snapshot start = {0, 0, start_values, start_rates};
        Snapshot first = {0, 0, first_values, first_rates};
        double error = take_step(integrator, &start, integrator->first_step, &first);
        integrator->recursive.residual = residual_at(integrator, &first);
        integrator->recursive.horizon = find_horizon(integrator, start, first, error);
    }
}
