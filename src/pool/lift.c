#include "pool/lift.h"

/* As shares of a variable's peak. Those that drive each other are never far apart in size. */
static const double lift_factor = 1e100;
static const double lowest = 1e-190;
static const double highest_in_debt = 1e-45;
static const double companions = 1e20;

static double share_of_peak(const Instance *instance, const Burst *burst, int variable) {
    if (instance_is_population(instance, variable) || instance->changes_sign[variable]) {
        return NAN;
    }
    double size = fabs(lane_value(burst->lane, BURST_STEPS, variable));
    return size > 0 ? size / instance->peak[variable] : NAN;
}

static void rescale(Flight *flight, const Burst *burst, double near, int change) {
    Instance *instance = &flight->instance;
    Place *place = &instance->course.place;
    double factor = change > 0 ? lift_factor : 1 / lift_factor;
    flight_mark(flight, burst, BURST_STEPS);
    for (int variable = 0; variable < instance->count; variable++) {
        double share = share_of_peak(instance, burst, variable);
        if (share < near * companions && share > near / companions &&
            place->debts[variable] + change >= 0) {
            place->debts[variable] += change;
            place->point[variable] *= factor;
            place->point[instance->count + variable] *= factor;
            flight->state[variable] *= factor;
            flight->floor[variable] *= factor;
            flight->rounding_floor[variable] = 0;
        }
    }
}

/* One that a population has driven up was never on the same scale as its debt: it is right as is.
 */
static void forgive_driven(Flight *flight, const Burst *burst) {
    const Instance *instance = &flight->instance;
    const Place *place = &instance->course.place;
    double *rates = instance->workspace->vectors[0];
    instance_call(instance, ROUTINE_POINT_RATES, place->time, place->point, rates);
    for (int variable = 0; variable < instance->count; variable++) {
        double held = lane_value(burst->lane, BURST_STEPS, variable);
        if (!instance_is_population(instance, variable) && place->point[variable] != held &&
            fabs(rates[variable] / place->point[variable]) * *lane_at(burst->lane, LANE_STEP) >
                1e6) {
            place->debts[variable] = 0;
            place->point[variable] = flight->state[variable] = held;
            flight->floor[variable] *= lift_factor;
        }
    }
}

bool lift_review(Flight *flight, const Burst *burst) {
    const Instance *instance = &flight->instance;
    for (int variable = 0; instance->solver->step == 0 && variable < instance->count; variable++) {
        double share = share_of_peak(instance, burst, variable);
        if (share < lowest || (share > highest_in_debt && instance->course.place.debts[variable])) {
            rescale(flight, burst, share, share < lowest ? 1 : -1);
            if (share > lowest) {
                forgive_driven(flight, burst);
            }
            return true;
        }
    }
    return false;
}

double lift_true_value(const Flight *flight, int variable, double held) {
    int debt = flight->instance.course.place.debts[variable];
    return debt ? held * pow(lift_factor, -debt) : held;
}
