/* A result file as CSV, one row for each instance, in memory that does not grow with the grid. */
#ifndef ECOSWEEP_CLI_OUTPUT_CSV_H
#define ECOSWEEP_CLI_OUTPUT_CSV_H

#include "store/reading/block.h"

#include <stdio.h>

typedef struct {
    Block *block;          /* has the columns */
    const uint64_t *slice; /* of the instances, as `locate_slice` gives it */
    bool is_long;          /* a row for each species of an instance, in place of a column */
} CsvContents;

/* It stops early if `stream` fails, and leaves that for the caller to report. */
bool csv_write(FILE *stream, CsvContents contents, Error *error);

#endif
