/* Fills a lane's record by implicit steps, so that a stiff instance meets the same evidence. */
#ifndef ECOSWEEP_INTEGRATE_STIFF_IMPLICIT_H
#define ECOSWEEP_INTEGRATE_STIFF_IMPLICIT_H

#include "integrate/state/integrator.h"

typedef struct Implicit Implicit;

Implicit *implicit_create(int variable_count);
void implicit_destroy(Implicit *implicit);

/* Call whenever the lane has been loaded. */
void implicit_begin(Implicit *implicit, const Integrator *integrator);

/* As a stepper's `advance`, less its summing up, for one lane that holds a point and tangent. */
void implicit_advance(Implicit *implicit, Lane lane);

#endif
