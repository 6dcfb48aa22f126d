#include "classify/readiness.h"

#include "thresholds/community.h"

#include <math.h>

/* Of the section's variable, as a share of its peak. */
static double last_swing(const Observations *seen) {
    int variable = seen->section.variable;
    if (variable < 0) {
        return 0;
    }
    const double *extrema = seen->section.extrema[variable].last;
    return fabs(dynamics_value(seen->dynamics, variable, extrema[0]) -
                dynamics_value(seen->dynamics, variable, extrema[1])) /
           seen->dynamics->peak[variable];
}

bool readiness_is_lacking(const Observations *seen, double time, const double *point) {
    const Dynamics *dynamics = seen->dynamics;
    if (!routines_are_vast_and_sparse(dynamics->routines) || dynamics->routines->jumps) {
        return false;
    }
    double end = seen->stepping->solver->end_time;
    bool swings = last_swing(seen) > VAST_STILLNESS && !(end > 0 && time >= end);
    double allowed = swings ? VAST_STILLNESS : 1;
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    dynamics_terms(dynamics, time, point, rates, magnitudes);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double size = dynamics_is_population(dynamics, variable) ? exp(point[variable]) : 1;
        if (fabs(rates[variable]) * size * time > allowed * dynamics->peak[variable] &&
            fabs(rates[variable]) > STEP_NOISE * magnitudes[variable]) {
            return true;
        }
    }
    return false;
}

bool readiness_swings_widely(const Observations *seen) {
    const Section *section = &seen->section;
    if (section->variable < 0 || !dynamics_is_population(seen->dynamics, section->variable)) {
        return false;
    }
    const double *extrema = section->extrema[section->variable].last;
    double patience =
        seen->returns.count > 1 ? 2 * section->last.steps : SPARE_SEGMENTS * SEGMENT_STEPS;
    return fabs(extrema[0] - extrema[1]) > 1 && section->current.steps < patience &&
           seen->stepping->solver->end_time == 0;
}

bool readiness_is_setting_out(const Observations *seen) {
    const Segment *segment = seen->segment;
    if (seen->dynamics->routines->has_arrays || seen->stepping->steps > SETTING_OUT_STEPS ||
        segment->holds_point || segment->last < SEGMENT_STEPS ||
        seen->stepping->solver->end_time > 0 ||
        seen->stepping->solver->max_steps <= 2 * SETTING_OUT_STEPS) {
        return false;
    }
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        double earlier = segment_held(segment, segment->last - LATEST_STEPS, variable);
        if (dynamics_is_population(seen->dynamics, variable) &&
            fabs(segment_held(segment, segment->last, variable)) > FAST_RISE * fabs(earlier)) {
            return true;
        }
    }
    return false;
}
