#ifndef ECOSWEEP_IMPORT_SBML_EVENTS_H
#define ECOSWEEP_IMPORT_SBML_EVENTS_H

#include "import/sbml/reading.h"

/* Reads their formulas. False if it refuses. */
bool sbml_events_read(Reading *reading);

/* Adds them to a draft that is otherwise finished. */
void sbml_events_add(Reading *reading);

#endif
