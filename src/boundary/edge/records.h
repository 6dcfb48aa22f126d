/* A list of records of one size that hold no pointers, so that ranks can send it as bytes. */
#ifndef ECOSWEEP_BOUNDARY_EDGE_RECORDS_H
#define ECOSWEEP_BOUNDARY_EDGE_RECORDS_H

#include <stddef.h>

/* Starts as `Records records = {.size = bytes}`, with a multiple of 8. Free `bytes`. */
typedef struct {
    size_t size;
    size_t count;
    char *bytes;
} Records;

/* A copy of `record`, or zeros for NULL. Earlier records may move. */
void *records_add(Records *records, const void *record);

static inline void *records_at(const Records *records, size_t index) {
    return records->bytes + index * records->size;
}

#endif
