/* Lists and ranges as they are written. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_RANGE_H
#define ECOSWEEP_SWEEP_OUTLINE_RANGE_H

#include "sweep/outline/outline.h"

/* The series of a symbol that varies. The caller frees its values, after an error too. */
bool range_read(Outline *outline, const Symbol *symbol, ValueSeries *series);

/* Counts values toward the limit on all that is listed. */
bool range_count_listed(Outline *outline, size_t count, Place place);

#endif
