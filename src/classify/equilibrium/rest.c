/* A variable that is no population fades no faster than its own block of the Jacobian lets it. */
#include "classify/equilibrium/rest.h"

#include "invariant/clearance.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"

#include <math.h>

static double fading_rate(const Equilibrium *rest, double otherwise) {
    SCRATCH(block, rest->active_count * rest->active_count);
    SCRATCH_OF(Eigenvalue, eigenvalues, rest->active_count);
    int size = 0;
    double *cell = block;
    for (int row = 0; row < rest->active_count; row++) {
        for (int column = 0; rest->zeroed[rest->active[row]] && column < rest->active_count;
             column++) {
            if (rest->zeroed[rest->active[column]]) {
                *cell++ = rest->matrix[row * rest->active_count + column];
            }
        }
        size += rest->zeroed[rest->active[row]];
    }
    if (!size || !spectrum_leading(rest->dynamics, block, size, eigenvalues)) {
        return otherwise;
    }
    double rate = smaller(eigenvalues[0].real, 0);
    for (int variable = 0; variable < rest->dynamics->count; variable++) {
        rate = rest->lost[variable] ? larger(rate, rest->rates[variable]) : rate;
    }
    return rate;
}

bool rest_accept(Verdict *verdict, const Equilibrium *rest, Eigenvalue leading) {
    double fading = fading_rate(rest, leading.real);
    verdict_clear(verdict);
    for (int variable = 0; variable < rest->dynamics->count; variable++) {
        if (rest->lost[variable] || rest->zeroed[variable]) {
            verdict_lost(verdict, variable, rest->lost[variable] ? rest->rates[variable] : fading);
        } else if (dynamics_has(rest->dynamics, variable)) {
            verdict_still(verdict, variable, rest->point[variable]);
        }
    }
    if (!rest->singular && isfinite(leading.real)) {
        verdict->eigenvalue_real = leading.real;
        verdict->eigenvalue_imag = fabs(leading.imaginary);
    }
    return verdict_at_rest(verdict);
}

/* A time at which the point is not at rest, or NaN. */
static double restless_time(const Equilibrium *rest) {
    for (int phase = 1; phase <= FORCING_PHASES; phase++) {
        double time = rest->time + rest->dynamics->forcing.period * fmod(phase * M_SQRT2, 1);
        if (!equilibrium_holds_at(rest, time, FORCED_RESIDUAL)) {
            return time;
        }
    }
    return NAN;
}

bool rest_under_forcing(Verdict *verdict, double time, const double *point,
                        const double *growth_rates, double leading_rate) {
    const Dynamics *dynamics = verdict->dynamics;
    SCRATCH(decline, dynamics->count);
    SCRATCH_DYNAMICS(own, dynamics);
    SCRATCH_EQUILIBRIUM(rest, &own);
    for (int variable = 0; variable < dynamics->count; variable++) {
        decline[variable] = dynamics_is_population(dynamics, variable) ? growth_rates[variable] : 0;
    }
    /* Where the rates pause, any point is at rest, so Newton's method goes on at a phase that
     * fails. */
    SCRATCH(from, dynamics->count);
    dynamics_copy(dynamics, from, point);
    for (int attempt = 0; !isnan(time); attempt++) {
        if (attempt == 3 || !equilibrium_find(&rest, time, from, decline)) {
            return false;
        }
        for (int variable = 0; variable < dynamics->count; variable++) {
            from[variable] = rest.lost[variable] ? point[variable] : rest.point[variable];
        }
        time =
            dynamics->routines->jumps ? clearance_restless_time(&rest, &own) : restless_time(&rest);
    }
    /* From a faint orbit Newton's method can go on to a point that the orbit only lies beside. */
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (rest.zeroed[variable] && growth_rates[variable] == 0 &&
            !dynamics->changes_sign[variable] &&
            fabs(point[variable]) > STILL_CHANGE * dynamics->peak[variable]) {
            return false;
        }
    }
    dynamics_copy(dynamics, rest.rates, growth_rates);
    rest_accept(verdict, &rest,
                (Eigenvalue){leading_rate < -SMALLEST_NUMBER ? leading_rate : 0, 0});
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (rest.zeroed[variable]) {
            verdict_lost(verdict, variable, smaller(growth_rates[variable], leading_rate));
        }
    }
    return true;
}
