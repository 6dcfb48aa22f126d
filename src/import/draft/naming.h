#ifndef ECOSWEEP_IMPORT_DRAFT_NAMING_H
#define ECOSWEEP_IMPORT_DRAFT_NAMING_H

#include "import/draft/draft.h"

/* Makes every name, and every function's arguments, legal and unique. A name that can stay does;
 * any other gets a last underscore. */
void naming_settle(Draft *draft);

#endif
