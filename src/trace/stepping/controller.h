/* Chooses the steps of a scheme, and records them in a lane as the kernel's stepper does. All else
 * is left to the engine: logarithms, stiffness, switches, events and failures. */
#ifndef ECOSWEEP_TRACE_STEPPING_CONTROLLER_H
#define ECOSWEEP_TRACE_STEPPING_CONTROLLER_H

#include "dynamics/segment.h"
#include "trace/stepping/scheme.h"

typedef struct {
    const Scheme *scheme;
    void *work;
    double fixed_step; /* or 0 for step control */
} Controller;

/* The `advance` of an OwnStepper whose context is a Controller. */
void controller_advance(void *context, const Segment *segment);

#endif
