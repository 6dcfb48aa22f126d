/* A table of numbers as R, pandas, NumPy and spreadsheets write it. */
#ifndef ECOSWEEP_SWEEP_TABLE_TABLE_H
#define ECOSWEEP_SWEEP_TABLE_TABLE_H

#include "sweep/table/filter.h"
#include "sweep/text/report.h"

typedef struct {
    const char *name;
    Place place;
    double *values; /* NULL if it is not wanted */
} Column;

/* Lives in the report's arena. */
typedef struct {
    Column *columns;
    size_t column_count;
    size_t row_count;
    Place place; /* of the header */
} Table;

/* Wanted columns hold a finite number in every row; the others may hold anything. Rows are read
 * only if some column is wanted. */
bool table_read(Report *report, const Source *source, ColumnFilter filter, Table *table);

#endif
