/* Gives no verdict, but removes the lost populations once they are all that feels the forcing. The
 * others are then an unforced model, whose cycle would look like a torus on the forcing's section.
 *
 * It is fooled if one of those populations could come back on the path that follows. */
#include "classify/test.h"
#include "dynamics/jumps/periods.h"

static bool on_review(const Observations *seen, Reply *reply) {
    const Fates *fates = &seen->fates;
    if (!fates->settled || periods_are_felt(seen->dynamics, seen->time, seen->point, fates->lost)) {
        return false;
    }
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        if (fates->lost[variable] && !dynamics_is_population(seen->dynamics, variable)) {
            return false;
        }
    }
    reply->request =
        (Request){MOVE_RESTART, .point = seen->point, .removal_rates = fates->growth_rates};
    return false;
}

const OutcomeTest unfelt_forcing_test = {"unfelt_forcing",
                                         (FOR_ANY_FORCING & ~FOR_UNFORCED) | ALSO_FOR_MAPS,
                                         .hooks = {[ON_REVIEW] = on_review}};
