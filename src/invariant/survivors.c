#include "invariant/survivors.h"

#include "base/wide.h"
#include "numeric/gauss.h"
#include "thresholds/community.h"

size_t survivors_room(const Dynamics *dynamics) {
    size_t count = dynamics->count;
    return (dynamics_jacobian_size(dynamics) + 4 * count) * sizeof(double) +
           count * (sizeof(int) + sizeof(bool));
}

Survivors survivors_within(void *room, const Dynamics *dynamics) {
    size_t count = dynamics->count;
    Survivors survivors = {.dynamics = dynamics, .slopes = room};
    survivors.abundances = survivors.slopes + dynamics_jacobian_size(dynamics);
    survivors.rates = survivors.abundances + count;
    survivors.final_abundances = survivors.rates + count;
    survivors.final_rates = survivors.final_abundances + count;
    survivors.variables = (int *)(survivors.final_rates + count);
    survivors.survives = (bool *)(survivors.variables + count);
    return survivors;
}

static bool is_population(const Survivors *survivors, int place) {
    return dynamics_is_population(survivors->dynamics, survivors->variables[place]);
}

static const double *slopes_of(const Survivors *survivors, int row) {
    return survivors->slopes + (ptrdiff_t)row * survivors->count;
}

/* The Jacobian is by ln N, so a population's column is divided by its abundance. */
static void linearise(Survivors *survivors, double time, const double *point) {
    const Dynamics *dynamics = survivors->dynamics;
    SCRATCH(raised, dynamics->count);
    SCRATCH(factors, dynamics->count);
    int count = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double peak = dynamics->peak[variable];
        raised[variable] = point[variable];
        if (dynamics_has_population(dynamics, variable)) {
            raised[variable] = larger(point[variable], log(peak) - SLOPE_DEPTH);
            survivors->abundances[count] = exp(raised[variable]) / peak;
            factors[count] = 1 / survivors->abundances[count];
        } else if (dynamics_has(dynamics, variable)) {
            survivors->abundances[count] = point[variable] / peak;
            factors[count] = peak;
        }
        survivors->variables[count] = variable;
        count += dynamics_has(dynamics, variable);
    }
    survivors->count = count;
    const double *jacobian = dynamics_jacobian(dynamics, time, raised, survivors->slopes);
    for (int row = 0; row < count; row++) {
        int variable = survivors->variables[row];
        survivors->rates[row] = survivors->slopes[variable] / dynamics_scale(dynamics, variable);
    }
    for (ptrdiff_t row = 0; row < count; row++) {
        int variable = survivors->variables[row];
        const double *own = jacobian + (ptrdiff_t)variable * dynamics->count;
        double share = 1 / dynamics_scale(dynamics, variable);
        for (int column = 0; column < count; column++) {
            survivors->slopes[row * count + column] =
                own[survivors->variables[column]] * factors[column] * share;
        }
    }
}

/* Copies the slopes among the chosen, into rows that are `stride` apart. */
static void copy_block(const Survivors *survivors, const int *chosen, int count, ptrdiff_t stride,
                       double *block) {
    for (int row = 0; row < count; row++) {
        const double *slopes = slopes_of(survivors, chosen[row]);
        for (int column = 0; column < count; column++) {
            block[row * stride + column] = slopes[chosen[column]];
        }
    }
}

WIDE_FUNCTION static void rates_at(const Survivors *survivors, const double *abundances,
                                   double *rates) {
    SCRATCH(change, survivors->count);
    for (int place = 0; place < survivors->count; place++) {
        change[place] = abundances[place] - survivors->abundances[place];
    }
    for (int row = 0; row < survivors->count; row++) {
        rates[row] =
            survivors->rates[row] + wide_dot(slopes_of(survivors, row), change, survivors->count);
    }
}

static bool solve_for_survivors(Survivors *survivors) {
    SCRATCH_OF(int, chosen, survivors->count);
    int count = 0;
    for (int place = 0; place < survivors->count; place++) {
        survivors->final_abundances[place] = 0;
        chosen[count] = place;
        count += survivors->survives[place];
    }
    rates_at(survivors, survivors->final_abundances, survivors->final_rates);
    SCRATCH(system, (size_t)count * (count + 1));
    SCRATCH(solution, count);
    copy_block(survivors, chosen, count, count + 1, system);
    for (ptrdiff_t row = 0; row < count; row++) {
        system[row * (count + 1) + count] = -survivors->final_rates[chosen[row]];
    }
    if (!gauss_solve(system, count, solution)) {
        return false;
    }
    for (int row = 0; row < count; row++) {
        survivors->final_abundances[chosen[row]] = solution[row];
    }
    rates_at(survivors, survivors->final_abundances, survivors->final_rates);
    return true;
}

bool survivors_forecast(Survivors *survivors, double time, const double *point) {
    linearise(survivors, time, point);
    for (int place = 0; place < survivors->count; place++) {
        survivors->survives[place] =
            !is_population(survivors, place) || survivors->rates[place] * time > -THRESHOLD_FALL;
    }
    for (int round = 0; round < MOST_EXCHANGES && solve_for_survivors(survivors); round++) {
        bool is_solved = true;
        for (int place = 0; place < survivors->count; place++) {
            bool holds = survivors->survives[place] ? survivors->final_abundances[place] > 0
                                                    : survivors->final_rates[place] < 0;
            if (!holds && is_population(survivors, place)) {
                survivors->survives[place] = !survivors->survives[place];
                is_solved = false;
            }
        }
        if (is_solved) {
            return true;
        }
    }
    return false;
}

bool survivors_have_one_end(const Survivors *survivors, const bool *is_slow) {
    SCRATCH_OF(int, order, survivors->count);
    int count = 0;
    for (int place = 0; place < survivors->count; place++) {
        order[count] = place;
        count += survivors->survives[place] && !is_slow[place];
    }
    int fast = count;
    for (int place = 0; place < survivors->count; place++) {
        if (is_slow[place]) {
            order[count++] = place;
        }
    }
    ptrdiff_t slow = count - fast;
    SCRATCH(block, (size_t)count * count);
    SCRATCH(symmetric, slow * slow);
    copy_block(survivors, order, count, count, block);
    if (slow && !gauss_reduce(block, count, count, fast)) {
        return false;
    }
    const double *effective = block + (ptrdiff_t)fast * count + fast;
    for (ptrdiff_t row = 0; row < slow; row++) {
        if (!(effective[row * count + row] < 0)) {
            return false;
        }
        for (ptrdiff_t column = 0; column < slow; column++) {
            symmetric[row * slow + column] =
                effective[row * count + column] / effective[column * count + column] +
                effective[column * count + row] / effective[row * count + row];
        }
    }
    return gauss_is_positive(symmetric, (int)slow);
}
