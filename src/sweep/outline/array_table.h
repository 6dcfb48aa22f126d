/* A vector or a matrix in a delimited file, with or without the names of its rows and columns. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_ARRAY_TABLE_H
#define ECOSWEEP_SWEEP_OUTLINE_ARRAY_TABLE_H

#include "sweep/outline/outline.h"

typedef struct {
    const Source *source;
    const char *name;    /* of the array; a vector takes the column of that name, if there is one */
    const Value *column; /* or of this name; may be NULL */
    const Symbol *row_index;
    const Symbol *column_index; /* NULL for a vector */
} ArrayTable;

/* `values` takes the rows one after another, in the order of the indices. */
bool array_table_read(Outline *outline, const ArrayTable *table, double *values);

#endif
