/* Fills a lane's record by implicit steps, so that a stiff instance meets the same evidence. */
#ifndef ECOSWEEP_POOL_IMPLICIT_H
#define ECOSWEEP_POOL_IMPLICIT_H

#include "pool/flight.h"

typedef struct Implicit Implicit;

Implicit *implicit_create(int variable_count);
void implicit_destroy(Implicit *implicit);

/* Call whenever the lane has been loaded. */
void implicit_begin(Implicit *implicit, const Instance *instance);

/* As a stepper's `advance`, less its summing up, for one lane that holds a point and tangent. */
void implicit_advance(Implicit *implicit, Lane lane);

#endif
