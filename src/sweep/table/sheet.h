/* The lines of a file of numbers, without what people put around them: a title, a row of units, a
 * row of totals and columns of remarks. A column of names comes first, wherever the file has it. */
#ifndef ECOSWEEP_SWEEP_TABLE_SHEET_H
#define ECOSWEEP_SWEEP_TABLE_SHEET_H

#include "sweep/table/row.h"

typedef struct {
    const char *text; /* in the report's arena */
    Place place;
} Label;

/* The caller sets the first four fields, and the rest to zero. */
typedef struct {
    Report *report;
    const Source *source;
    bool (*is_row_name)(const void *context, const char *text);
    const void *context;

    char delimiter;
    Row row;            /* the line that was read last */
    size_t *lines;      /* the offset of each */
    Label *first_cells; /* of each line */
    int line_count;
    int width;
    int *order; /* the file's column for each of the sheet's; NULL if they are the same */
} Sheet;

/* Finds at least one line, or reports why not. Release the sheet in either case. */
bool sheet_open(Sheet *sheet, int most_lines);
void sheet_release(Sheet *sheet);

void sheet_read_line(Sheet *sheet, int line);
Label sheet_label(Sheet *sheet, int cell);

/* The numbers from a line and a column on, and where each goes. */
typedef struct {
    int first_line, first_column;
    const int *rows, *columns; /* the place of each in `values`, or -1 to pass a column over */
    ptrdiff_t stride;
} Block;

bool sheet_read_block(Sheet *sheet, const Block *block, double *values);

#endif
