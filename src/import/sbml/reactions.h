#ifndef ECOSWEEP_IMPORT_SBML_REACTIONS_H
#define ECOSWEEP_IMPORT_SBML_REACTIONS_H

#include "import/sbml/reading.h"

/* Defines each reaction's rate, and adds it to the gains and losses of the species that it
 * changes, which become variables. False if it refuses. */
bool reactions_read(Reading *reading);

#endif
