/* Telling a row of units under a table's header from a row of bad numbers. */
#ifndef ECOSWEEP_SWEEP_TABLE_UNITS_H
#define ECOSWEEP_SWEEP_TABLE_UNITS_H

#include <stdbool.h>

/* True for g/m2, (1/day), %, - and the empty cell; false for NA, 0.5x and "about 3". */
bool units_may_be(const char *text);

#endif
