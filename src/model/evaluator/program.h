/* The plain evaluator: expressions as a list of steps. It is the reference for the kernel. */
#ifndef ECOSWEEP_MODEL_EVALUATOR_PROGRAM_H
#define ECOSWEEP_MODEL_EVALUATOR_PROGRAM_H

#include "model/evaluator/schedule.h"
#include "model/graph/sparsity.h"

/* Never changes once made, so threads may share it. It does not need its graph. */
typedef struct {
    Term *steps; /* their operands are places in this list */
    int step_count;
    int *outputs;
    int output_count;
    /* For a model in its array form, which must outlive the program; else NULL. */
    Schedule *schedule;
    Access output_access;
    int jacobian_size; /* see program_create_jacobian; else 0 */
    bool is_packed;
    Sparsity *sparsity;
} Program;

Program *program_create(const Graph *graph, const Node *outputs, int count);

/* For the array form. `outputs` are any n values, and then the change in n rates when the n
 * variables change by the next n. Evaluating it gives those values and then the rates' Jacobian by
 * rows: all n×n entries, or if it `is_packed` only those that `program_jacobian_places` lists. */
Program *program_create_jacobian(const Graph *graph, const Node *outputs, int size, bool is_packed);

/* A new list of row·n + column for each entry that may be other than zero. */
int *program_jacobian_places(const Program *program, int *count);

void program_destroy(Program *program);

/* `values` is the caller's room for `step_count` numbers; it is left holding every step's value. */
void program_evaluate(const Program *program, const double *parameters, double time,
                      const double *variables, double *values, double *outputs);

#endif
