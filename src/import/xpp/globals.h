/* `global sign condition {x=...; y=...}`: XPP's events. */
#ifndef ECOSWEEP_IMPORT_XPP_GLOBALS_H
#define ECOSWEEP_IMPORT_XPP_GLOBALS_H

#include "import/xpp/listing.h"

/* A parameter that an event sets becomes a variable. Call this before any formula is read. */
void globals_mark(Listing *listing);

/* Adds the events, with their assignments as written. */
void globals_read(Listing *listing);

/* XPP assigns variables one after another, and a sweep all at once. This puts each earlier value
 * into the later formulas, and lists set times. The draft must have no cycles. */
void globals_finish(Listing *listing);

#endif
