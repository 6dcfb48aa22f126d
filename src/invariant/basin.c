#include "invariant/basin.h"

#include "thresholds/common.h"
#include "thresholds/equilibrium.h"

#include <math.h>

double *basin_offset(const Equilibrium *rest, const double *point, double *offset) {
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        offset[row] = (point[variable] - rest->point[variable]) / rest->scale[variable];
    }
    return offset;
}

/* Of all the lost populations together, or of the one `alone` with the others already gone. */
static bool descent_is_clear(const Equilibrium *rest, const double *point, int alone) {
    const Dynamics *dynamics = rest->dynamics;
    SCRATCH(trial, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(first_rates, dynamics->count);
    double share = 1;
    for (int probe = 0, near_limit = 0; probe < DESCENT_PROBES && near_limit < 2; probe++) {
        for (int variable = 0; variable < dynamics->count; variable++) {
            double offset = point[variable] - rest->point[variable];
            double fall = alone < 0 || alone == variable ? probe * M_LN2 / 2 : OUT_OF_REACH;
            trial[variable] = rest->lost[variable] ? point[variable] - fall
                                                   : rest->point[variable] + share * offset;
        }
        equilibrium_probe(rest, trial, rates);
        near_limit++;
        if (probe == 0) {
            dynamics_copy(dynamics, first_rates, rates);
        }
        for (int variable = 0; variable < dynamics->count; variable++) {
            double limit = rest->rates[variable];
            if (!rest->lost[variable] || (alone >= 0 && alone != variable)) {
                continue;
            }
            if (!(rates[variable] <=
                  limit / 2 - NOTABLE_SLOPE * first_rates[variable] * (limit == 0))) {
                return false;
            }
            near_limit *= fabs(rates[variable] - limit) <= -limit * NEAR_FINAL_RATE;
        }
        share *= M_SQRT1_2;
    }
    return true;
}

/* Any one may outlast the others, which may be all that holds it down. */
bool basin_lost_keep_falling(const Equilibrium *rest, const double *point) {
    int lost = 0;
    for (int variable = 0; variable < rest->dynamics->count; variable++) {
        lost += rest->lost[variable];
    }
    bool clear = descent_is_clear(rest, point, -1);
    for (int variable = 0; clear && lost > 1 && variable < rest->dynamics->count; variable++) {
        clear = !rest->lost[variable] || rest->rates[variable] == 0 ||
                descent_is_clear(rest, point, variable);
    }
    return clear;
}

double basin_push(const Equilibrium *rest, const double *point, double rate, double *push) {
    const Dynamics *dynamics = rest->dynamics;
    SCRATCH(trial, dynamics->count);
    SCRATCH(rates, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        trial[variable] = rest->lost[variable] ? point[variable] : rest->point[variable];
    }
    equilibrium_probe(rest, trial, rates);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        push[row] = 2 * (rates[variable] - rest->rates[variable]) / rest->scale[variable];
    }
    return equilibrium_resolve(rest, rate, push) ? longest(push, rest->active_count) : INFINITY;
}

static bool probe_is_linear(const Equilibrium *rest, const double *offset, double side,
                            double bound, bool lost_too) {
    const Dynamics *dynamics = rest->dynamics;
    SCRATCH(trial, dynamics->count);
    SCRATCH(rates, dynamics->count);
    dynamics_copy(dynamics, trial, rest->point);
    for (int row = 0; row < rest->active_count; row++) {
        trial[rest->active[row]] += side * offset[row] * rest->scale[rest->active[row]];
    }
    equilibrium_probe(rest, trial, rates);
    for (int row = 0; row < rest->active_count; row++) {
        double remainder = rates[rest->active[row]] / rest->scale[rest->active[row]];
        for (int column = 0; column < rest->active_count; column++) {
            remainder -= rest->matrix[row * rest->active_count + column] * side * offset[column];
        }
        if (!(fabs(remainder) <= bound)) {
            return false;
        }
    }
    for (int variable = 0; lost_too && variable < dynamics->count; variable++) {
        if (rest->lost[variable] && !(rates[variable] <= rest->rates[variable] / 2)) {
            return false;
        }
    }
    return true;
}

/* The remainder can vanish at one phase by chance, so the offset is carried on by the linear flow,
 * an eighth of a turn at a time, and tried on both sides. */
bool basin_is_linear(const Equilibrium *rest, double *offset, double allowance, bool lost_too) {
    int size = rest->active_count;
    double length = longest(offset, size);
    Eigenvalue leading = size ? rest->eigenvalues[0] : (Eigenvalue){0, 0};
    double speed = larger(fabs(leading.real) + leading.imaginary, allowance);
    /* A path that comes straight in never sees the far side of a kink. */
    bool one_sided = rest->on_kink && leading.imaginary == 0;
    for (int phase = 0; length > NO_OFFSET && phase < 3; phase++) {
        if (phase) {
            if (!equilibrium_resolve(rest, speed, offset)) {
                return false;
            }
            for (int row = 0; row < size; row++) {
                offset[row] *= M_SQRT2 * speed;
            }
            length = larger(length, longest(offset, size));
        }
        double bound = allowance * length + REMAINDER_ROUNDING * rest->matrix_size;
        if (!probe_is_linear(rest, offset, 1, bound, lost_too) ||
            (!one_sided && !probe_is_linear(rest, offset, -1, bound, lost_too))) {
            return false;
        }
    }
    return true;
}
