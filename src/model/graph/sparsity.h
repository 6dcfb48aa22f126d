/* Which entries of a Jacobian can be other than zero, and groups of its columns that share no row.
 * One directional derivative gives all the columns of a group (Curtis, Powell and Reid 1974). */
#ifndef ECOSWEEP_MODEL_GRAPH_SPARSITY_H
#define ECOSWEEP_MODEL_GRAPH_SPARSITY_H

#include "model/graph/graph.h"

typedef struct {
    int group_count;
    int *group_of; /* each column */
    int *starts;   /* where each row begins in `columns`, and then the end */
    int *columns;
} Sparsity;

/* `changes` are those of the rates when the variables change by the next `count` variables.
 * NULL if some rate depends on so many variables that the matrix is better taken as dense. */
Sparsity *sparsity_create(const Graph *graph, const Node *changes, int count);
void sparsity_destroy(Sparsity *sparsity);

#endif
