/* Holds back a verdict whose limit lies beyond a switch, a condition or a threshold. */
#ifndef ECOSWEEP_CLASSIFY_GUARDED_H
#define ECOSWEEP_CLASSIFY_GUARDED_H

#include "classify/test.h"

/* For a test that has just decided. It may also mend the verdict's eigenvalue. */
bool guarded_verdict_stands(const Observations *seen, Occasion occasion, Verdict *verdict);

#endif
