#ifndef ECOSWEEP_IMPORT_DRAFT_WRITE_H
#define ECOSWEEP_IMPORT_DRAFT_WRITE_H

#include "import/draft/draft.h"

/* The finished draft as a sweep file, in the draft's arena. It may yet refuse the draft. */
const char *write_sweep(Draft *draft);

#endif
