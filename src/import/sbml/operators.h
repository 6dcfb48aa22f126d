#ifndef ECOSWEEP_IMPORT_SBML_OPERATORS_H
#define ECOSWEEP_IMPORT_SBML_OPERATORS_H

#include "import/draft/tree.h"
#include "import/sbml/library.h"

/* One of MathML's operators or functions. NULL if it is unknown, or takes another number of
 * arguments. */
const Tree *operators_apply(Draft *draft, ASTNodeType_t type, const Tree **parts, int count);

#endif
