#ifndef ECOSWEEP_IMPORT_SBML_SBML_H
#define ECOSWEEP_IMPORT_SBML_SBML_H

#include "import/draft/draft.h"

/* Fills an empty draft from the text of an SBML file, or refuses it. */
void sbml_read(Draft *draft, const char *text);

#endif
