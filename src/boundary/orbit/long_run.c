#include "boundary/orbit/long_run.h"

#include "base/memory.h"

#include <math.h>

size_t long_run_bytes(int size) {
    return sizeof(LongRun) + (size_t)size * sizeof(LongRunVariable);
}

bool long_run_ignores(const Model *model, int variable) {
    return (model->is_total && model->is_total[variable]) ||
           (model->phase_periods && model->phase_periods[variable] != NODE_NONE);
}

LongRun *long_run_create(const Sweep *sweep, const Result *result) {
    int size = sweep->model->variable_count;
    LongRun *run = memory_allocate(1, long_run_bytes(size));
    run->size = size;
    run->outcome = (Outcome)result->outcome;
    run->decision_time = result->decision_time;
    run->time = sweep->solver.end_time > 0 ? sweep->solver.end_time : result->decision_time;
    run->period = result->period;
    run->eigenvalue = result->eigenvalue_real;
    for (int i = 0; i < size; i++) {
        run->variables[i] = (LongRunVariable){
            .state = result->state[i],
            .minimum = result->minimum[i],
            .maximum = result->maximum[i],
            .mean = result->mean[i],
            .growth_rate = result->growth_rate ? result->growth_rate[i] : NAN,
            .survives = result->survives[i],
        };
        if (long_run_ignores(sweep->model, i)) {
            double state = isfinite(result->state[i]) ? result->state[i] : 0;
            run->variables[i] = (LongRunVariable){state, .survives = result->survives[i]};
        }
    }
    return run;
}

LongRun *long_run_copy(const LongRun *run) {
    return memory_copy(run, 1, long_run_bytes(run->size));
}

bool long_run_is_answer(const LongRun *run) {
    return run->outcome != OUTCOME_PENDING && run->outcome != OUTCOME_UNDECIDED &&
           run->outcome != OUTCOME_FAILED;
}

bool long_run_is_at_rest(const LongRun *run) {
    return run->outcome == OUTCOME_EQUILIBRIUM || run->outcome == OUTCOME_EXTINCT;
}

bool long_run_is_irregular(const LongRun *run) {
    return run->outcome == OUTCOME_CHAOS || run->outcome == OUTCOME_TORUS;
}

bool long_run_same_region(const LongRun *first, const LongRun *second) {
    bool same = first->outcome == second->outcome;
    for (int i = 0; same && i < first->size; i++) {
        same = first->variables[i].survives == second->variables[i].survives;
    }
    return same;
}

double long_run_period_ratio(const LongRun *first, const LongRun *second) {
    if (first->outcome != OUTCOME_CYCLE || second->outcome != OUTCOME_CYCLE) {
        return 1;
    }
    return fmax(first->period / second->period, second->period / first->period);
}

double long_run_magnitude(const LongRun *run, int variable) {
    const LongRunVariable *values = &run->variables[variable];
    double magnitude = fmax(fabs(values->minimum), fabs(values->maximum));
    return values->survives && isfinite(magnitude) ? magnitude : 0;
}

double long_run_distance(const LongRun *first, const LongRun *second) {
    double distance = 1 - 1 / long_run_period_ratio(first, second);
    for (int i = 0; i < first->size; i++) {
        double first_size = long_run_magnitude(first, i);
        double second_size = long_run_magnitude(second, i);
        if (first_size > 0 && second_size > 0) {
            const LongRunVariable *one = &first->variables[i];
            const LongRunVariable *other = &second->variables[i];
            double gap =
                fmax(fabs(one->minimum - other->minimum), fabs(one->maximum - other->maximum));
            distance = fmax(distance, gap / fmax(first_size, second_size));
        }
    }
    return distance;
}

static int complexity(const LongRun *run) {
    if (long_run_is_at_rest(run)) {
        return 0;
    }
    return run->outcome == OUTCOME_CYCLE ? 1 : 2;
}

static int survivor_count(const LongRun *run) {
    int count = 0;
    for (int i = 0; i < run->size; i++) {
        count += run->variables[i].survives;
    }
    return count;
}

bool long_run_is_simpler(const LongRun *first, const LongRun *second) {
    if (complexity(first) != complexity(second)) {
        return complexity(first) < complexity(second);
    }
    if (survivor_count(first) != survivor_count(second)) {
        return survivor_count(first) < survivor_count(second);
    }
    return first->outcome == OUTCOME_CYCLE ? first->period < second->period
                                           : fabs(first->eigenvalue) < fabs(second->eigenvalue);
}
