/* From an outline's symbols to a model, and to the graph of its settings. */
#ifndef ECOSWEEP_SWEEP_BUILD_LINK_H
#define ECOSWEEP_SWEEP_BUILD_LINK_H

#include "model/model.h"
#include "sweep/outline/outline.h"

/* Parses every expression, which tells which names are used before all are declared. */
bool link_parse(Outline *outline);

/* Looks every name up, refuses cycles, and builds both graphs. Nodes are made in the order that the
 * equations need them, so the model's graph does not depend on names. `model` starts zeroed. */
bool link_model(Outline *outline, Model *model);

/* Frees the realms, whether or not linking came to its end. */
void link_release(Outline *outline);

#endif
