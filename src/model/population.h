/* Finds the variables that are a factor of their own equation, however that is written. */
#ifndef ECOSWEEP_MODEL_POPULATION_H
#define ECOSWEEP_MODEL_POPULATION_H

#include "model/system.h"

/* Fills `per_capita` from the rates. `known` is as for `system_create`. */
void population_factor(System *system, const double *known);

#endif
