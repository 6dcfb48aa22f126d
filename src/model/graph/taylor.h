/* Taylor recurrences on the graph. Term m of the homotopy perturbation series is the Taylor term
 * of degree m, so these give that series for any model. */
#ifndef ECOSWEEP_MODEL_GRAPH_TAYLOR_H
#define ECOSWEEP_MODEL_GRAPH_TAYLOR_H

#include "model/graph/graph.h"

/* The solution of x′ = rates(x, t) from the present variables and time, as a series in s, where
 * the time since then is `unit`·s. coefficients[k*count + i] belongs to s^k and variable i, for
 * k < terms. With the step as `unit` the terms cannot overflow, whatever the units of time. */
void taylor_solution(Graph *graph, const Node *rates, int count, int terms, Node unit,
                     Node *coefficients);

/* The series of the elementary function or power `term` when its first operand is `centre` + s. */
void taylor_function(Graph *graph, Term term, Node centre, int terms, Node *coefficients);

#endif
