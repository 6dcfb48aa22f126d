/* Whether a population is far below its peak, or its terms are lost in the rounding of the others.
 */
#include "invariant/faint.h"

#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/periodic.h"

#include <math.h>

static bool is_faint(const Equilibrium *rest, int variable, const double *magnitudes) {
    const Dynamics *dynamics = rest->dynamics;
    if (rest->point[variable] < dynamics_log_peak(dynamics, variable) - UNFELT_DEPTH) {
        return true;
    }
    SCRATCH(halved, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(changed, dynamics->count);
    dynamics_copy(dynamics, halved, rest->point)[variable] -= M_LN2;
    dynamics_terms(dynamics, rest->time, halved, rates, changed);
    for (int row = 0; row < rest->active_count; row++) {
        int other = rest->active[row];
        if (fabs(changed[other] - magnitudes[other]) > ROUNDING_SHARE * magnitudes[other]) {
            return false;
        }
    }
    return true;
}

/* For a lost population on its threshold: how its growth rate would answer to its own presence,
 * once the others had settled, from −1 to 1. This is the quadratic coefficient on the centre
 * manifold. Below zero it limits itself; zero is a line of equilibria. */
static double feedback_of(const Equilibrium *rest, int variable) {
    const Dynamics *dynamics = rest->dynamics;
    int count = dynamics->count;
    SCRATCH(trial, count);
    SCRATCH(effect, count);
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    dynamics_copy(dynamics, trial, rest->point)[variable] =
        dynamics_log_peak(dynamics, variable) - ROUNDING_DEPTH;
    const double *jacobian = dynamics_jacobian(dynamics, rest->time, trial, rates);
    for (int row = 0; row < rest->active_count; row++) {
        effect[row] = equilibrium_slope(rest, jacobian, trial, rest->active[row], variable) /
                      rest->scale[rest->active[row]];
    }
    equilibrium_resolve(rest, NULL_EIGENVALUE_SHARE * rest->matrix_size, effect);
    double total = equilibrium_slope(rest, jacobian, trial, variable, variable);
    double size = fabs(total);
    double reach = longest(effect, rest->active_count);
    for (int row = 0; row < rest->active_count; row++) {
        double slope = equilibrium_slope(rest, jacobian, trial, variable, rest->active[row]) *
                       rest->scale[rest->active[row]];
        total += slope * effect[row];
        size += fabs(slope) * reach;
    }
    return size > 0 ? total / size : 0;
}

const Equilibrium *faint_settle(const Equilibrium *found, const double *point,
                                Equilibrium *refined) {
    const Dynamics *dynamics = found->dynamics;
    double time = found->time;
    SCRATCH(decline, dynamics->count);
    SCRATCH(settled, dynamics->count);
    SCRATCH(start, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    bool any_faint = false;
    dynamics_terms(dynamics, time, found->point, rates, magnitudes);
    for (int variable = 0; variable < dynamics->count; variable++) {
        bool lost = found->lost[variable];
        bool faint = !lost && dynamics_has_population(dynamics, variable) &&
                     is_faint(found, variable, magnitudes);
        settled[variable] = lost ? smaller(found->rates[variable], -1 / time) : 0;
        decline[variable] = faint ? -1 / time : settled[variable];
        start[variable] = lost ? point[variable] : found->point[variable];
        any_faint |= faint;
    }
    if (!any_faint) {
        return found;
    }
    equilibrium_find(refined, time, start, decline);
    for (int variable = 0; refined->found && variable < dynamics->count; variable++) {
        if (decline[variable] < settled[variable] && refined->rates[variable] == 0) {
            double feedback = feedback_of(refined, variable);
            if (feedback > NO_FEEDBACK) {
                return NULL;
            }
            settled[variable] = feedback < -NO_FEEDBACK ? decline[variable] : 0;
        }
    }
    return equilibrium_find(refined, time, start, settled) ? refined : NULL;
}
