/* Tells a population that sits on its threshold from one that lies on a line of equilibria. */
#ifndef ECOSWEEP_INVARIANT_FAINT_H
#define ECOSWEEP_INVARIANT_FAINT_H

#include "invariant/equilibrium.h"

/* A population on its threshold may be so faint that its slow decline cannot be seen. So the faint
 * are left out, and stay out if they limit themselves. `point` is the path's. Returns `found` if
 * none is faint, else `refined`; or NULL if one would slowly rise instead. */
const Equilibrium *faint_settle(const Equilibrium *found, const double *point,
                                Equilibrium *refined);

#endif
