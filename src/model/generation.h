/* One whole generation of a map as a single expression for each variable. */
#ifndef ECOSWEEP_MODEL_GENERATION_H
#define ECOSWEEP_MODEL_GENERATION_H

#include "model/resets.h"

/* Makes `next` include the events that recur, the thresholds of the variables that those set, and
 * the wrapping of phases. False if there are none. Such events are then left only for the start. */
bool generation_fold(Resets *resets, Graph *graph, Node *next);

#endif
