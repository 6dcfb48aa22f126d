/* Shows that a large community will reach an equilibrium, without waiting for its rarest species.
 *
 * Among many species some are always near their thresholds, and take thousands of generations to
 * settle. The common ones are by then at rest around them (Tikhonov's reduction), so the slow ones
 * form a small Lotka–Volterra system of their own. If that has one end whatever its start, and the
 * whole equilibrium is stable and cannot be invaded, it is where the path goes.
 *
 * Fast and slow are parted by a margin and not in a limit, and the rates are tried for linearity
 * only between the path and that equilibrium. */
#include "classify/equilibrium/rest.h"
#include "classify/test.h"
#include "invariant/survivors.h"
#include "thresholds/common.h"
#include "thresholds/community.h"
#include "thresholds/equilibrium.h"

static bool common_species_are_still(const Observations *seen) {
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH(rates, dynamics->count);
    dynamics_rates(dynamics, seen->time, seen->point, rates);
    int balance = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has_population(dynamics, variable) &&
            seen->point[variable] > dynamics_log_peak(dynamics, variable) - COMMON_DEPTH) {
            balance += fabs(rates[variable]) * seen->time < COMMON_DRIFT ? 1 : -1;
        }
    }
    return balance > 0;
}

/* For each, the most that a unit of it does to any rate. */
static void measure_effects(const Survivors *survivors, double *effects) {
    memset(effects, 0, survivors->count * sizeof(double));
    for (ptrdiff_t row = 0; row < survivors->count; row++) {
        for (int column = 0; column < survivors->count; column++) {
            effects[column] =
                larger(fabs(survivors->slopes[row * survivors->count + column]), effects[column]);
        }
    }
}

/* How far this is from the forecast, as a rate. */
static double disturbance(const Survivors *survivors, const double *effects,
                          const double *abundances, const double *rates) {
    double largest = 0;
    for (int place = 0; place < survivors->count; place++) {
        double by_size =
            effects[place] * fabs(abundances[place] - survivors->final_abundances[place]);
        largest =
            larger(largest, larger(by_size, fabs(rates[place] - survivors->final_rates[place])));
    }
    return largest;
}

static bool slow_species_have_one_end(const Survivors *survivors, const double *effects,
                                      double left) {
    const Dynamics *dynamics = survivors->dynamics;
    SCRATCH_OF(bool, is_slow, survivors->count);
    int slow = 0;
    for (int place = 0; place < survivors->count; place++) {
        double final = survivors->final_abundances[place];
        if (dynamics_is_population(dynamics, survivors->variables[place])) {
            double own_rate = survivors->survives[place] ? effects[place] * final
                                                         : -survivors->final_rates[place];
            is_slow[place] = !(own_rate > FAST_MARGIN * left);
            slow += is_slow[place];
        } else if (FAST_MARGIN * fabs(survivors->abundances[place] - final) <= fabs(final)) {
            is_slow[place] = false;
        } else {
            return false;
        }
    }
    return slow <= SLOW_SHARE * dynamics->routines->population_count &&
           survivors_have_one_end(survivors, is_slow);
}

static bool find_forecast(const Observations *seen, const Survivors *survivors, Equilibrium *rest) {
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH(start, dynamics->count);
    SCRATCH(decline, dynamics->count);
    dynamics_copy(dynamics, start, seen->point);
    memset(decline, 0, dynamics->count * sizeof(double));
    for (int place = 0; place < survivors->count; place++) {
        int variable = survivors->variables[place];
        if (survivors->survives[place]) {
            start[variable] = dynamics_coordinate(
                dynamics, variable, survivors->final_abundances[place] * dynamics->peak[variable]);
        } else {
            decline[variable] = survivors->final_rates[place];
        }
    }
    return equilibrium_find(rest, seen->time, start, decline);
}

static bool has_same_survivors(const Equilibrium *rest, const Survivors *survivors) {
    bool is_same = rest->found;
    for (int place = 0; is_same && place < survivors->count; place++) {
        is_same = rest->lost[survivors->variables[place]] != survivors->survives[place];
    }
    return is_same;
}

static bool bears_out_forecast(const Equilibrium *rest, const Survivors *survivors,
                               const double *effects, double left) {
    const Dynamics *dynamics = rest->dynamics;
    SCRATCH(abundances, survivors->count);
    SCRATCH(rates, survivors->count);
    for (int place = 0; place < survivors->count; place++) {
        int variable = survivors->variables[place];
        double value = dynamics_is_population(dynamics, variable) ? exp(rest->point[variable])
                                                                  : rest->point[variable];
        abundances[place] = value / dynamics->peak[variable];
        rates[place] = rest->rates[variable] / dynamics_scale(dynamics, variable);
    }
    return rest->spectrum.leading.real < 0 && !rest->singular && !rest->multiple &&
           disturbance(survivors, effects, abundances, rates) <=
               FORECAST_MISS * left + SAME_RATE * rest->matrix_size;
}

static bool on_check(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    if (dynamics->routines->population_count <= LARGE_COMMUNITY || dynamics->routines->has_kinks ||
        !common_species_are_still(seen)) {
        return false;
    }
    SCRATCH_OF(char, room, survivors_room(dynamics));
    Survivors survivors = survivors_within(room, dynamics);
    if (!survivors_forecast(&survivors, seen->time, seen->point)) {
        return false;
    }
    SCRATCH(effects, survivors.count);
    measure_effects(&survivors, effects);
    double left = disturbance(&survivors, effects, survivors.abundances, survivors.rates);
    if (!slow_species_have_one_end(&survivors, effects, left)) {
        return false;
    }
    SCRATCH_EQUILIBRIUM(forecast, dynamics);
    const Equilibrium *rest =
        has_same_survivors(seen->nearby, &survivors) ? seen->nearby : &forecast;
    return (rest == seen->nearby || find_forecast(seen, &survivors, &forecast)) &&
           bears_out_forecast(rest, &survivors, effects, left) &&
           rest_accept(reply->verdict, rest, rest->spectrum.leading);
}

const OutcomeTest settled_community_test = {"settled_community", FOR_UNFORCED,
                                            .hooks = {[ON_CHECK] = on_check}};
