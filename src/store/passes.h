/* The passes over a sweep's points that follow its last instance. A root attribute of the file
 * counts the points that each has yet to do, which are always the last ones. Like the record of
 * retries it exists from the start, so setting it leaves the file's structure as it is. */
#ifndef ECOSWEEP_STORE_PASSES_H
#define ECOSWEEP_STORE_PASSES_H

#include "base/error.h"
#include "store/variables.h"

#include <stdint.h>

typedef enum {
    PASS_ATTRACTORS,
    PASS_EQUILIBRIA,
    PASS_COUNT,
} Pass;

typedef struct {
    Origin origin; /* of the variables that it fills */
    const char *attribute;
    const char *activity; /* as in "stopped while ..." */
} PassFacts;

extern const PassFacts pass_facts[PASS_COUNT];

/* Serial, while no rank has the file open. The count is on the disk when it returns. */
bool passes_set_pending(const char *path, Pass pass, uint64_t points, Error *error);

#endif
