/* The functions that XPP has of its own. */
#ifndef ECOSWEEP_IMPORT_XPP_BUILTINS_H
#define ECOSWEEP_IMPORT_XPP_BUILTINS_H

#include "import/draft/tree.h"

/* How many arguments it takes. 0, and a refusal, if it is unknown or cannot be run. */
int builtins_count(Draft *draft, const char *name, size_t offset);

const Tree *builtins_call(Draft *draft, const char *name, const Tree *const *parts, size_t offset);

#endif
