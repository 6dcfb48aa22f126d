/* `table w % points first last formula`: a formula of t at evenly spaced points, with straight
 * lines between them and beyond the ends. */
#ifndef ECOSWEEP_IMPORT_XPP_TABLE_H
#define ECOSWEEP_IMPORT_XPP_TABLE_H

#include "import/xpp/listing.h"

/* Returns the function of t whose body the caller is to read from `formula`. */
Entry *xpp_table_open(Draft *draft, Name *name, Span *formula);

/* The rest need an open table. */
const Tree *xpp_table_look_up(Draft *draft, Name *name, const Tree *argument);

/* The value at one of its points, counted from 0. */
const Tree *xpp_table_point(Draft *draft, Name *name, long point);

/* XPP fills a table once, so its formula must be constant. Call this when all else is read. */
void xpp_table_check(Draft *draft, const Name *name);

#endif
