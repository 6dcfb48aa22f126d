/* The guards and modes of one instance; see kernel/jumps/jumps.h. */
#ifndef ECOSWEEP_DYNAMICS_JUMPS_MODES_H
#define ECOSWEEP_DYNAMICS_JUMPS_MODES_H

#include "dynamics/dynamics.h"

static inline double *modes_of(const Dynamics *dynamics) {
    return dynamics->signs + dynamics->count;
}

/* Above zero for a guard on which the path slides. Its mode is then that of the lower side. */
static inline double *modes_pulls(const Dynamics *dynamics) {
    return modes_of(dynamics) + dynamics->routines->jumps->guard_count;
}

static inline double *modes_limits(const Dynamics *dynamics) {
    return modes_pulls(dynamics) + dynamics->routines->jumps->guard_count;
}

static inline double *modes_times(const Dynamics *dynamics) {
    return modes_limits(dynamics) + dynamics->routines->jumps->guard_count;
}

/* Call after a change of signs, modes or pulls. */
static inline void modes_update(Dynamics *dynamics) {
    dynamics_call(dynamics, ROUTINE_CONSTANTS, 0, NULL, dynamics->constants);
}

/* Fills in the limits and times of a new instance. Its modes have yet to be resolved. */
void modes_begin(Dynamics *dynamics, const double *initial);

/* Declares room for what a guard routine gives. */
#define SCRATCH_GUARDS(name, dynamics)                                                             \
    SCRATCH(name, GUARD_OUTPUTS *(dynamics)->routines->jumps->guard_count)

/* At a point, with slopes along a change of it (or NULL) and of t. */
void modes_guards(const Dynamics *dynamics, double time, const double *point, const double *change,
                  double time_change, double *outputs);

/* A point's rates, which are zero for an absent population. */
void modes_rates(const Dynamics *dynamics, double time, const double *point, double *rates);

/* What has to stay between two bounds for a guard's mode to hold. */
typedef struct {
    int place; /* among the outputs; its slope is 2·guard_count further on */
    double low;
    double high;
} Corridor;

Corridor modes_corridor(const Dynamics *dynamics, int guard);

/* Gives each guard the mode that the point has, just after `time` or `at_instant` exactly then. One
 * that is not timed stays as it is while it has the value in `kept`; else that becomes NaN. Returns
 * the time at which a timed guard is next crossed. */
double modes_resolve(Dynamics *dynamics, double time, const double *point, double *kept,
                     bool at_instant);

/* The guard of a variable's threshold or phase, or −1. */
int modes_guard_of(const Dynamics *dynamics, GuardKind kind, int variable);

/* Whether a variable has fallen to its threshold. */
bool modes_hold(const Dynamics *dynamics, int variable);

#endif
