/* The verdict on a path that never repeats, from the blocks of its Lyapunov estimate. */
#ifndef ECOSWEEP_CLASSIFY_APERIODIC_IRREGULAR_H
#define ECOSWEEP_CLASSIFY_APERIODIC_IRREGULAR_H

#include "classify/test.h"

/* Returns true. */
bool irregular_accept(const Observations *seen, Verdict *verdict, Outcome outcome);

#endif
