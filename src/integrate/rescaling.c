#include "integrate/rescaling.h"

#include "thresholds/stepping.h"
#include "thresholds/unbounded.h"

#include <math.h>

static double share_of_peak(const Segment *segment, int variable) {
    const Dynamics *dynamics = segment->dynamics;
    if (dynamics_is_population(dynamics, variable) || dynamics->changes_sign[variable]) {
        return NAN;
    }
    double size = fabs(segment_held(segment, segment->last, variable));
    return size > 0 ? size / dynamics->peak[variable] : NAN;
}

static void rescale(Integrator *integrator, const Segment *segment, double near, int change) {
    int count = integrator->dynamics.count;
    int *exponents = integrator->stepping.scale_exponents;
    double factor = change > 0 ? VAST_SIZE : 1 / VAST_SIZE;
    integrator_mark(integrator, segment, segment->last);
    for (int variable = 0; variable < count; variable++) {
        double share = share_of_peak(segment, variable);
        if (share < near * COMPANION_RANGE && share > near / COMPANION_RANGE &&
            exponents[variable] + change >= 0) {
            exponents[variable] += change;
            integrator->position.point[variable] *= factor;
            integrator->position.point[count + variable] *= factor;
            integrator->state[variable] *= factor;
            integrator->floor[variable] *= factor;
            integrator->rounding_floor[variable] = 0;
        }
    }
}

/* One that a population has driven up was never on the scale of its exponent: it is right as is. */
static void restore_driven(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    double *point = integrator->position.point;
    SCRATCH(rates, dynamics->count);
    dynamics_rates(dynamics, integrator->position.time, point, rates);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double held = segment_held(segment, segment->last, variable);
        if (!dynamics_is_population(dynamics, variable) && point[variable] != held &&
            fabs(rates[variable] / point[variable]) * integrator->position.step > DRIVEN_GROWTH) {
            integrator->stepping.scale_exponents[variable] = 0;
            point[variable] = integrator->state[variable] = held;
            integrator->floor[variable] *= VAST_SIZE;
        }
    }
}

bool rescaling_review(Integrator *integrator, const Segment *segment) {
    for (int variable = 0;
         !integrator_has_fixed_step(integrator) && variable < integrator->dynamics.count;
         variable++) {
        double share = share_of_peak(segment, variable);
        bool sinks = share < (integrator->dynamics.routines->divisor_groups ? LOWEST_RATIO_SHARE
                                                                            : LOWEST_SHARE);
        if (sinks ||
            (share > HIGHEST_RESCALED_SHARE && integrator->stepping.scale_exponents[variable])) {
            rescale(integrator, segment, share, sinks ? 1 : -1);
            if (!sinks) {
                restore_driven(integrator, segment);
            }
            return true;
        }
    }
    return false;
}

double rescaling_true_value(const Integrator *integrator, int variable) {
    int exponent = integrator->stepping.scale_exponents[variable];
    return integrator_value(integrator, variable) * (exponent ? pow(VAST_SIZE, -exponent) : 1);
}
