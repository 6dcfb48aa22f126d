/* Numbers as tables hold them: with a decimal point or a decimal comma, and perhaps with their
 * thousands set apart. One cell may be readable both ways, so the whole table decides. */
#ifndef ECOSWEEP_SWEEP_TABLE_NUMERAL_H
#define ECOSWEEP_SWEEP_TABLE_NUMERAL_H

#include "sweep/text/report.h"

/* The other of the two may set thousands apart, as may a space or an apostrophe. */
typedef enum {
    MARK_POINT,
    MARK_COMMA,
    MARK_COUNT,
} DecimalMark;

/* Where a number stands. */
typedef struct {
    Place place; /* it has no source for no number */
    size_t row;  /* from 1 */
    const char *column;
} CellPlace;

/* What a table's numbers have shown so far. Starts as `Numerals numerals = {0}`. */
typedef struct {
    CellPlace needs[MARK_COUNT];   /* the first number that can be read only with this mark */
    bool has_groups;               /* some number certainly has its thousands set apart */
    CellPlace doubted[MARK_COUNT]; /* the first, such as 1.234, whose value depends on this being
                                      the mark */
    size_t doubted_count[MARK_COUNT];
} Numerals;

/* Under either mark. */
bool numeral_is_number(const char *text);

/* Gives the cell's value under each mark. It must be a number under one that fits the others. */
bool numerals_read(Numerals *numerals, Report *report, const char *text, CellPlace cell,
                   double values[MARK_COUNT]);

/* After the last cell. `has_semicolons` tells of the delimiter, which hints at decimal commas. */
bool numerals_choose_mark(const Numerals *numerals, Report *report, bool has_semicolons,
                          DecimalMark *mark);

#endif
