/* Rest on a switch: Filippov's pseudo-equilibria. With f⁻ and f⁺ the rates on the two sides of the
 * surface u = 0, these are its points at which (1 − s)·f⁻ + s·f⁺ = 0 for some share s between 0 and
 * 1. They are the equilibria of a blended model, which has s as one more variable and u as its
 * rate. */
#ifndef ECOSWEEP_SEARCH_SLIDING_H
#define ECOSWEEP_SEARCH_SLIDING_H

#include "base/arena.h"
#include "invariant/roots/stability.h"

/* The u of each comparison of the variables in a flow. The caller frees the nodes. */
NodeList sliding_surfaces(const Problem *problem);

/* The blended problem for one of them. Its model is the arena's. */
Problem *sliding_blend(const Problem *problem, Node surface, Arena *arena);

/* False if this root of the blend is no rest on the switch. Otherwise `spectrum` is that of the
 * motion along the switch, and is unstable too if the two sides lead away from it. */
bool sliding_judge(const Problem *blend, Face *face, const Root *root, LinearStability *spectrum);

#endif
