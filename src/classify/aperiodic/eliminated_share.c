/* Keeps the other tests from a path that the steps' errors have taken over, and gives up on it.
 *
 * A share written as 1 − x − y is known only to those errors. Once it has fallen that low, when and
 * on which side of zero it comes back is their doing, and a heteroclinic cycle would pass for a
 * cycle or for unbounded growth. One return is let pass, and tightens the tolerance.
 *
 * It also gives up on a true cycle on which such a share falls below 1e-8. */
#include "classify/test.h"
#include "thresholds/aperiodic.h"
#include "thresholds/periodic.h"

#include <math.h>
#include <string.h>

typedef struct {
    double side; /* the sign of the share at the start */
    bool is_low;
    int returns;
} Share;

/* No model has more planes than this that matter: one for each variable, and one for their sum. */
static void *create(int count, Arena *arena) {
    return arena_allocate(arena, count + 1, sizeof(Share));
}

static void begin(void *state, int count) {
    memset(state, 0, (count + 1) * sizeof(Share));
}

static double share_at(const Segment *segment, int plane, int row) {
    const Dynamics *dynamics = segment->dynamics;
    double sum = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics->routines->plane_members[plane * dynamics->count + variable]) {
            sum += segment_value(segment, variable, segment_held(segment, row, variable));
        }
    }
    return 1 - sum / dynamics->laws.plane_levels[plane];
}

static bool is_lost_in_errors(const Observations *seen, Reply *reply, int plane) {
    Share *share = (Share *)reply->state + plane;
    double low = LOW_SHARE * segment_tolerance(seen->segment);
    for (int row = 0; row <= seen->segment->last; row++) {
        double value = share_at(seen->segment, plane, row);
        share->side = share->side == 0 ? copysign(1, value) : share->side;
        bool returns = share->is_low && fabs(value) > larger(RETURNED_SHARE, 2 * low);
        share->is_low = !returns && (share->is_low || value * share->side < low);
        if (returns &&
            (value * share->side < 0 ||
             (!reply_tighten(reply, seen, TIGHTENING * TIGHTENING) && ++share->returns > 1))) {
            return true;
        }
    }
    return false;
}

static bool on_segment(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    for (int plane = 0; plane < dynamics->routines->plane_count && plane <= dynamics->count;
         plane++) {
        bool is_held = dynamics->inputs[routines_plane_flags(dynamics->routines) + plane] != 0;
        if (!is_held && is_lost_in_errors(seen, reply, plane)) {
            return verdict_unknown(reply->verdict, OUTCOME_UNDECIDED, REASON_ELIMINATED_SHARE);
        }
    }
    return false;
}

const OutcomeTest eliminated_share_test = {"eliminated_share",
                                           FOR_ANY_FORCING | ONLY_WITH_PLANES,
                                           create,
                                           begin,
                                           {[ON_SEGMENT] = on_segment}};
