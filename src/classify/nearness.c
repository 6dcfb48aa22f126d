#include "classify/nearness.h"

#include "classify/instance.h"
#include "classify/rest_point.h"

#include <string.h>

enum {
    DESCENT_PROBES = 40
};

double *nearness_offset(const Instance *instance, const double *point) {
    const RestPoint *rest = &instance->workspace->rest;
    double *offset = instance->workspace->vectors[2];
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        offset[row] = (point[variable] - rest->point[variable]) / rest->scale[variable];
    }
    return offset;
}

/* Of all the lost populations together, or of the one `alone` with the others already gone. */
static bool descent_is_clear(const Instance *instance, double time, const double *point,
                             int alone) {
    const RestPoint *rest = &instance->workspace->rest;
    double *trial = instance->workspace->vectors[0];
    double *rates = instance->workspace->vectors[1];
    double *first_rates = instance->workspace->vectors[4];
    double share = 1;
    for (int probe = 0, near_limit = 0; probe < DESCENT_PROBES && near_limit < 2; probe++) {
        for (int variable = 0; variable < instance->count; variable++) {
            double offset = point[variable] - rest->point[variable];
            double fall = alone < 0 || alone == variable ? probe * M_LN2 / 2 : 40;
            trial[variable] = rest->lost[variable] ? point[variable] - fall
                                                   : rest->point[variable] + share * offset;
        }
        instance_call(instance, ROUTINE_POINT_RATES, time, trial, rates);
        near_limit++;
        if (probe == 0) {
            memcpy(first_rates, rates, instance->count * sizeof(double));
        }
        for (int variable = 0; variable < instance->count; variable++) {
            double limit = rest->rates[variable];
            if (!rest->lost[variable] || (alone >= 0 && alone != variable)) {
                continue;
            }
            if (!(rates[variable] <= limit / 2 - 1e-6 * first_rates[variable] * (limit == 0))) {
                return false;
            }
            near_limit *= fabs(rates[variable] - limit) <= -limit / 8;
        }
        share *= M_SQRT1_2;
    }
    return true;
}

/* Any one may outlast the others, which may be all that holds it down. */
bool nearness_lost_keep_falling(const Instance *instance, double time, const double *point) {
    const RestPoint *rest = &instance->workspace->rest;
    int lost = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        lost += rest->lost[variable];
    }
    bool clear = descent_is_clear(instance, time, point, -1);
    for (int variable = 0; clear && lost > 1 && variable < instance->count; variable++) {
        clear = !rest->lost[variable] || rest->rates[variable] == 0 ||
                descent_is_clear(instance, time, point, variable);
    }
    return clear;
}

double nearness_push(const Instance *instance, double time, const double *point, double rate,
                     double *push) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    double *trial = workspace->vectors[0];
    double *rates = workspace->vectors[1];
    for (int variable = 0; variable < instance->count; variable++) {
        trial[variable] = rest->lost[variable] ? point[variable] : rest->point[variable];
    }
    instance_call(instance, ROUTINE_POINT_RATES, time, trial, rates);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        push[row] = 2 * (rates[variable] - rest->rates[variable]) / rest->scale[variable];
    }
    if (!rest_point_factor_shifted(instance, rate)) {
        return INFINITY;
    }
    linear_algebra_solve(workspace->algebra, push);
    return longest(push, rest->active_count);
}

static bool probe_is_linear(const Instance *instance, double time, const double *offset,
                            double side, double bound, bool lost_too) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    double *trial = workspace->vectors[0];
    double *rates = workspace->vectors[1];
    memcpy(trial, rest->point, instance->count * sizeof(double));
    for (int row = 0; row < rest->active_count; row++) {
        trial[rest->active[row]] += side * offset[row] * rest->scale[rest->active[row]];
    }
    instance_call(instance, ROUTINE_POINT_RATES, time, trial, rates);
    for (int row = 0; row < rest->active_count; row++) {
        double remainder = rates[rest->active[row]] / rest->scale[rest->active[row]];
        for (int column = 0; column < rest->active_count; column++) {
            remainder -= rest->matrix[row * rest->active_count + column] * side * offset[column];
        }
        if (!(fabs(remainder) <= bound)) {
            return false;
        }
    }
    for (int variable = 0; lost_too && variable < instance->count; variable++) {
        if (rest->lost[variable] && !(rates[variable] <= rest->rates[variable] / 2)) {
            return false;
        }
    }
    return true;
}

/* The remainder can vanish at one phase by chance, so the offset is carried on by the linear flow,
 * an eighth of a turn at a time, and tried on both sides. */
bool nearness_is_linear(const Instance *instance, double time, double *offset, double allowance,
                        bool lost_too) {
    const RestPoint *rest = &instance->workspace->rest;
    int size = rest->active_count;
    double length = longest(offset, size);
    Eigenvalue leading = size ? rest->eigenvalues[0] : (Eigenvalue){0, 0};
    double speed = larger(fabs(leading.real) + leading.imaginary, allowance);
    /* A path that comes straight in never sees the far side of a kink. */
    bool one_sided = rest->on_kink && leading.imaginary == 0;
    for (int phase = 0; length > 1e-12 && phase < 3; phase++) {
        if (phase == 1 && !rest_point_factor_shifted(instance, speed)) {
            return false;
        }
        if (phase) {
            linear_algebra_solve(instance->workspace->algebra, offset);
            for (int row = 0; row < size; row++) {
                offset[row] *= M_SQRT2 * speed;
            }
            length = larger(length, longest(offset, size));
        }
        double bound = allowance * length + 1e-14 * rest->matrix_size;
        if (!probe_is_linear(instance, time, offset, 1, bound, lost_too) ||
            (!one_sided && !probe_is_linear(instance, time, offset, -1, bound, lost_too))) {
            return false;
        }
    }
    return true;
}
