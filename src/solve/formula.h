/* Expressions that are ready to evaluate at fixed parameters, with their own room to work in. */
#ifndef ECOSWEEP_SOLVE_FORMULA_H
#define ECOSWEEP_SOLVE_FORMULA_H

#include "model/graph.h"

typedef struct Formula Formula;

/* `parameters` is borrowed for as long as the formula lives. The graph is not needed again. */
Formula *formula_create(const Graph *graph, const Node *outputs, int count,
                        const double *parameters);

/* The Jacobian of `count` expressions in as many variables, by rows. */
Formula *formula_create_jacobian(Graph *graph, const Node *rates, int count,
                                 const double *parameters);

void formula_destroy(Formula *formula);

/* False if some output is not finite. */
bool formula_evaluate(Formula *formula, double time, const double *variables, double *outputs);

/* How large the terms of each output were at the last evaluation, which bounds its rounding. */
void formula_magnitudes(Formula *formula, double *magnitudes);

/* Whether any output has one of these DEPENDS_ON_ flags. */
bool formula_depends(const Formula *formula, unsigned flags);

/* Whether it holds an `abs`, `min` or `max` of the variables. */
bool formula_has_corners(const Formula *formula);

#endif
