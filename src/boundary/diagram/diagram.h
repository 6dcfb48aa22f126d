/* The classic diagram along one axis: every branch of equilibria and cycles, stable or not. */
#ifndef ECOSWEEP_BOUNDARY_DIAGRAM_DIAGRAM_H
#define ECOSWEEP_BOUNDARY_DIAGRAM_DIAGRAM_H

#include "boundary/diagram/branch.h"
#include "boundary/edge/edge.h"

/* For a grid of one line. Branches are followed from the attractors at the ends of `edges`, from
 * the equilibria at several values, and from Hopf points. It adds nodes to the model's graph, so no
 * other thread may be using that. */
Records diagram_trace(const Grid *grid, const Engine *engine, const Records *edges);

#endif
