/* Moves work that depends only on parameters out of the step loop, and shares reciprocals. */
#ifndef ECOSWEEP_KERNEL_HOIST_H
#define ECOSWEEP_KERNEL_HOIST_H

#include "model/evaluator/program.h"

typedef struct Hoist Hoist;

/* Takes the nodes that the graph has now, and adds more to it. */
Hoist *hoist_create(Graph *graph);
void hoist_destroy(Hoist *hoist);

/* A program for the roots whose parameters are the constants. */
Program *hoist_program(Hoist *hoist, NodeList roots);

/* The same for `program_create_jacobian`. */
Program *hoist_jacobian_program(Hoist *hoist, NodeList roots, bool is_packed);

/* The expressions of the constants that the programs so far need. The hoist owns the list. */
NodeList hoist_constants(const Hoist *hoist);

#endif
