/* Whether neighbours are plainly parting just now: a sequential test on the tangent's growth.
 *
 * While they are, no return can close a cycle, and the errors of the steps are soon forgotten. So
 * the path needs only its crossings, and a looser tolerance. The test follows the tangent's record
 * length, which its bounded swing round a cycle does not raise. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_SEPARATION_H
#define ECOSWEEP_CLASSIFY_OBSERVE_SEPARATION_H

#include "classify/observe/returns.h"

typedef struct {
    const Returns *returns;
    bool is_plain;
    bool was_plain;
    double log_length; /* of the tangent, had it never been renormalised */
    double record;     /* the greatest of those */
    int first_interval;
    /* The record that is to be beaten, and the interval from which it has stood. */
    double mark;
    int marked_at;
    int next_look;       /* the interval at which to look for a repeat */
    double longest_wait; /* for a crossing */
} Separation;

/* With a new tangent, or none. */
void separation_begin(Separation *separation, const Returns *returns);

static inline void separation_follow(Separation *separation, const Segment *segment) {
    separation->log_length += segment->log_growth;
    separation->record = larger(separation->record, separation->log_length);
}

/* While it is plain: the usual growth, in e-folds for each return. */
static inline double separation_growth(const Separation *separation) {
    return separation->record / (separation->marked_at - separation->first_interval);
}

/* After each whole interval, while it is not plain. True if it now is. */
bool separation_starts(Separation *separation);

/* After each segment, while it is plain. True if it no longer is. */
bool separation_ends(Separation *separation, double time);

#endif
