/* A result file as CSV, one row for each instance, in memory that does not grow with the grid. */
#ifndef ECOSWEEP_CLI_OUTPUT_CSV_H
#define ECOSWEEP_CLI_OUTPUT_CSV_H

#include "store/block.h"

#include <stdio.h>

/* Writes the columns of `block` for the instances in `slice`, which is as `locate_slice` gives it.
 * It stops early if `stream` fails, and leaves that for the caller to report. */
bool csv_write(FILE *stream, Block *block, const uint64_t *slice, Error *error);

#endif
