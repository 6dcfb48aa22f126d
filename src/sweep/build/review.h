/* What is well-formed in a sweep, yet unlikely to be meant. */
#ifndef ECOSWEEP_SWEEP_BUILD_REVIEW_H
#define ECOSWEEP_SWEEP_BUILD_REVIEW_H

#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"

/* Refuses an override of something that the model lacks, and warns of axes that change nothing and
 * of populations that start below zero. */
bool review_sweep(Outline *outline, const Sweep *sweep);

#endif
