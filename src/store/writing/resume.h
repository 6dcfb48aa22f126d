/* Taking up a result file again. `outcome` is the whole checkpoint: what is pending is to be done.
 */
#ifndef ECOSWEEP_STORE_WRITING_RESUME_H
#define ECOSWEEP_STORE_WRITING_RESUME_H

#include "store/passes.h"
#include "sweep/sweep.h"

typedef struct {
    uint64_t pending;
    uint64_t reopened; /* those of them that a retry has just made pending again */
    uint64_t pending_points[PASS_COUNT];
} Backlog;

/* Checks that the file is of this sweep, and counts what is left. A retry may change the solver's
 * settings: it makes undecided and failed instances pending, and records that in the file. A retry
 * that was stopped goes on where it was. If any instance is pending, so is the numbering of every
 * point's attractors. Serial; the caller holds the file's lock. */
bool resume_file(const char *path, const Sweep *sweep, bool retry, Backlog *backlog, Error *error);

#endif
