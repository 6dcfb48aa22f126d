/* Comparisons, logic and the functions that jump, all made of OPERATION_STEP and OPERATION_FLOOR.
 * A truth is worth 1 or 0. Every comparison of a with b has the guard a − b, or its negation, so
 * STEP(u) and STEP(−u) are two sides of one surface: they agree only where u is exactly 0. */
#ifndef ECOSWEEP_MODEL_GRAPH_SWITCHES_H
#define ECOSWEEP_MODEL_GRAPH_SWITCHES_H

#include "model/graph/graph.h"

Node switch_at_least(Graph *graph, Node first, Node second);
Node switch_at_most(Graph *graph, Node first, Node second);
Node switch_greater(Graph *graph, Node first, Node second);
Node switch_less(Graph *graph, Node first, Node second);
Node switch_equal(Graph *graph, Node first, Node second);
Node switch_unequal(Graph *graph, Node first, Node second);

/* In these, any number but 0 counts as true. */
Node switch_truth(Graph *graph, Node operand);
Node switch_not(Graph *graph, Node operand);
Node switch_and(Graph *graph, Node first, Node second);
Node switch_or(Graph *graph, Node first, Node second);

/* OPERATION_SELECT on the truth less ½, so the branch that is not taken may be undefined. */
Node switch_if(Graph *graph, Node condition, Node then, Node otherwise);

Node switch_sign(Graph *graph, Node operand);
Node switch_ceiling(Graph *graph, Node operand);
Node switch_remainder(Graph *graph, Node dividend, Node divisor); /* a − b·floor(a/b) */
Node switch_angle(Graph *graph, Node y, Node x);                  /* atan2 */

/* A quotient, in which u/|u| and |u|/u are seen for the jumps that they are. */
Node switch_divide(Graph *graph, Node first, Node second);

#endif
