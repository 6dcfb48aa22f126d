/* What each id becomes: a variable if a rate rule, a reaction or an event changes it, a definition
 * if an assignment rule gives it, and otherwise a parameter. Each stage is false if it refuses. */
#ifndef ECOSWEEP_IMPORT_SBML_QUANTITIES_H
#define ECOSWEEP_IMPORT_SBML_QUANTITIES_H

#include "import/sbml/reading.h"

bool quantities_declare(Reading *reading);

/* Values, rules and initial assignments. */
bool quantities_read(Reading *reading);

/* Equations and starts, once the reactions are read. */
bool quantities_settle(Reading *reading);

/* Once every formula is read: the rates that they ask for, and ids that have no value. */
bool quantities_finish(Reading *reading);

#endif
