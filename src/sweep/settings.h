/* The `solver` and `output` sections. */
#ifndef ECOSWEEP_SWEEP_SETTINGS_H
#define ECOSWEEP_SWEEP_SETTINGS_H

#include "sweep/outline.h"
#include "sweep/sweep.h"

/* Every solver setting is positive, or 0 where it is off. */
typedef struct {
    const char *name;
    size_t offset; /* in SolverSettings */
    bool is_whole; /* an int64_t, else a double */
    double standard;
    double bound; /* which it stays below */
} SolverKey;

extern const SolverKey solver_keys[]; /* ends with a NULL name */

double solver_key_value(const SolverKey *key, const SolverSettings *settings);

bool settings_read(Outline *outline, Sweep *sweep, const char *const *result_names);

#endif
