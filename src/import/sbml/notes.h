/* Comments, from what a model's authors wrote for people. */
#ifndef ECOSWEEP_IMPORT_SBML_NOTES_H
#define ECOSWEEP_IMPORT_SBML_NOTES_H

#include "import/sbml/reading.h"

void notes_describe_model(Reading *reading);

/* An element's name, where that says more than `id`, and its notes if short. NULL for neither. */
const char *notes_comment(Reading *reading, void *element, const char *id);

/* "first; second", or whichever is not NULL. */
const char *notes_join(Draft *draft, const char *first, const char *second);

#endif
