/* Functions that other formats have and the sweep language lacks. Each that a model uses is defined
 * in its sweep file. */
#ifndef ECOSWEEP_IMPORT_DRAFT_SUPPLIED_H
#define ECOSWEEP_IMPORT_DRAFT_SUPPLIED_H

#include "import/draft/tree.h"

/* A call of one of those, or else of the language's own function of that name. */
const Tree *supplied_call(Draft *draft, const char *name, const Tree *const *parts, int count);

#endif
