/* Indices, their names, and the numbering of the elements of arrays. Subscripts count from 1. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_INDICES_H
#define ECOSWEEP_SWEEP_OUTLINE_INDICES_H

#include "sweep/outline/outline.h"

/* Reads the names of each index that has them, or that repeats another index. */
bool indices_read_labels(Outline *outline);

/* The subscript that a name stands for, or 0. */
int index_find_label(const Symbol *index, const char *name);

/* Ends a message about a name that the index does not have. */
const char *index_advice(Outline *outline, const Symbol *index, const char *typed);

int array_offset(const Symbol *array, const int *subscripts);
void array_subscripts(const Symbol *array, int offset, int *subscripts);

/* N[3] or c[2,nitrogen]; a subscript out of range stays a number. The caller frees it. */
char *array_element_name(const Symbol *array, const int *subscripts);

/* Whether the key of a formula, with its fixed subscripts worked out, covers these subscripts. */
bool key_covers(const SweepFormula *formula, const int *subscripts);

/* The first part of its key that is the same index as this part. */
int key_first_alike(const SweepFormula *formula, int part);

#endif
