/* Bursts: long runs of spikes, with pauses between them. A cycle of bursts crosses the section too
 * often to be found from its spikes, so once they are seen only the first spike of each counts. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_BURSTS_H
#define ECOSWEEP_CLASSIFY_OBSERVE_BURSTS_H

#include <stdbool.h>

typedef struct {
    double last_spike; /* its time, or NaN after a break in the path */
    double onset;      /* of the present burst */
    int spikes;        /* since then */
    int most_spikes;   /* in a burst */
    double last_pause;
    double least_pause; /* that comes before a burst; 0 until bursts are seen */
    bool has_changed;   /* they have just been seen, or have ceased */
} Bursts;

void bursts_begin(Bursts *bursts);

/* Whether a crossing at this time counts. Nothing is learnt from a trial. */
bool bursts_add_spike(Bursts *bursts, double time, bool on_trial);

/* A slow passage magnifies errors, so that they alone can add a spike to a burst or drop one. */
bool bursts_are_delicate(const Bursts *bursts);

#endif
