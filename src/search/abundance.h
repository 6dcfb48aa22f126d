/* Which variables are amounts of something, so that an equilibrium with a negative one is
 * infeasible. */
#ifndef ECOSWEEP_SEARCH_ABUNDANCE_H
#define ECOSWEEP_SEARCH_ABUNDANCE_H

#include "invariant/roots/problem.h"

#include <gsl/gsl_rng.h>

/* True for each population that does not start negative. True also for a variable such as a
 * replenished resource: a population's growth depends on it, and at none of many random states does
 * its equation take it from zero to below. The caller frees the list. */
bool *abundance_find(const Problem *problem, gsl_rng *random);

#endif
