/* What tells the attractors of consecutive instances apart, read back from a result file. */
#ifndef ECOSWEEP_STORE_WRITING_EVIDENCE_H
#define ECOSWEEP_STORE_WRITING_EVIDENCE_H

#include "store/writing/writer.h"

typedef struct Evidence Evidence;

/* For up to `capacity` instances at a time. */
Evidence *evidence_create(const Sweep *sweep, size_t capacity);
void evidence_destroy(Evidence *evidence);

/* Reads nothing if it holds those instances already. */
bool evidence_read(Evidence *evidence, Writer *writer, uint64_t first, size_t count, Error *error);

/* Only the `signature_fields` are set. Its lists last until the next read. */
Result evidence_result(const Evidence *evidence, size_t item);

#endif
