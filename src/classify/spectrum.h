/* What the eigenvalues of the workspace's rest point say, and the verdict that names it. */
#ifndef ECOSWEEP_CLASSIFY_SPECTRUM_H
#define ECOSWEEP_CLASSIFY_SPECTRUM_H

#include "classify/burst.h"
#include "solve/linear_algebra.h"

/* What the eigenvalues and the lost populations' growth rates say. */
typedef struct {
    Eigenvalue leading;   /* with a real part of exactly zero if it is so to within rounding */
    double slowest_decay; /* among those that are not zero; infinite if there are none */
    bool has_centre;
    bool lost_at_threshold;
    bool any_lost;
} Spectrum;

/* Whether a lost population is exactly on its threshold. */
bool spectrum_growth_is_rounding(const Instance *instance, double time, int variable);

Spectrum spectrum_read(const Instance *instance, double time);

/* Gives the workspace's rest point as the verdict, and returns true. */
bool spectrum_accept(Instance *instance, Eigenvalue leading);

#endif
