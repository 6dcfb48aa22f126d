/* Finds where terms in t alone rise or fall sharply, by interval arithmetic, so that no pulse can
 * lie unseen between two samples. A term is measured against its range over all time. */
#ifndef ECOSWEEP_DYNAMICS_PULSES_H
#define ECOSWEEP_DYNAMICS_PULSES_H

#include "dynamics/dynamics.h"

/* The longest step up to `ceiling` with which `steps` steps from this time pass over no pulse. */
double pulses_step_ceiling(const Dynamics *dynamics, double time, double ceiling, int steps);

/* Whether some term that does not repeat has yet to rise or fall. */
bool pulses_lie_ahead(const Dynamics *dynamics, double time);

#endif
