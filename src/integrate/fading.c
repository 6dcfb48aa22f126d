#include "integrate/fading.h"

#include "integrate/rescaling.h"
#include "invariant/spectrum.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/stepping.h"
#include "thresholds/unbounded.h"

#include <math.h>

static bool keeps_sign(const Dynamics *dynamics, int variable) {
    return !dynamics_is_population(dynamics, variable) && !dynamics->changes_sign[variable] &&
           dynamics_has(dynamics, variable);
}

static double size_at(const Segment *segment, int row, int variable) {
    return fabs(segment_held(segment, row, variable));
}

bool fading_is_released(const Integrator *integrator, const Segment *segment, int variable) {
    Fading fading = integrator->fading[variable];
    if (fading == FADING_UNKNOWN ||
        (fading == FADING_MAY_RETURN &&
         integrator->stepping.scale_exponents[variable] <= FOLLOWED_RESCALINGS)) {
        return false;
    }
    double end = size_at(segment, segment->last, variable);
    double ageing = segment_duration(segment) / segment_end_time(segment);
    if (end * (1 + PLUNGE * ageing) > size_at(segment, 0, variable) && end > SMALLEST_NUMBER) {
        return false;
    }
    const Dynamics *dynamics = &integrator->dynamics;
    if (!dynamics->routines->divisor_groups) {
        return true;
    }
    SCRATCH(point, dynamics->count);
    return !dynamics_divisor_is_faint(dynamics, segment_point(segment, segment->last, point),
                                      variable);
}

/* Narrows a group to the largest part that stays at zero once it is there, with the others as they
 * are in the point. Chemists call that a siphon. It leaves the group at zero in `trial`. */
static void narrow_to_siphon(const Dynamics *dynamics, double time, const double *point,
                             bool *in_group, double *trial) {
    SCRATCH(rates, dynamics->count);
    for (bool narrowed = true; narrowed;) {
        narrowed = false;
        for (int variable = 0; variable < dynamics->count; variable++) {
            trial[variable] = in_group[variable] ? 0 : point[variable];
        }
        dynamics_rates(dynamics, time, trial, rates);
        for (int variable = 0; variable < dynamics->count; variable++) {
            if (in_group[variable] && fabs(rates[variable]) > 0) {
                in_group[variable] = false;
                narrowed = true;
            }
        }
    }
}

static bool could_grow(const Dynamics *dynamics, double time, const double *point,
                       const bool *in_group) {
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    SCRATCH_OF(Eigenvalue, eigenvalues, dynamics->count);
    int size = spectrum_of_block(dynamics, dynamics_jacobian(dynamics, time, point, rates),
                                 in_group, eigenvalues);
    return !size || eigenvalues[0].real > -NOTABLE_SLOPE * eigenvalues[size - 1].real;
}

/* A group can come back if it would grow with all the others at their peaks, as the infected would
 * among all the susceptibles that there have been. */
static void assess(Integrator *integrator, const Segment *segment, int faint) {
    const Dynamics *dynamics = &integrator->dynamics;
    double time = segment_end_time(segment);
    SCRATCH(peaks, dynamics->count);
    SCRATCH(trial, dynamics->count);
    SCRATCH_OF(bool, in_group, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double value = segment_end_value(segment, variable);
        in_group[variable] =
            keeps_sign(dynamics, variable) && M_E * fabs(value) < dynamics->peak[variable];
        peaks[variable] =
            dynamics_coordinate(dynamics, variable, copysign(dynamics->peak[variable], value));
    }
    narrow_to_siphon(dynamics, time, peaks, in_group, trial);
    if (!in_group[faint]) {
        integrator->fading[faint] = FADING_AFTER_SOURCE;
        return;
    }
    bool may_return = dynamics->forcing.kind != FORCING_NONE ||
                      dynamics->count > LARGEST_ASSESSED ||
                      could_grow(dynamics, time, trial, in_group);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (in_group[variable] && integrator->fading[variable] < FADING_FOR_GOOD) {
            integrator->fading[variable] = may_return ? FADING_MAY_RETURN : FADING_FOR_GOOD;
        }
    }
}

void fading_review(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    for (int variable = 0; !integrator_has_fixed_step(integrator) && variable < dynamics->count;
         variable++) {
        if (!keeps_sign(dynamics, variable)) {
            continue;
        }
        double start = size_at(segment, 0, variable);
        double end = size_at(segment, segment->last, variable);
        double peak = dynamics->peak[variable];
        /* Its source may have been high at first, and have sunk with it since. */
        bool sinks = end < exp(-UNFELT_DEPTH) * peak && start >= exp(-UNFELT_DEPTH) * peak;
        if (integrator->fading[variable] == FADING_UNKNOWN
                ? end < start && end < exp(-FAINT_DEPTH) * peak
                : integrator->fading[variable] == FADING_AFTER_SOURCE && sinks) {
            assess(integrator, segment, variable);
        } else if (integrator->fading[variable] == FADING_FOR_GOOD && end > M_E * start &&
                   end > PAST_NEWTON * peak) {
            integrator->fading[variable] = FADING_MAY_RETURN;
        }
    }
}

bool fading_drop(Integrator *integrator, const Segment *segment) {
    int *exponents = integrator->stepping.scale_exponents;
    bool drops = false;
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        if (exponents[variable] && !fading_is_released(integrator, segment, variable)) {
            return false;
        }
        drops |= exponents[variable] > FOLLOWED_RESCALINGS;
    }
    if (!drops || integrator->stepping.on_trial ||
        *lane_at(segment->lane, LANE_TAKEN) > SPOILT_SEGMENT * segment->last) {
        return false;
    }
    integrator_mark(integrator, segment, segment->last);
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        if (exponents[variable]) {
            integrator->position.point[variable] = integrator->state[variable] =
                exponents[variable] = 0;
        }
    }
    return true;
}

void fading_keep_signs(const Integrator *integrator, const Segment *segment, bool *is_kept) {
    const Dynamics *dynamics = &integrator->dynamics;
    bool any = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        is_kept[variable] = false;
        if (keeps_sign(dynamics, variable) && !integrator_has_fixed_step(integrator) &&
            !dynamics->routines->is_map && !segment->jump) {
            double start = segment_held(segment, 0, variable);
            double overshoot =
                start > 0 ? -segment_low(segment, variable) : segment_high(segment, variable);
            is_kept[variable] = start != 0 && overshoot > 0 &&
                                overshoot < LARGEST_PROJECTION * integrator->stepping.tolerance *
                                                segment_floor(segment, variable);
            any |= is_kept[variable];
        }
    }
    if (!any) {
        return;
    }
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    segment_point(segment, segment->last, point);
    for (int variable = 0; variable < dynamics->count; variable++) {
        point[variable] *= !is_kept[variable];
    }
    dynamics_rates(dynamics, segment_end_time(segment), point, rates);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double start = segment_held(segment, 0, variable);
        is_kept[variable] &= !(copysign(1, start) * rates[variable] < 0);
        if (is_kept[variable]) {
            double *end = lane_row(segment->lane, segment->last, ROW_STATE + variable);
            *lane_at(segment->lane, LANE_STATE + variable) = *end = copysign(*end, start);
        }
    }
}

bool fading_empty(Integrator *integrator) {
    Dynamics *dynamics = &integrator->dynamics;
    double *point = integrator->position.point;
    SCRATCH(trial, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH_OF(bool, is_dry, dynamics->count);
    dynamics_rates(dynamics, integrator->position.time, point, rates);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double plunge = -rates[variable] / point[variable] * integrator->position.time;
        is_dry[variable] = keeps_sign(dynamics, variable) && !(plunge < HELD_PLUNGE) &&
                           fabs(point[variable]) < exp(-UNFELT_DEPTH) * dynamics->peak[variable];
    }
    narrow_to_siphon(dynamics, integrator->position.time, point, is_dry, trial);
    dynamics_rates(dynamics, integrator->position.time, trial, rates);
    bool emptied = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (is_dry[variable] && rates[variable] == 0) {
            point[variable] = integrator->state[variable] = dynamics->peak[variable] = 0;
            dynamics->removal_rate[variable] = -INFINITY;
            integrator->stepping.scale_exponents[variable] = 0;
            integrator->floor[variable] = VAST_SIZE;
            emptied = true;
        }
    }
    return emptied;
}

bool fading_relax(Integrator *integrator) {
    const Dynamics *dynamics = &integrator->dynamics;
    bool relaxed = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double floor = SMALL_FLOOR * dynamics->peak[variable];
        if (keeps_sign(dynamics, variable) && integrator->floor[variable] < floor &&
            fabs(integrator->position.point[variable]) <
                exp(-UNFELT_DEPTH) * dynamics->peak[variable]) {
            integrator->position.point[variable] = integrator->state[variable] =
                rescaling_true_value(integrator, variable);
            integrator->stepping.scale_exponents[variable] = 0;
            integrator->floor[variable] = floor;
            relaxed = true;
        }
    }
    return relaxed;
}
