/* Finding a table's header, below any title or comments, and its delimiter. */
#ifndef ECOSWEEP_SWEEP_TABLE_TABLE_HEADER_H
#define ECOSWEEP_SWEEP_TABLE_TABLE_HEADER_H

#include "sweep/table/filter.h"
#include "sweep/text/report.h"

typedef struct {
    Place place; /* it has no source if no line holds a name */
    char delimiter;
    bool shows_delimiter; /* false for one column, where the delimiter is a guess */
} Header;

/* The header is the last line before the numbers that names a wanted column, or else any column. */
Header header_find(const Source *source, ColumnFilter filter);

#endif
