#include "store/block.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    COLUMN_VALUES = 16384
};

static bool is_among(const char *name, const char *const *names, int count) {
    for (int place = 0; place < count; place++) {
        if (strcmp(name, names[place]) == 0) {
            return true;
        }
    }
    return false;
}

Block *block_create(Reader *reader, const char *const *names, int name_count) {
    int species = reader_sweep(reader)->model->variable_count;
    Block *block =
        memory_allocate(1, sizeof *block + (size_t)stored_variable_count * sizeof(BlockColumn));
    block->reader = reader;
    block->capacity = COLUMN_VALUES / (size_t)species;
    for (int place = 0; place < stored_variable_count; place++) {
        const StoredVariable *variable = &stored_variables[place];
        bool is_wanted = place == 0 || !names || is_among(variable->name, names, name_count);
        if (is_wanted && reader_has(reader, variable->name)) {
            block->columns[block->column_count++] =
                (BlockColumn){variable, variable->for_each_species ? species : 1,
                              memory_allocate(COLUMN_VALUES, stored_type_size(variable->type))};
        }
    }
    return block;
}

void block_destroy(Block *block) {
    for (int place = 0; block && place < block->column_count; place++) {
        free(block->columns[place].values);
    }
    free(block);
}

bool block_read(Block *block, uint64_t first, Error *error) {
    uint64_t left = reader_sweep(block->reader)->instance_count - first;
    block->first = first;
    block->count = left < block->capacity ? left : block->capacity;
    for (int place = 0; place < block->column_count; place++) {
        const BlockColumn *column = &block->columns[place];
        if (!reader_read(block->reader, column->variable->name, first, block->count, column->values,
                         error)) {
            return false;
        }
    }
    return true;
}

Outcome block_outcome(const Block *block, size_t item) {
    return (Outcome)block_value(&block->columns[0], item, 0);
}

double block_value(const BlockColumn *column, size_t item, int species) {
    size_t place = item * (size_t)column->width + (size_t)species;
    if (column->variable->type == STORED_BYTE) {
        return ((const uint8_t *)column->values)[place];
    }
    if (column->variable->type == STORED_INTEGER) {
        return (double)((const int64_t *)column->values)[place];
    }
    return ((const double *)column->values)[place];
}
