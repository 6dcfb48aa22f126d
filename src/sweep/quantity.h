/* A quantity worked out from a sweep's parameters, such as a threshold to draw over its map. */
#ifndef ECOSWEEP_SWEEP_QUANTITY_H
#define ECOSWEEP_SWEEP_QUANTITY_H

#include "sweep/sweep.h"

typedef struct Quantity Quantity;

/* `text` is an expression of the parameters, the `define`s that use only those, and the starts, as
 * initial_x. `LEFT = RIGHT` stands for their difference. `label` opens any message. */
Quantity *quantity_create(const Sweep *sweep, const char *text, const char *label, Error *error);
void quantity_destroy(Quantity *quantity);

/* Its value at instance `index`, after `count` axes or sampled quantities are moved to `values`,
 * which need not be on the grid. Not thread-safe. */
double quantity_evaluate(Quantity *quantity, uint64_t index, const Axis *const *moved,
                         const double *values, int count);

#endif
