/* Exact derivatives, as new nodes of the same graph. */
#ifndef ECOSWEEP_MODEL_GRAPH_DERIVATIVE_H
#define ECOSWEEP_MODEL_GRAPH_DERIVATIVE_H

#include "model/graph/graph.h"

/* Of an elementary function or a power, whose value is `node`, by its first operand. */
Node derivative_slope(Graph *graph, Term term, Node node);

/* The reciprocal of that slope, for asin, acos and atan. */
Node derivative_inverse_slope(Graph *graph, Term term);

/* The change of each root when variable i changes by `direction[i]` and time by `time_change`.
 * A NULL direction holds the variables still. */
void derivative_along(Graph *graph, const Node *roots, int count, const Node *direction,
                      Node time_change, Node *results);

/* results[i*count + j] = ∂rates[i]/∂variable j. */
void derivative_jacobian(Graph *graph, const Node *rates, int count, Node *results);

/* A·direction, where A is the linear part of the rates: their Jacobian at the origin and at time
 * zero, leaving out the terms that have no derivative there. */
void derivative_linear_part(Graph *graph, const Node *rates, int count, const Node *direction,
                            Node *results);

#endif
