/* The explicit stepper of a model in its array form. */
#ifndef ECOSWEEP_KERNEL_SPECIES_STEPPER_H
#define ECOSWEEP_KERNEL_SPECIES_STEPPER_H

#include "kernel/stepper/lanes.h"

Stepper species_stepper(void);

#endif
