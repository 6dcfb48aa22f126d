/* The tolerance that the evidence needs just now. */
#ifndef ECOSWEEP_CLASSIFY_ACCURACY_H
#define ECOSWEEP_CLASSIFY_ACCURACY_H

#include "classify/test.h"

/* For an oscillation of this relative amplitude, whose figures may be stored. */
double accuracy_for_amplitude(const Observations *seen, double amplitude);

/* For a path that has made no return yet. */
double accuracy_for_start(const Observations *seen);

/* For the path after its last return: looser while no figure will be taken from it. */
double accuracy_for_path(const Observations *seen);

/* How many times looser than that the cubics through the rows may be. */
double accuracy_row_slack(const Observations *seen);

#endif
