/* The `events` section. */
#ifndef ECOSWEEP_SWEEP_BUILD_ROLES_EVENTS_H
#define ECOSWEEP_SWEEP_BUILD_ROLES_EVENTS_H

#include "sweep/build/symbols/order.h"

bool events_parse(Outline *outline);

/* Adds them to the model, whose equations are built. */
bool events_build(Order *order);

#endif
