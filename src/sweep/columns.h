/* `sample: {table: ...}`: gives each column to the parameter or start that it names. */
#ifndef ECOSWEEP_SWEEP_COLUMNS_H
#define ECOSWEEP_SWEEP_COLUMNS_H

#include "sweep/outline/outline.h"

/* Needs the outline parsed, since a column may supply a parameter that is declared nowhere else.
 * Does nothing for a sweep with no table. */
bool columns_read(Outline *outline);

#endif
