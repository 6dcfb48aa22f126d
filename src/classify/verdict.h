/* Writing an instance's result. Evidence describes each variable, then gives the outcome. */
#ifndef ECOSWEEP_CLASSIFY_VERDICT_H
#define ECOSWEEP_CLASSIFY_VERDICT_H

#include "base/arena.h"
#include "classify/burst.h"
#include "dynamics/result.h"

void verdict_allocate(Result *result, int count, Arena *arena);
void verdict_begin(Instance *instance);

/* Each variable as absent, or as alive with nothing else known. */
void verdict_clear(Instance *instance);

void verdict_lost(Instance *instance, int variable, double growth_rate);

/* From two coordinates of points, in either order, and the mean value. */
void verdict_bounded(Instance *instance, int variable, double first, double second, double mean);

void verdict_growing(Instance *instance, int variable, double growth_rate);

/* The outcome for variables that tend to their means: an equilibrium, or extinction. Like the
 * others below, it returns true. */
bool verdict_at_rest(Instance *instance);

/* Any other outcome. The state is left for the caller to set. */
bool verdict_moving(Instance *instance, Outcome outcome);

bool verdict_unknown(Instance *instance, Outcome outcome, Reason reason);

#endif
