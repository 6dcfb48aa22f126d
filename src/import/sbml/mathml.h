/* SBML's subset of MathML (section 3.4), as a draft's formulas. */
#ifndef ECOSWEEP_IMPORT_SBML_MATHML_H
#define ECOSWEEP_IMPORT_SBML_MATHML_H

#include "import/sbml/reading.h"

/* `locals` leads from a reaction's own ids to their entries, or is NULL. A function definition is
 * read when it is first called, so one that nothing uses is left out. */
const Tree *mathml_read(Reading *reading, const ASTNode_t *math, const NameTable *locals);

#endif
