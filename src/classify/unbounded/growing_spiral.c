/* Shows a spiral that widens without limit, as when prey with no capacity outrun a predator.
 *
 * Each surge is stopped in the end, so growth is judged on the Poincaré section: the peaks must
 * gain from return to return, by no less each time, and no population may limit itself when far
 * larger.
 *
 * It is fooled by a limit that acts only through another species, at sizes not yet reached. */
#include "classify/test.h"
#include "thresholds/aperiodic.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/unbounded.h"

#include <math.h>

/* Of the section's variable, as ln N. */
typedef struct {
    double first_peak;
    double last_peak;
    double last_gain;
    int gains; /* in a row, that did not shrink */
} Peaks;

static void *create(int count, Arena *arena) {
    (void)count;
    return arena_allocate(arena, 1, sizeof(Peaks));
}

static void begin(void *state, int count) {
    (void)count;
    *(Peaks *)state = (Peaks){.first_peak = NAN, .last_peak = NAN};
}

/* With the others at their peaks, and then all but absent. */
static bool limits_itself(const Section *section, int variable) {
    const Dynamics *dynamics = section->dynamics;
    SCRATCH(point, dynamics->count);
    SCRATCH(near, dynamics->count);
    SCRATCH(far, dynamics->count);
    for (int alone = 0; alone < 2; alone++) {
        for (int other = 0; other < dynamics->count; other++) {
            bool sunk = alone && other != variable;
            point[other] = dynamics_has(dynamics, other)
                               ? section->last.high[other] + sunk * UNDERFLOW_DEPTH / 2
                               : section->crossing[other];
        }
        dynamics_rates(dynamics, 0, point, near);
        point[variable] += LOOK_AHEAD;
        dynamics_rates(dynamics, 0, point, far);
        if (!(far[variable] >= near[variable] - SAME_RATE * fabs(near[variable]))) {
            return true;
        }
    }
    return false;
}

static bool on_return(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    const Interval *last = &seen->section.last;
    Peaks *peaks = reply->state;
    if (dynamics->routines->population_count < dynamics->count || dynamics->routines->has_time) {
        return false;
    }
    double peak = last->high[seen->section.variable];
    double gain = seen->returns.count > 2 ? peak - peaks->last_peak : NAN;
    bool gains = gain > STILL_SIZE && gain >= LASTING_GAIN * peaks->last_gain;
    *peaks = (Peaks){smaller(peaks->first_peak, peak), peak, gain, gains ? peaks->gains + 1 : 0};
    if (peaks->gains < STEADY_RECORDS || peak < peaks->first_peak + ANY_RECORDS) {
        return false;
    }
    verdict_clear(reply->verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        if (limits_itself(&seen->section, variable)) {
            return false;
        }
        if (last->high[variable] < dynamics_log_peak(dynamics, variable) - OUT_OF_REACH) {
            verdict_lost(reply->verdict, variable,
                         seen->returns.displacement[variable] / last->duration);
        } else {
            verdict_growing(reply->verdict, variable, gain / last->duration);
        }
    }
    return verdict_moving(reply->verdict, OUTCOME_UNBOUNDED);
}

const OutcomeTest growing_spiral_test = {
    "growing_spiral", FOR_UNFORCED, create, begin, {[ON_RETURN] = on_return}};
