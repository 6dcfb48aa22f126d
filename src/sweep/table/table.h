/* A table of numbers as R, pandas, NumPy and spreadsheets write it. */
#ifndef ECOSWEEP_SWEEP_TABLE_TABLE_H
#define ECOSWEEP_SWEEP_TABLE_TABLE_H

#include "sweep/table/header.h"

typedef struct {
    const char *name;
    Place place;
    bool is_wanted;
    double *values; /* NULL if it is not wanted */
} Column;

/* Lives in the report's arena. */
typedef struct {
    Column *columns;
    size_t column_count;
    size_t row_count;
    Header header;
    size_t body; /* the offset of what follows the header */
} Table;

/* Finds the header by the names that `filter` accepts, and lists its columns. */
bool table_read_header(Report *report, const Source *source, ColumnFilter filter, Table *table);

/* Reads the columns that the caller has since marked as wanted, if there are any. They hold a
 * finite number in every row; the others may hold anything. */
bool table_read_rows(Report *report, Table *table);

#endif
