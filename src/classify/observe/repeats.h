/* Finds the lags at which a map's generations nearly repeat, by Brent's method (BIT 20, 1980): each
 * is compared with one anchor, which is moved on at growing gaps. So no period is too long. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_REPEATS_H
#define ECOSWEEP_CLASSIFY_OBSERVE_REPEATS_H

#include "dynamics/segment.h"

typedef struct {
    int lag; /* or 0 */
    double distance;
} Repeat;

typedef struct {
    double value; /* at the anchor */
    double coordinate;
    double low; /* values, since the anchor before that one */
    double high;
    double recent_low; /* since the anchor */
    double recent_high;
    bool fades; /* a population that is faint and falling, which is not compared */
} Anchored;

typedef struct {
    Anchored *variables;
    double start_time;
    double anchor_time; /* NaN before the first */
    double log_growth;  /* of the tangent since then */
    double nearest;     /* distance since then, of those reported */
    double least_creep; /* distance for each generation of lag, since the anchor before */
    double recent_creep;
    /* In the last segment: the first generation that was much nearer than any before, and the last.
     */
    Repeat first;
    Repeat last;
} Repeats;

void repeats_allocate(Repeats *repeats, int count, Arena *arena);
void repeats_begin(Repeats *repeats);
void repeats_follow(Repeats *repeats, const Segment *segment);

/* Whether some variable has gone both ways since the anchor. */
bool repeats_swing(const Repeats *repeats, const Segment *segment);

#endif
