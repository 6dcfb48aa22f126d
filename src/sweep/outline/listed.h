/* The values of an array that are given by a nested list or a table. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_LISTED_H
#define ECOSWEEP_SWEEP_OUTLINE_LISTED_H

#include "sweep/outline/outline.h"

/* Takes in the numbers of a list, and parses its other items. */
bool listed_parse(Outline *outline, Symbol *symbol);

/* Once its indices have their sizes: checks the shape of a list, or reads a table. */
bool listed_complete(Outline *outline, Symbol *symbol);

/* The number of its values, one for each choice of the different indices in its key. */
int listed_count(const Symbol *symbol);

/* The place among them of an element that its key covers. */
int listed_offset(const Symbol *symbol, const int *subscripts);

/* The item at that place if it is an expression, else NULL. */
const SweepFormula *listed_formula(const Symbol *symbol, int offset);

/* The different indices in its key, in order. Returns their number. */
int listed_indices(const Symbol *symbol, const Symbol **indices);

#endif
