/* Tells the names of the columns that are wanted from all others. */
#ifndef ECOSWEEP_SWEEP_TABLE_FILTER_H
#define ECOSWEEP_SWEEP_TABLE_FILTER_H

#include <stdbool.h>

typedef struct {
    bool (*accepts)(const void *context, const char *name);
    const void *context;
} ColumnFilter;

#endif
