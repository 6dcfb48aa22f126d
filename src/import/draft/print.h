/* A formula in the sweep language, with only the brackets that it needs. */
#ifndef ECOSWEEP_IMPORT_DRAFT_PRINT_H
#define ECOSWEEP_IMPORT_DRAFT_PRINT_H

#include "base/text.h"
#include "import/draft/tree.h"

typedef struct {
    Draft *draft;
    Text *text;
    const char *pi;               /* its spelling, since a model may have taken "pi" */
    const char *const *arguments; /* of the function whose body this is */
} Printer;

void print_tree(const Printer *printer, const Tree *tree);

#endif
