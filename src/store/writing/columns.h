/* Results in memory, laid out as the file holds them: one array for each stored variable. */
#ifndef ECOSWEEP_STORE_WRITING_COLUMNS_H
#define ECOSWEEP_STORE_WRITING_COLUMNS_H

#include "dynamics/result.h"
#include "store/contents.h"

typedef struct {
    const StoredVariable *variable;
    size_t slot_size; /* the bytes of one instance */
    unsigned char *bytes;
} Column;

/* The variables that a sweep stores as each instance finishes, in the table's order. `outcome` is
 * not among them: it marks the others as final, so it travels apart. */
typedef struct {
    const Sweep *sweep;
    int count;
    Column list[];
} Columns;

/* What one instance takes in them, with its outcome. */
size_t columns_instance_size(const Sweep *sweep);

Columns *columns_create(const Sweep *sweep, size_t slots);
void columns_destroy(Columns *columns);

/* Threads may fill different slots at once. */
void columns_put(Columns *columns, size_t slot, const Result *result);

#endif
