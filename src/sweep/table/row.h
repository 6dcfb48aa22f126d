/* One row of a delimited file at a time, with the place of each cell. */
#ifndef ECOSWEEP_SWEEP_TABLE_ROW_H
#define ECOSWEEP_SWEEP_TABLE_ROW_H

#include "base/text.h"
#include "sweep/text/report.h"

typedef struct {
    size_t text; /* an offset into the row's `texts` */
    Place place;
    bool is_quoted;
} Cell;

/* Starts as `Row row = {0}`, and may be read into many times. */
typedef struct {
    Cell *cells; /* the first LIMIT_TABLE_COLUMNS + 1 at most */
    size_t count;
    size_t filled_count; /* up to the last cell that is not empty */
    Text texts;
    size_t end; /* the offset of the next row */
    bool has_open_quote;
} Row;

/* Reads from `start` to the end of that row, but not past offset `limit`. With a space as the
 * delimiter, any run of spaces is one. */
void row_read(Row *row, Place start, size_t limit, char delimiter);

/* Without blanks around it; "" past the last cell. */
const char *row_text(const Row *row, size_t cell);

/* A spreadsheet's row of sums would otherwise pass for data. */
bool row_name_is_total(const char *text);

void row_release(Row *row);

#endif
