/* Conditions on the time alone. The draft must have no cycles. */
#ifndef ECOSWEEP_IMPORT_DRAFT_TIMING_H
#define ECOSWEEP_IMPORT_DRAFT_TIMING_H

#include "import/draft/tree.h"

/* What a definition's name stands for, or any other tree as it is. */
const Tree *timing_see_through(const Tree *tree);

/* If a condition compares the time with a constant: that constant, and in `kind` the comparison as
 * it reads with the time on the left. Else NULL. */
const Tree *timing_bound(Draft *draft, const Tree *condition, TreeKind *kind);

/* Gives an event a list of times in place of its condition, if that means the same. A sweep then
 * knows to wait for them before it names an outcome. */
void timing_list(Draft *draft, Event *event);

#endif
