/* Evidence of growth without limit, of any kind: steady, oscillating, or in finite time.
 *
 * A milestone falls whenever some variable passes e times its former peak. Growth is unbounded
 * when it has gone on in the same way through several milestones with nothing left to stop it. */
#ifndef ECOSWEEP_CLASSIFY_GROWTH_H
#define ECOSWEEP_CLASSIFY_GROWTH_H

#include "base/arena.h"
#include "classify/burst.h"

/* One variable since the last milestone, and what that milestone found. */
typedef struct {
    double low;
    double high;
    double integral;
    double threshold;  /* the size at which the next milestone falls */
    double size;       /* ln of the typical size over the last stretch */
    double top;        /* ln of the greatest size over it */
    double coordinate; /* at its end */
    double change;     /* in `size`, from the stretch before */
    double rate;
} Trend;

typedef struct {
    Trend *trends;
    double duration;
    bool due; /* a threshold has been passed */
    int milestones;
    int clean; /* milestones in a row with nothing to stop the growth */
    double last_time;
} Growth;

void growth_allocate(Growth *growth, int count, Arena *arena);
void growth_begin(Instance *instance);

/* Notes the burst's peaks. True if it gave a verdict. */
bool growth_follow(Instance *instance, const Burst *burst);

/* Counts a time that the path has leapt over, as if spent in laps like the last. */
void growth_skip(Instance *instance, double duration);

/* For a path that can go no further: true, with a verdict, if that is because it overflows. */
bool growth_check_overflow(Instance *instance, const Burst *burst);

#endif
