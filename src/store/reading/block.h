/* A run of consecutive instances with their stored values, for those who read whole rows. */
#ifndef ECOSWEEP_STORE_READING_BLOCK_H
#define ECOSWEEP_STORE_READING_BLOCK_H

#include "dynamics/result.h"
#include "store/reading/reader.h"
#include "store/variables.h"

/* A variable of the points is repeated for each of a point's instances. */
typedef struct {
    const StoredVariable *variable;
    char *name;          /* as the file has it */
    char *const *labels; /* of the species or observables, or NULL */
    int width;           /* values for each instance */
    void *values;
    bool *is_unfinished; /* for each instance, if a pass fills the variable; else NULL */
} BlockColumn;

/* The columns follow the table of stored variables, so `outcome` is first. */
typedef struct {
    Reader *reader;
    size_t capacity;
    uint64_t first;
    size_t count;
    int column_count;
    BlockColumn columns[];
} Block;

/* With `outcome` and those of `names` that the file has; with all that it has for NULL `names`. */
Block *block_create(Reader *reader, const char *const *names, int name_count);
void block_destroy(Block *block);

/* Reads from `first` on, until the block is full or the sweep ends. */
bool block_read(Block *block, uint64_t first, Error *error);

/* NULL if the block has no such variable. */
const BlockColumn *block_column(const Block *block, const char *variable);

/* These take the place of an instance within the block. What a pass has yet to fill is NaN. */
Outcome block_outcome(const Block *block, size_t item);
double block_value(const BlockColumn *column, size_t item, int species);

#endif
