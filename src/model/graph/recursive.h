/* The four-stage recursive approximation, as one larger system of equations. */
#ifndef ECOSWEEP_MODEL_GRAPH_RECURSIVE_H
#define ECOSWEEP_MODEL_GRAPH_RECURSIVE_H

#include "model/graph/graph.h"

/* With the model written as N′ = A·N + f(N, t) + h, variables 0 to count−1 are U and the next
 * `count` are V. `results` takes 3·count nodes: U′ = A·U, then V′ = A·V + R, then the replenishment
 * R = −f(U, t) − h. U starts at N(0) and V at zero; the approximation is U − V. */
void recursive_rates(Graph *graph, const Node *rates, int count, Node *results);

#endif
