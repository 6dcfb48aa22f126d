/* The two tables of `ecosweep boundaries`. They leave a failed stream for the caller to report. */
#ifndef ECOSWEEP_CLI_OUTPUT_BOUNDARY_CSV_H
#define ECOSWEEP_CLI_OUTPUT_BOUNDARY_CSV_H

#include "boundary/edge/grid.h"
#include "boundary/edge/records.h"

#include <stdio.h>

void boundary_csv_write_rows(FILE *stream, const Grid *grid, const Records *rows);
void boundary_csv_write_branches(FILE *stream, const Grid *grid, const Records *rows);

#endif
