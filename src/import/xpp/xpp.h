#ifndef ECOSWEEP_IMPORT_XPP_XPP_H
#define ECOSWEEP_IMPORT_XPP_XPP_H

#include "import/draft/draft.h"

/* Fills an empty draft from the text of an XPP file, or refuses it. */
void xpp_read(Draft *draft, const char *text);

#endif
