/* Questions about a formula, answered through the definitions and functions that it uses. */
#ifndef ECOSWEEP_IMPORT_DRAFT_INSPECT_H
#define ECOSWEEP_IMPORT_DRAFT_INSPECT_H

#include "import/draft/tree.h"

/* Refuses a draft in which something depends on itself, or too deeply on others. A variable leads
 * to its start if `follows_starts`, else nowhere. */
bool inspect_check_cycles(Draft *draft, bool follows_starts);

typedef enum {
    SEARCH_ON,
    SEARCH_SKIP, /* what lies below this node */
    SEARCH_FOUND,
} Search;

typedef Search Visitor(const Tree *node, void *context);

/* The node at which the visitor ends the search, or NULL. A visitor starts no search of its own. */
const Tree *inspect_search(Draft *draft, const Tree *tree, Visitor *visitor, void *context);

/* True if it depends on the time or on a variable. */
bool inspect_varies(Draft *draft, const Tree *tree);

/* The value with the file's own parameters. NaN if it varies, or needs more than arithmetic,
 * rounding and choices. */
double inspect_value(Draft *draft, const Tree *tree);

#endif
