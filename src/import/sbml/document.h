#ifndef ECOSWEEP_IMPORT_SBML_DOCUMENT_H
#define ECOSWEEP_IMPORT_SBML_DOCUMENT_H

#include "import/sbml/reading.h"

/* A well-formed document with one flat model, in core SBML. Free it. NULL if refused. */
SBMLDocument_t *sbml_document_open(Reading *reading, const char *text);

#endif
