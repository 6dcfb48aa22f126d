/* The parts of a model's rates that depend on t alone, and could be a pulse or a sharp edge. Sums,
 * multiples and plain sinusoids cannot. */
#ifndef ECOSWEEP_MODEL_STRUCTURE_TIME_TERMS_H
#define ECOSWEEP_MODEL_STRUCTURE_TIME_TERMS_H

#include "model/graph/graph.h"

/* Those with no sine in them come first, and `fleeting_count` says how many they are. The caller
 * frees the list. */
NodeList time_terms_find(const Graph *graph, const Node *rates, int count, int *fleeting_count);

#endif
