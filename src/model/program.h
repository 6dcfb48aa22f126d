/* The plain evaluator: expressions as a list of steps. It is the reference for the kernel. */
#ifndef ECOSWEEP_MODEL_PROGRAM_H
#define ECOSWEEP_MODEL_PROGRAM_H

#include "model/schedule.h"
#include "model/sparsity.h"

/* Never changes once made, so threads may share it. It does not need its graph. */
typedef struct {
    Term *steps; /* their operands are places in this list */
    int step_count;
    int *outputs;
    int output_count;
    /* For a model in its array form, which must outlive the program; else NULL. */
    Schedule *schedule;
    int jacobian_size; /* see program_create_jacobian; else 0 */
    Sparsity *sparsity;
} Program;

Program *program_create(const Graph *graph, const Node *outputs, int count);

/* For the array form. `outputs` are n rates, and then their change when the n variables change by
 * the next n. Evaluating it gives the rates and then their n×n Jacobian, by rows. */
Program *program_create_jacobian(const Graph *graph, const Node *outputs, int size);

void program_destroy(Program *program);

/* `values` is the caller's room for `step_count` numbers; it is left holding every step's value. */
void program_evaluate(const Program *program, const double *parameters, double time,
                      const double *variables, double *values, double *outputs);

#endif
