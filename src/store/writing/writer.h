/* One rank's writes to a prepared result file, through parallel HDF5. Ranks write on their own.
 * Values reach the disk before the outcomes that mark them as final, so the file is right at every
 * moment. Not thread-safe. */
#ifndef ECOSWEEP_STORE_WRITING_WRITER_H
#define ECOSWEEP_STORE_WRITING_WRITER_H

#include "store/writing/columns.h"

#include <mpi.h>

typedef struct Writer Writer;

/* Not collective, so that the ranks can agree that all of them reach the file before `writer_open`.
 * `path` must outlive the writer. NULL on error. */
Writer *writer_create(const char *path, const Sweep *sweep, Error *error);

/* Collective. */
bool writer_open(Writer *writer, MPI_Comm communicator, Error *error);

/* Collective once the writer is open. Drops what was not committed. */
void writer_destroy(Writer *writer);

/* Instances, or points, `first` to `first + count - 1` of a variable that the file has. */
bool writer_read(Writer *writer, const StoredVariable *variable, uint64_t first, size_t count,
                 void *values, Error *error);
bool writer_read_outcomes(Writer *writer, uint64_t first, size_t count, uint8_t *outcomes,
                          Error *error);

/* Likewise, but it passes over a variable that the file lacks. A last commit waits for them. */
bool writer_write_variable(Writer *writer, const StoredVariable *variable, uint64_t first,
                           size_t count, const void *values, Error *error);

/* Writes the values of `count` instances from `first` on, which `columns` holds from `slot` on, and
 * keeps their outcomes for the next commit. Where the outcome is pending, any values will do. */
bool writer_write(Writer *writer, uint64_t first, size_t count, const Columns *columns, size_t slot,
                  const uint8_t *outcomes, Error *error);

/* Waits until the values are on the disk, and then writes their outcomes. With `is_last` it waits
 * for those too; otherwise the next commit does. */
bool writer_commit(Writer *writer, bool is_last, Error *error);

#endif
