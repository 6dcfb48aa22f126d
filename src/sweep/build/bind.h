/* From the text of each symbol to its parsed form, with every name looked up. */
#ifndef ECOSWEEP_SWEEP_BUILD_BIND_H
#define ECOSWEEP_SWEEP_BUILD_BIND_H

#include "sweep/outline/outline.h"

/* Ties each exception to its array, and parses every symbol. */
bool bind_parse_symbols(Outline *outline);

/* Once all are declared, the columns of a table too. */
bool bind_symbols(Outline *outline);

#endif
