/* Reading a result file. It is serial, needs no MPI_Init and takes no lock, so it works while a run
 * is writing. Memory does not grow with the grid. Not thread-safe. */
#ifndef ECOSWEEP_STORE_READING_READER_H
#define ECOSWEEP_STORE_READING_READER_H

#include "base/error.h"
#include "store/passes.h"
#include "sweep/sweep.h"

#include <stddef.h>
#include <stdint.h>

typedef struct Reader Reader;

/* True if `path` is meant as a result file, whole or not, rather than as a sweep file or a model's
 * name: it starts as HDF5 files do, or its name ends in .h5. */
bool reader_recognises(const char *path);

/* NULL, with one line and STATUS_BAD_INPUT, for a file that is missing, cut short, damaged, foreign
 * or of a later format. */
Reader *reader_open(const char *path, Error *error);
void reader_close(Reader *reader);

/* The sweep that the file was made from. It lives as long as the reader. */
const Sweep *reader_sweep(const Reader *reader);

/* The same as a sweep of the caller's own, with `overrides` applied as --set does. */
Sweep *reader_load_sweep(const char *path, const char *const *overrides, int override_count,
                         Error *error);

/* False for a variable that the file does not hold. Variables go by their names in the table of
 * variables, whatever the file calls them. */
bool reader_has(const Reader *reader, const char *variable);

/* The last points, for which the variables of a pass mean nothing yet. 0 if the file has none. */
uint64_t reader_pending_points(const Reader *reader, Pass pass);

/* Instances, or points, `first` to `first + count - 1` of a stored variable, in its StoredType.
 * Species and observables vary fastest, so for a list `values` holds `count` times their number.
 * During a run, read `outcome` first: what is read later is final wherever that was not pending. */
bool reader_read(Reader *reader, const char *variable, uint64_t first, size_t count, void *values,
                 Error *error);

/* A root attribute: a new string or NULL, and a number or `absent`. */
char *reader_text_attribute(const Reader *reader, const char *name);
double reader_number_attribute(const Reader *reader, const char *name, double absent);

#endif
