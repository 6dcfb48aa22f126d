/* The rates as sums of coefficient·term, where a coefficient depends on the parameters alone. The
 * linear conservation laws are the left null space of the coefficients. */
#ifndef ECOSWEEP_MODEL_STRUCTURE_STOICHIOMETRY_H
#define ECOSWEEP_MODEL_STRUCTURE_STOICHIOMETRY_H

#include "model/graph/graph.h"

typedef struct {
    int variable;
    int term;
} Incidence;

/* The caller frees both lists. A variable that no law can hold has no entries. */
typedef struct {
    Incidence *places;
    NodeList coefficients;
    int term_count;
} Stoichiometry;

/* Only the first `parameter_count` parameters are constant along a path. */
Stoichiometry stoichiometry_find(Graph *graph, const Node *rates, int count, int parameter_count);

#endif
