/* Handing over to the Python package, which draws the pictures. */
#ifndef ECOSWEEP_CLI_PYTHON_H
#define ECOSWEEP_CLI_PYTHON_H

#include "base/error.h"

/* Runs the package with `words` as its arguments, and no shell, in $ECOSWEEP_PYTHON or else the
 * first Python that has its libraries. The package prints its own errors. */
bool python_run(char *const *words, int count, Error *error);

#endif
