/* Entries whose keys name variables or definitions, whole arrays or some of their elements: what an
 * event sets, thresholds, totals, phases and the like. */
#ifndef ECOSWEEP_SWEEP_BUILD_SYMBOLS_TARGETS_H
#define ECOSWEEP_SWEEP_BUILD_SYMBOLS_TARGETS_H

#include "sweep/build/symbols/order.h"

typedef struct {
    Symbol *symbol;
    SweepFormula formula; /* its value is NULL for an item of a list */
} Target;

/* Lives in the report's arena. */
typedef struct {
    Target *targets;
    int count;
} Targets;

/* From a map, a list of names, one name or NULL. `outer` has indices that are bound already, as an
 * event's are, and may be NULL. `what` names the entry in messages. */
bool targets_parse(Outline *outline, const Value *entry, const char *what, SymbolKind kind,
                   const Heading *outer, Targets *targets);

/* Builds all that they use. */
bool targets_prepare(Order *order, const Targets *targets);

/* How many elements its symbol has. */
int target_size(const Target *target);

/* Whether it covers an element, whose subscripts are filled in. Those of `outer` follow them. */
bool target_covers(const Target *target, int offset, int *subscripts);

/* For each variable the target that covers it, or NULL, and in `values` what that gives it, or
 * NODE_NONE. One element wins over a whole array. `outer` has the values of those indices. The
 * caller frees the result, which is NULL on error. */
const Target **targets_by_variable(Outline *outline, const Targets *targets, const int *outer,
                                   Node *values);

#endif
