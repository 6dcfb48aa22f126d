#include "classify/guarded.h"

#include "dynamics/jumps/modes.h"
#include "invariant/clearance.h"
#include "thresholds/equilibrium.h"

/* The pull toward a sliding surface is the engine's own. The true approach takes a finite time. */
static void drop_pull(Verdict *verdict) {
    const Dynamics *dynamics = verdict->dynamics;
    for (int guard = 0; guard < dynamics->routines->jumps->guard_count; guard++) {
        double pull = modes_pulls(dynamics)[guard];
        if (pull > 0 && fabs(verdict->eigenvalue_real + pull) <= NOTABLE_SLOPE * pull) {
            verdict->eigenvalue_real = verdict->eigenvalue_imag = NAN;
        }
    }
}

bool guarded_verdict_stands(const Observations *seen, Occasion occasion, Verdict *verdict) {
    const Dynamics *dynamics = seen->dynamics;
    /* A trial has met the guards itself, and a path that has stalled will meet no more. */
    if (!dynamics_locates_guards(dynamics) || dynamics->routines->is_map ||
        seen->stepping->on_trial || occasion == ON_QUICKENING || occasion >= ON_SLOW_TIME ||
        verdict->outcome >= OUTCOME_UNDECIDED) {
        return true;
    }
    SCRATCH(point, dynamics->count);
    double time = seen->time;
    if (occasion == ON_STILL_START) {
        dynamics_copy(dynamics, point, seen->point);
    } else {
        time = segment_end_time(seen->segment);
        segment_next_point(seen->segment, point);
    }
    if (!verdict_is_at_rest(verdict) || dynamics->forcing.kind != FORCING_NONE) {
        return clearance_of_trends(dynamics, time, point, verdict->growth_rate);
    }
    drop_pull(verdict);
    return clearance_of_rest(dynamics, time, point, verdict->mean, -verdict->margin);
}
