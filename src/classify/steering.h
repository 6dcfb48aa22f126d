/* Passes requests to whoever steps the path, and keeps the observations in line with them. */
#ifndef ECOSWEEP_CLASSIFY_STEERING_H
#define ECOSWEEP_CLASSIFY_STEERING_H

#include "classify/test.h"

typedef struct {
    Observations *seen;
    RequestServer server;
    /* Of the trial that is under way. */
    bool extrapolates;
    double trial_step;
    double trial_steps_left;
} Steering;

static inline void steering_send(const Steering *steering, const Request *request) {
    steering->server.serve(steering->server.context, request, steering->seen->segment);
}

/* Asks for the tolerance that suits what has been seen, if it is not the present one. */
void steering_fit_tolerance(const Steering *steering);

/* For a path that goes on afresh. */
void steering_restart(const Steering *steering);

/* For a reply that moves the path or tightens the tolerance. */
void steering_serve(Steering *steering, Reply *reply);

#endif
