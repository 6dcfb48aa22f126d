/* The layout of a new result file: HDF5 that netCDF-4 readers take as their own. */
#ifndef ECOSWEEP_STORE_WRITING_LAYOUT_H
#define ECOSWEEP_STORE_WRITING_LAYOUT_H

#include "sweep/sweep.h"

/* Root attributes that a retry rewrites. They exist from the start and keep their size, so that the
 * file's structure never changes after its creation and no kill can leave it half changed. */
#define LAYOUT_RETRIES "retries"
#define LAYOUT_RETRY_SOLVER "retry_solver"

enum {
    LAYOUT_RETRY_SOLVER_SIZE = 256
};

/* What a file records of the run that created it. */
typedef struct {
    int ranks;
    int threads; /* of the first rank */
    const char *vector_level;
    int vector_width;
} Provenance;

/* The file's size in bytes, to within a few tens of kilobytes. */
double layout_size(const Sweep *sweep);

/* Writes everything but the results, which all read as pending. Serial. On false, errno has the
 * cause if the system gave one. */
bool layout_create(const char *path, const Sweep *sweep, const Provenance *provenance);

#endif
