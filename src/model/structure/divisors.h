/* Finds the ratios that become 0/0 when variables vanish together, as in S·I/(S + I). */
#ifndef ECOSWEEP_MODEL_STRUCTURE_DIVISORS_H
#define ECOSWEEP_MODEL_STRUCTURE_DIVISORS_H

#include "model/system.h"

/* A new list that gives each variable one variable of its group, the same for all, or −1. A group
 * is the variables of divisors that vanish with them. NULL if no group has any but populations,
 * whose ratios are worked out from their logarithms. */
int *divisors_group_variables(const System *system);

#endif
