/* --set KEY=VALUE becomes a small document, which is laid over the sweep as a file would be. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_OVERRIDE_H
#define ECOSWEEP_SWEEP_OUTLINE_OVERRIDE_H

#include "sweep/outline/outline.h"

bool outline_override(Outline *outline, const char *override);

#endif
