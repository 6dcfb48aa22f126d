/* Putting formulas in the place of variables and of the time. The draft must have no cycles. */
#ifndef ECOSWEEP_IMPORT_DRAFT_REWRITE_H
#define ECOSWEEP_IMPORT_DRAFT_REWRITE_H

#include "import/draft/tree.h"

typedef struct {
    const Assignment *assignments;
    int count;
    const Tree *time;       /* or NULL */
    bool keeps_definitions; /* else one that would change is written out, as a function is */
} Substitution;

/* `tree` itself if nothing in it changes. */
const Tree *rewrite_substitute(Draft *draft, const Tree *tree, Substitution substitution);

/* A sweep's starts cannot use the time, nor its parameters a variable. This reads them all at
 * t = 0. A start that a parameter needs becomes a parameter, so that the two can change together.
 */
void rewrite_at_start(Draft *draft);

#endif
