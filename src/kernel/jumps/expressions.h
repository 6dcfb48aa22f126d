/* The expressions and tables by which the engine follows a frozen system's jumps. The caller frees
 * each list. A "move" is a change of each variable and then one of t. */
#ifndef ECOSWEEP_KERNEL_JUMPS_EXPRESSIONS_H
#define ECOSWEEP_KERNEL_JUMPS_EXPRESSIONS_H

#include "kernel/jumps/frozen.h"

/* NULL if the system has no guard and no event, and is no map. */
Jumps *jumps_describe(const System *system, const Frozen *frozen);

/* A state or a point, and a move → GUARD_OUTPUTS lists. */
NodeList jumps_guard_expressions(const Frozen *frozen, bool of_point);

/* A point and a move → SET_OUTPUTS numbers for each assignment. */
NodeList jumps_event_expressions(const Frozen *frozen);

/* A map's point → the next. A population that would change its sign becomes NaN. */
void jumps_next_point(const System *system, Node *results);

/* Its steps also hold the terms that the outputs may hide: those of the guards, of the events, and
 * of the rates on either side of every switch. Any of them may yet stop a growing path. */
Program *jumps_program_with_hidden_terms(const Frozen *frozen, NodeList outputs);

#endif
