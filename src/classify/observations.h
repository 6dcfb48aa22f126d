/* All that has been seen of one path. The outcome tests read it. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVATIONS_H
#define ECOSWEEP_CLASSIFY_OBSERVATIONS_H

#include "classify/observe/epochs.h"
#include "classify/observe/fates.h"
#include "classify/observe/records.h"
#include "classify/observe/recurrence.h"
#include "classify/observe/repeats.h"
#include "classify/observe/separation.h"
#include "invariant/equilibrium.h"

typedef struct {
    const Dynamics *dynamics;
    const Stepping *stepping;
    Section section;
    Returns returns;
    Records records;
    Epochs epochs;
    Lyapunov lyapunov;
    Separation separation;
    Fates fates;
    Repeats repeats;        /* of a map, which has no section; its returns only count generations */
    unsigned beginnings;    /* of the returns, ever; at each, the tests begin again too */
    bool awaits_forcing;    /* which is aperiodic so far */
    double tightening;      /* of the tolerance, for evidence too close to call */
    double trial_time;      /* at which each run of the present trial starts */
    const Segment *segment; /* the one in hand */
    /* The end of that, except for the hooks on segments and returns. */
    double time;
    const double *point;
    const Equilibrium *nearby; /* at the start and at a check: Newton's method from that point */
} Observations;

void observations_allocate(Observations *seen, const Dynamics *dynamics, const Stepping *stepping,
                           Arena *arena);

/* Each of these forgets more than the one before: the unbroken run of returns; all that came of
 * returns; the section too; and everything. */
void observations_break_returns(Observations *seen);
void observations_forget_returns(Observations *seen);
void observations_forget_oscillations(Observations *seen);
void observations_begin(Observations *seen);

#endif
