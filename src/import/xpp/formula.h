/* XPP's formulas. Its precedence is not ours: comparisons bind as tightly as ^, & like *, | like +,
 * and everything groups from the left. */
#ifndef ECOSWEEP_IMPORT_XPP_FORMULA_H
#define ECOSWEEP_IMPORT_XPP_FORMULA_H

#include "import/xpp/listing.h"

/* The span has no spaces. A function is read when it is first called, so one that nothing uses is
 * left out. */
const Tree *xpp_formula_read(Listing *listing, Span span);

#endif
