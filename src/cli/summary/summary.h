/* What a result file holds, for people or as JSON. */
#ifndef ECOSWEEP_CLI_SUMMARY_SUMMARY_H
#define ECOSWEEP_CLI_SUMMARY_SUMMARY_H

#include "base/error.h"

/* Prints on standard output. It needs no MPI: call it from one rank. */
bool summary_print(const char *path, bool json, Error *error);

#endif
