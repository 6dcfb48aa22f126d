/* The `solver` and `output` sections. */
#ifndef ECOSWEEP_SWEEP_BUILD_SETTINGS_H
#define ECOSWEEP_SWEEP_BUILD_SETTINGS_H

#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"

bool settings_read(Outline *outline, Sweep *sweep, const char *const *result_names);

#endif
