#include "classify/verdict.h"

#include "classify/instance.h"

void verdict_allocate(Result *result, int count, Arena *arena) {
    result->survives = arena_allocate(arena, count, sizeof(uint8_t));
    double **lists[] = {&result->state, &result->minimum, &result->maximum, &result->mean,
                        &result->growth_rate};
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++) {
        *lists[list] = arena_allocate(arena, count, sizeof(double));
    }
}

void verdict_begin(Instance *instance) {
    Result *result = &instance->result;
    result->outcome = OUTCOME_PENDING;
    result->reason = REASON_NONE;
    result->stiff = 0;
    result->steps = 0;
    result->hpm_gap = result->hpm_residual = NAN;
    result->recursive_residual = result->recursive_horizon = NAN;
    for (int variable = 0; variable < instance->count; variable++) {
        result->growth_rate[variable] = NAN;
    }
}

void verdict_lost(Instance *instance, int variable, double growth_rate) {
    Result *result = &instance->result;
    result->survives[variable] = 0;
    result->minimum[variable] = result->maximum[variable] = result->mean[variable] = 0;
    result->growth_rate[variable] = fabs(growth_rate) < 1e-290 ? 0 : growth_rate;
}

void verdict_growing(Instance *instance, int variable, double growth_rate) {
    Result *result = &instance->result;
    result->survives[variable] = 1;
    result->minimum[variable] = result->maximum[variable] = result->mean[variable] = NAN;
    result->growth_rate[variable] = growth_rate;
}

void verdict_clear(Instance *instance) {
    Result *result = &instance->result;
    result->eigenvalue_real = result->eigenvalue_imag = result->period = result->lyapunov = NAN;
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable)) {
            verdict_growing(instance, variable, NAN);
        } else {
            verdict_lost(instance, variable, result->growth_rate[variable]);
        }
    }
}

void verdict_bounded(Instance *instance, int variable, double first, double second, double mean) {
    Result *result = &instance->result;
    double one = instance_value(instance, variable, first);
    double other = second == first ? one : instance_value(instance, variable, second);
    result->survives[variable] = 1;
    result->minimum[variable] = smaller(one, other);
    result->maximum[variable] = larger(one, other);
    result->mean[variable] = second == first ? one : mean;
    result->growth_rate[variable] = 0;
}

bool verdict_at_rest(Instance *instance) {
    Result *result = &instance->result;
    bool anyone = false;
    for (int variable = 0; variable < instance->count; variable++) {
        result->state[variable] = result->mean[variable];
        anyone |= result->survives[variable];
    }
    bool extinct = !anyone && instance->routines->population_count;
    return verdict_moving(instance, extinct ? OUTCOME_EXTINCT : OUTCOME_EQUILIBRIUM);
}

bool verdict_moving(Instance *instance, Outcome outcome) {
    instance->result.outcome = outcome;
    return true;
}

bool verdict_unknown(Instance *instance, Outcome outcome, Reason reason) {
    verdict_clear(instance);
    instance->result.reason = reason;
    return verdict_moving(instance, outcome);
}
