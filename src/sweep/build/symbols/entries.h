/* The value of a parameter's element for subscripts that are not yet known: one expression, in the
 * settings' graph, from which every entry of a matrix can be worked out. */
#ifndef ECOSWEEP_SWEEP_BUILD_SYMBOLS_ENTRIES_H
#define ECOSWEEP_SWEEP_BUILD_SYMBOLS_ENTRIES_H

#include "model/evaluator/matrix.h"
#include "sweep/outline/frame.h"
#include "sweep/text/limits.h"

typedef struct {
    Realm realm; /* in which to build that expression */
    EntryLeaves leaves;
    Node undefined; /* stands where a subscript is out of range */
    int rows;
    int columns;
    /* The subscripts, from 1, that make up the row, and then that of the column. */
    Node subscripts[LIMIT_SUBSCRIPTS + 1];
    int sizes[LIMIT_SUBSCRIPTS + 1];
    int count;
} Entries;

/* The last of the sizes is the number of columns. */
Entries entries_start(Outline *outline, const int *sizes, int count);

/* False if some entry has a subscript out of range, or follows from a long chain of others. */
bool entries_are_defined(Entries *entries, Node entry);

/* Takes back the error of a way of building that has another way behind it. */
void entries_forgive(Outline *outline);

#endif
