/* The entries of the `solver` section. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_SOLVER_KEYS_H
#define ECOSWEEP_SWEEP_OUTLINE_SOLVER_KEYS_H

#include "sweep/grid/instances.h"

#include <stddef.h>

/* Every number is positive, or 0 where it is off. A choice is its place in the list. */
typedef struct {
    const char *name;
    size_t offset; /* in SolverSettings */
    bool is_whole; /* an int64_t, else a double */
    double standard;
    double bound;               /* which it stays below */
    const char *const *choices; /* NULL for a number; else the field is a SolverMethod */
} SolverKey;

extern const SolverKey solver_keys[]; /* ends with a NULL name */

double solver_key_value(const SolverKey *key, const SolverSettings *settings);

void solver_key_set(const SolverKey *key, SolverSettings *settings, double value);

#endif
