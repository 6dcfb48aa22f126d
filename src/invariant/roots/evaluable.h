/* Expressions that are ready to evaluate at fixed parameters, with their own room to work in. */
#ifndef ECOSWEEP_INVARIANT_ROOTS_EVALUABLE_H
#define ECOSWEEP_INVARIANT_ROOTS_EVALUABLE_H

#include "model/graph/graph.h"

typedef struct Evaluable Evaluable;

/* `parameters` is borrowed for as long as the formula lives. The graph is not needed again. */
Evaluable *evaluable_create(const Graph *graph, const Node *outputs, int count,
                            const double *parameters);

/* The Jacobian of `count` expressions in as many variables, by rows. */
Evaluable *evaluable_create_jacobian(Graph *graph, const Node *rates, int count,
                                     const double *parameters);

void evaluable_destroy(Evaluable *evaluable);

/* False if some output is not finite. */
bool evaluable_evaluate(Evaluable *evaluable, double time, const double *variables,
                        double *outputs);

/* How large the terms of each output were at the last evaluation, which bounds its rounding. */
void evaluable_magnitudes(Evaluable *evaluable, double *magnitudes);

/* Whether any output has one of these DEPENDS_ON_ flags. */
bool evaluable_depends(const Evaluable *evaluable, unsigned flags);

/* Whether it applies this operation to the variables. */
bool evaluable_applies(const Evaluable *evaluable, Operation operation);

#endif
