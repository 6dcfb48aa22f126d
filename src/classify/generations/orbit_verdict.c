#include "classify/generations/orbit_verdict.h"

#include "thresholds/equilibrium.h"
#include "thresholds/generations.h"

double orbit_verdict_loss_rate(const MapOrbit *orbit, int variable) {
    double rate = (orbit->end[variable] - orbit->start[variable]) / orbit->lag;
    /* One that falls by a power of itself, or of another that is lost, has no finite rate. */
    return fabs(rate) <= CLOSED_ORBIT ? 0 : (rate < -SUNK_DEPTH / 4 ? -INFINITY : rate);
}

static double size_on(const MapOrbit *orbit, int variable) {
    return larger(orbit->high[variable], -orbit->low[variable]);
}

/* Marks the variables that are no populations, and are exactly zero all round the orbit. */
static bool find_zeros(MapOrbit *orbit, bool *is_zero) {
    const Dynamics *dynamics = orbit->dynamics;
    SCRATCH(start, dynamics->count);
    dynamics_copy(dynamics, start, orbit->start);
    Eigenvalue leading;
    bool is_multiple = dynamics->routines->population_count < dynamics->count &&
                       map_orbit_multiplier(orbit, NULL, &leading) > -NOTABLE_SLOPE;
    double blur = is_multiple ? MULTIPLE_ROOT_BLUR : VANISHING_SIZE;
    int zeros = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        is_zero[variable] = dynamics_has(dynamics, variable) &&
                            !dynamics_is_population(dynamics, variable) &&
                            size_on(orbit, variable) <= blur * dynamics->peak[variable];
        zeros += is_zero[variable];
    }
    for (int before = 0; zeros != before;) {
        before = zeros;
        for (int variable = 0; variable < dynamics->count; variable++) {
            orbit->start[variable] = is_zero[variable] ? 0 : start[variable];
        }
        bool has_value = map_orbit_run(orbit);
        for (int variable = 0; variable < dynamics->count; variable++) {
            if (is_zero[variable] && has_value && size_on(orbit, variable) > 0) {
                is_zero[variable] = false;
                zeros--;
            }
        }
        /* A ratio of such variables has no value at zero, though they tend there. */
        if (!has_value) {
            dynamics_copy(dynamics, orbit->start, start);
            map_orbit_run(orbit);
        }
    }
    return zeros;
}

static bool describe_survivor(Verdict *verdict, const MapOrbit *orbit, int variable) {
    verdict_growing(verdict, variable, 0);
    verdict->minimum[variable] = orbit->low[variable];
    verdict->maximum[variable] = orbit->high[variable];
    verdict->mean[variable] = orbit->sum[variable] / orbit->lag;
    verdict->mean_error[variable] = 0;
    return orbit->high[variable] - orbit->low[variable] <= EXACT_REPEAT * size_on(orbit, variable);
}

bool orbit_verdict_accept(Verdict *verdict, MapOrbit *orbit) {
    const Dynamics *dynamics = orbit->dynamics;
    SCRATCH_OF(bool, is_zero, dynamics->count);
    Eigenvalue leading;
    double fading =
        find_zeros(orbit, is_zero) ? map_orbit_multiplier(orbit, is_zero, &leading) : NAN;
    double margin = map_orbit_multiplier(orbit, NULL, &leading);
    bool is_neutral = fabs(margin) <= NEUTRAL_MAP;
    margin = is_neutral ? 0 : margin / orbit->lag;
    leading = orbit->lag == 1 && !isnan(margin) ? leading : (Eigenvalue){exp(margin), 0};
    bool is_still = true;
    verdict_clear(verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (orbit->lost[variable]) {
            double rate = orbit_verdict_loss_rate(orbit, variable);
            verdict_lost(verdict, variable, rate);
            leading = rate > margin ? (Eigenvalue){exp(rate), 0} : leading;
            margin = larger(rate, margin);
        } else if (is_zero[variable]) {
            verdict_lost(verdict, variable, fabs(fading) <= NEUTRAL_MAP ? 0 : fading / orbit->lag);
        } else if (dynamics_has(dynamics, variable)) {
            is_still &= describe_survivor(verdict, orbit, variable);
        }
    }
    if (is_still) {
        verdict->eigenvalue_real = leading.real;
        verdict->eigenvalue_imag = isnan(leading.real) ? NAN : fabs(leading.imaginary);
        verdict_at_rest(verdict);
    } else {
        verdict->period = orbit->lag;
        dynamics_copy(dynamics, verdict->orbit_point, orbit->start);
        verdict->orbit_time = orbit->time;
        verdict_moving(verdict, OUTCOME_CYCLE);
    }
    verdict->margin = margin;
    if (is_neutral) {
        verdict_in_family(verdict);
    }
    return true;
}
