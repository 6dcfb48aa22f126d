/* Events that may fire at one instant. A sweep runs those in the order written, each on the values
 * that the one before left, and then any that they set off. SBML orders them by priority, may read
 * their values when they are triggered, and may cancel one whose trigger no longer holds (section
 * 4.12.7). This makes the first do as the second says, or refuses. */
#ifndef ECOSWEEP_IMPORT_SBML_TOGETHER_H
#define ECOSWEEP_IMPORT_SBML_TOGETHER_H

#include "import/sbml/firing.h"

/* Sorts the firings and mends their assignments. Events that must precede them all are added to the
 * draft. */
void together_arrange(Reading *reading);

#endif
