/* Skips ahead along returns that creep, as they do near a Hopf line or while a species fades. A
 * leap goes the way the returns were going, no farther than the secant rule says that they will,
 * and is undone if the lap that follows is unlike the one before. */
#ifndef ECOSWEEP_CLASSIFY_LEAP_H
#define ECOSWEEP_CLASSIFY_LEAP_H

#include "classify/burst.h"

typedef struct {
    double boldness; /* cut by each leap that is undone */
    /* Chaos also creeps for a while, past the ghost of a cycle. So off the plane the returns must
     * have crept for some laps, and for twice as many after each run of leaps that led nowhere. */
    int creeping_laps;
    int laps_needed;
    bool saw_drift; /* that only a tightened tolerance could resolve */
    double laps;    /* skipped by the last one */

} Leap;

void leap_begin(Leap *leap);

/* After a whole lap: starts a leap if one is worth it. */
void leap_consider(Instance *instance, const Burst *burst);

/* After the lap that follows a leap: true if the path goes on from there. */
bool leap_confirm(Instance *instance);

void leap_undo(Instance *instance);

#endif
