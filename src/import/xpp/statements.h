#ifndef ECOSWEEP_IMPORT_XPP_STATEMENTS_H
#define ECOSWEEP_IMPORT_XPP_STATEMENTS_H

#include "import/xpp/listing.h"

/* Tells what kind of statement a line is, and declares its names or keeps it for later. */
void statements_read(Listing *listing, const Line *line);

#endif
