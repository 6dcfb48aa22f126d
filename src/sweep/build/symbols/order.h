/* Builds each symbol after all that it uses, and refuses cycles. */
#ifndef ECOSWEEP_SWEEP_BUILD_SYMBOLS_ORDER_H
#define ECOSWEEP_SWEEP_BUILD_SYMBOLS_ORDER_H

#include "sweep/outline/outline.h"

typedef struct {
    Outline *outline;
    bool is_reaching; /* what is built now decides the results */
    struct OrderVisit *stack;
    int depth;
} Order;

/* For an outline whose symbols are bound. Its memory is the report's. */
Order order_start(Outline *outline);

bool order_build(Order *order, Symbol *symbol);

/* Builds all that a formula and the subscripts of its key mention. */
bool order_prepare(Order *order, const SweepFormula *formula);

#endif
