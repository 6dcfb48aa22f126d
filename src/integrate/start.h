/* The start of a path: its scales of time and size, which the equations give in any units. */
#ifndef ECOSWEEP_INTEGRATE_START_H
#define ECOSWEEP_INTEGRATE_START_H

#include "integrate/state/integrator.h"

typedef enum {
    START_MOVING,
    START_STILL, /* its rates are tiny beside its scale of time */
    START_NOT_FINITE,
    START_PILES_UP, /* events set each other off without end */
} Start;

/* The settings must outlive the path. */
Start start_path(Integrator *integrator, const SolverSettings *solver, const double *parameters,
                 const double *initial);

#endif
