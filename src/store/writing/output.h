/* Getting a result file ready to be written. One process does it, before the ranks open the file.
 */
#ifndef ECOSWEEP_STORE_WRITING_OUTPUT_H
#define ECOSWEEP_STORE_WRITING_OUTPUT_H

#include "store/writing/layout.h"
#include "store/writing/lock.h"
#include "store/writing/resume.h"

/* What to do with a file that exists already. Where there is none, all of these make one. */
typedef enum {
    EXISTING_REFUSE,
    EXISTING_OVERWRITE,
    EXISTING_RESUME,
    EXISTING_RETRY,
} Existing;

/* Afterwards the file is whole, has all of its space, and is on the disk. A new file takes its name
 * in one step, so a kill at any moment leaves either it or the old one. Returns the lock, to be
 * held until the last rank has closed the file; NULL on error. */
Lock *output_prepare(const char *path, const Sweep *sweep, Existing existing,
                     const Provenance *provenance, Backlog *backlog, Error *error);

#endif
