#include "integrate/projection.h"

#include "dynamics/reduction.h"
#include "thresholds/stepping.h"

#include <math.h>

void projection_apply(const Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    if (!dynamics->laws.count || integrator_has_fixed_step(integrator)) {
        return;
    }
    SCRATCH(point, dynamics->count);
    SCRATCH_OF(bool, is_rescaled, dynamics->count);
    SCRATCH_REDUCTION(reduction, dynamics);
    for (int variable = 0; variable < dynamics->count; variable++) {
        is_rescaled[variable] = integrator->stepping.scale_exponents[variable] != 0;
    }
    reduction_choose(&reduction, segment_point(segment, segment->last, point), is_rescaled, -1);
    if (!reduction_complete(&reduction, point)) {
        return;
    }
    for (int law = 0; law < reduction.count; law++) {
        int variable = reduction.dependents[law];
        double *held = lane_at(segment->lane, LANE_STATE + variable);
        double mended = segment->holds_point ? point[variable]
                                             : dynamics_value(dynamics, variable, point[variable]);
        double size = segment_holds_logarithm(segment, variable) ? 1 : fabs(*held);
        /* A larger change would come from the rounding of a total, not from the steps. */
        if (fabs(mended - *held) <= LARGEST_PROJECTION * integrator->stepping.tolerance * size) {
            *held = mended;
        }
    }
}
