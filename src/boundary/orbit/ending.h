/* How a branch of attractors ends, and the name of that. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_ENDING_H
#define ECOSWEEP_BOUNDARY_ORBIT_ENDING_H

#include "boundary/orbit/continuation.h"
#include "boundary/orbit/kind.h"

typedef enum {
    ENDING_UNKNOWN, /* the attractor has no margin, or Newton's method does not find it */
    ENDING_NONE,    /* it goes on */
    ENDING_ROUGH,   /* continuation stalled; the kind is only what that suggests */
    ENDING_LIMIT,   /* it shrinks into another orbit, or its period grows without limit */
    ENDING_ZERO,    /* its margin changes sign */
} EndingEvidence;

typedef struct {
    EndingEvidence evidence;
    Kind kind;
    double place;
    double width;
    double period;       /* of the cycle there, or of the one that a Hopf point starts; else NaN */
    double margin_slope; /* by the place, at a zero */
    bool *species;       /* for each variable, whether it invades or is lost; owned, or NULL */
} Ending;

void ending_release(Ending *ending);
bool ending_is_located(const Ending *ending);

/* Names what the latest step has crossed. `start` is where the branch was first met. */
Ending ending_at_crossing(Continuation *continuation, const Orbit *start, const Crossing *crossing);

/* Looks for a limit that the branch nears but never reaches: a population falls to zero, a cycle
 * shrinks to a point, or its period diverges. If `has_stalled` it gives its best guess. */
Ending ending_in_sight(Continuation *continuation, const Orbit *start, bool has_stalled);

#endif
