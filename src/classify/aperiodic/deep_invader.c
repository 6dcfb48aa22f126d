/* Gives no verdict, but lifts a population that rises steadily from far down, on an irregular path.
 * Nothing feels it yet, so it would only go on rising; it is put where it is about to be felt.
 *
 * On a chaotic path that changes when it arrives, but not whether it does. */
#include "classify/test.h"
#include "thresholds/common.h"

#include <math.h>

static double height_of_notice(const Observations *seen, double *point, int variable) {
    int count = seen->dynamics->count;
    SCRATCH(rates, dynamics_jacobian_size(seen->dynamics));
    point[variable] = larger(point[variable], UNDERFLOW_DEPTH);
    const double *jacobian = dynamics_jacobian(seen->dynamics, seen->time, point, rates);
    double influence = 0;
    for (int row = 0; row < count; row++) {
        influence =
            larger(fabs(jacobian[row * count + variable]) / seen->lyapunov.scale[row], influence);
    }
    return influence > 0 ? point[variable] + log(seen->fates.growth_rates[variable] / influence) -
                               UNFELT_DEPTH
                         : -INFINITY;
}

static bool on_review(const Observations *seen, Reply *reply) {
    double *point = dynamics_copy(seen->dynamics, reply->room, seen->point);
    for (int variable = 0;
         seen->stepping->solver->end_time == 0 && variable < seen->dynamics->count; variable++) {
        if (seen->fates.growth_rates[variable] > 0 &&
            dynamics_is_population(seen->dynamics, variable)) {
            double height = height_of_notice(seen, point, variable);
            bool lifts = height > seen->point[variable] + UNFELT_DEPTH;
            point[variable] = lifts ? height : seen->point[variable];
            reply->request = lifts ? (Request){MOVE_RESTART, .point = point} : reply->request;
        }
    }
    return false;
}

const OutcomeTest deep_invader_test = {"deep_invader", FOR_ANY_FORCING,
                                       .hooks = {[ON_REVIEW] = on_review}};
