/* Shows a heteroclinic cycle whose every turn is so much longer than the last that t outgrows its
 * digits before there are returns to compare.
 *
 * Every variable must be a population that has come back from a deep trough, and the present trough
 * must be deeper again than a record of a million e-folds.
 *
 * Only a cycle with troughs that deep could fool it. */
#include "classify/test.h"
#include "thresholds/aperiodic.h"
#include "thresholds/common.h"

#include <math.h>

/* The depth of the deepest trough in which a population turned round, or NaN if it has not. Its
 * last extrema may be only noise, on its long stay at a saddle. */
static double deepest_trough(const Observations *seen, int variable) {
    double depth =
        dynamics_log_peak(seen->dynamics, variable) - seen->section.extrema[variable].lowest;
    return dynamics_is_population(seen->dynamics, variable) && depth > SADDLE_DEPTH ? depth : NAN;
}

static bool on_stall(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    double record = 0;
    double present = 0;
    verdict_clear(reply->verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        double trough = deepest_trough(seen, variable);
        double depth = dynamics_log_peak(dynamics, variable) - seen->point[variable];
        if (isnan(trough)) {
            return false;
        }
        record = depth < SADDLE_DEPTH ? larger(record, trough) : record;
        present = larger(present, depth);
        verdict_bounded(reply->verdict, variable, -INFINITY, dynamics_log_peak(dynamics, variable),
                        NAN);
    }
    return record > BOTTOMLESS_DEPTH && present > DEEPER_TROUGH * record &&
           seen->records.last_time < seen->time / BOUNDED_AGE &&
           verdict_moving(reply->verdict, OUTCOME_HETEROCLINIC);
}

const OutcomeTest heteroclinic_stall_test = {"heteroclinic_stall", FOR_ANY_FORCING,
                                             .hooks = {[ON_STALL] = on_stall}};
