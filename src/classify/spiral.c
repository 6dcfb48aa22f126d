#include "classify/spiral.h"

#include "classify/instance.h"
#include "classify/nearness.h"
#include "classify/rest_point.h"
#include "classify/spectrum.h"

enum {
    FEWEST_LAP_STEPS = 24
};

/* The lost populations that are not on a threshold fall, at no less than half their final rate. */
static bool lost_are_falling(const Instance *instance, const double *rates) {
    const RestPoint *rest = &instance->workspace->rest;
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->lost[variable] && !(rates[variable] <= rest->rates[variable] / 2)) {
            return false;
        }
    }
    return true;
}

/* The rate at which the last lap brought the path nearer to `centre`, or 0 if that is noise. */
static double inward_rate(const Instance *instance, const double *centre) {
    const Returns *returns = &instance->returns;
    const double *point = returns_point(returns, 0);
    double inward = 0;
    double noise = 0;
    double squared_radius = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable) && returns->decline[variable] == 0) {
            double weight = returns->weight[variable];
            double offset = (point[variable] - centre[variable]) / weight;
            inward -= returns->displacement[variable] / weight * offset;
            noise += returns->noise[variable] / weight * fabs(offset);
            squared_radius += offset * offset;
        }
    }
    return inward > 2 * noise ? inward / squared_radius / instance->section.last.duration : 0;
}

/* False if some population swings too widely for the linear part to matter. */
static bool find_middle(const Instance *instance, double *middle) {
    const Lap *lap = &instance->section.last;
    bool narrow = true;
    for (int variable = 0; variable < instance->count; variable++) {
        bool present = instance_has(instance, variable);
        middle[variable] = present ? (lap->low[variable] + lap->high[variable]) / 2
                                   : instance->section.crossing[variable];
        narrow &= !present || !instance_is_population(instance, variable) ||
                  instance->returns.decline[variable] < 0 ||
                  lap->high[variable] - lap->low[variable] < 1;
    }
    return narrow;
}

bool spiral_find_focus(Instance *instance, Eigenvalue *leading) {
    double *middle = instance->workspace->vectors[3];
    double time = instance->section.crossed_at;
    if (!find_middle(instance, middle) ||
        !rest_point_find(instance, (RestSearch){time, middle, instance->returns.decline})) {
        return false;
    }
    *leading = spectrum_read(instance, time).leading;
    return leading->imaginary > 0;
}

/* Near a focus the mean decay rate is Re λ + c·amplitude². If it is negative both here and at zero
 * amplitude, no cycle lies between. The next order is left out only where the amplitude is very
 * small, or where the rate is nearly Re λ already. */
bool spiral_check(Instance *instance) {
    const Returns *returns = &instance->returns;
    const Lap *lap = &instance->section.last;
    const RestPoint *rest = &instance->workspace->rest;
    double *middle = instance->workspace->vectors[3];
    double time = instance->section.crossed_at;
    /* Few steps in a lap would damp it by themselves. */
    if (lap->steps < FEWEST_LAP_STEPS || returns->laps < instance->approach.next_spiral_lap ||
        !find_middle(instance, middle) || inward_rate(instance, middle) == 0) {
        return false;
    }
    bool found = rest_point_find(instance, (RestSearch){time, middle, returns->decline});
    Spectrum spectrum = found ? spectrum_read(instance, time) : (Spectrum){0};
    if (!found || spectrum.leading.real > 0 || rest->singular || spectrum.lost_at_threshold ||
        rest->active_count < 2 || rest->eigenvalues[0].imaginary <= 0 ||
        !lost_are_falling(instance, returns->decline)) {
        instance->approach.next_spiral_lap = returns->laps + returns->laps / 2 + 1;
        return false;
    }
    Eigenvalue focus = rest->eigenvalues[0];
    double measured = inward_rate(instance, rest->point);
    bool as_linear = measured >= -focus.real / 2 && measured <= -focus.real * 2;
    bool one_turn = fabs(lap->duration * focus.imaginary / (2 * M_PI) - 1) < 0.1;
    const double *point = returns_point(returns, 0);
    double allowance = (as_linear ? 0.15 : 0.03) * focus.imaginary;
    double *push = instance->workspace->vectors[2];
    return measured > 0 && one_turn &&
           nearness_is_linear(instance, time, nearness_offset(instance, point), allowance, false) &&
           (!spectrum.any_lost ||
            nearness_push(instance, time, point, focus.imaginary, push) <= 1e-3) &&
           spectrum_accept(instance, spectrum.leading);
}
