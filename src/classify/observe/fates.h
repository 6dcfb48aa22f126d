/* Which variables hold their size on an irregular path, and which fall or rise steadily. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_FATES_H
#define ECOSWEEP_CLASSIFY_OBSERVE_FATES_H

#include "classify/observe/lyapunov.h"

/* As of the last review of the Lyapunov estimate. */
typedef struct {
    Span span;
    bool settled; /* every variable either holds its size or is lost */
    bool *lost;
    double *growth_rates; /* 0 for one that holds its size */
} Fates;

void fates_allocate(Fates *fates, int count, Arena *arena);
void fates_review(Fates *fates, const Lyapunov *lyapunov);

#endif
