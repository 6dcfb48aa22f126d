#include "store/reading/block.h"

#include "attractor/points.h"
#include "base/memory.h"
#include "store/contents.h"

#include <math.h>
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

static Pass pass_of(const StoredVariable *variable) {
    int pass = 0;
    while (pass < PASS_COUNT && pass_facts[pass].origin != variable->origin) {
        pass++;
    }
    return (Pass)pass;
}

static void add_column(Block *block, const StoredVariable *variable) {
    const Sweep *sweep = reader_sweep(block->reader);
    size_t width = contents_width(sweep, variable);
    block->columns[block->column_count++] = (BlockColumn){
        .variable = variable,
        .name = contents_name(sweep, variable->name),
        .labels = contents_labels(sweep, variable),
        .width = (int)width,
        .values = memory_allocate(block->capacity * width, stored_type_size(variable->type)),
        .is_unfinished =
            pass_of(variable) < PASS_COUNT ? memory_allocate(block->capacity, sizeof(bool)) : NULL,
    };
}

Block *block_create(Reader *reader, const char *const *names, int name_count) {
    const Model *model = reader_sweep(reader)->model;
    Block *block =
        memory_allocate(1, sizeof *block + (size_t)stored_variable_count * sizeof(BlockColumn));
    block->reader = reader;
    block->capacity = COLUMN_VALUES / (size_t)(model->variable_count + model->observable_count) + 1;
    for (int place = 0; place < stored_variable_count; place++) {
        const StoredVariable *variable = &stored_variables[place];
        bool is_wanted = place == 0 || !names || is_among(variable->name, names, name_count);
        if (is_wanted && reader_has(reader, variable->name)) {
            add_column(block, variable);
        }
    }
    return block;
}

void block_destroy(Block *block) {
    for (int place = 0; block && place < block->column_count; place++) {
        free(block->columns[place].name);
        free(block->columns[place].values);
        free(block->columns[place].is_unfinished);
    }
    free(block);
}

/* Neighbouring instances belong to neighbouring points, so these are read a window at a time. */
static bool read_by_point(const Block *block, const BlockColumn *column, Error *error) {
    Points points = points_of(reader_sweep(block->reader));
    size_t size = stored_type_size(column->variable->type);
    char *window = memory_allocate(block->capacity, size);
    uint64_t first = 0;
    uint64_t count = 0;
    bool ok = true;
    for (size_t item = 0; ok && item < block->count; item++) {
        uint64_t point = points_find(&points, block->first + item);
        if (point < first || point >= first + count) {
            first = point;
            count = points.count - first < block->capacity ? points.count - first : block->capacity;
            ok = reader_read(block->reader, column->variable->name, first, count, window, error);
        }
        memcpy((char *)column->values + item * size, window + (point - first) * size, size);
    }
    free(window);
    return ok;
}

static void mark_unfinished(const Block *block, const BlockColumn *column) {
    Points points = points_of(reader_sweep(block->reader));
    uint64_t pending = reader_pending_points(block->reader, pass_of(column->variable));
    for (size_t item = 0; pending > 0 && item < block->count; item++) {
        column->is_unfinished[item] =
            points_find(&points, block->first + item) >= points.count - pending;
    }
}

bool block_read(Block *block, uint64_t first, Error *error) {
    uint64_t left = reader_sweep(block->reader)->instance_count - first;
    block->first = first;
    block->count = left < block->capacity ? left : block->capacity;
    bool ok = true;
    for (int place = 0; ok && place < block->column_count; place++) {
        const BlockColumn *column = &block->columns[place];
        ok = column->variable->extent == EACH_POINT
                 ? read_by_point(block, column, error)
                 : reader_read(block->reader, column->variable->name, first, block->count,
                               column->values, error);
        if (column->is_unfinished) {
            mark_unfinished(block, column);
        }
    }
    return ok;
}

const BlockColumn *block_column(const Block *block, const char *variable) {
    for (int place = 0; place < block->column_count; place++) {
        if (strcmp(block->columns[place].variable->name, variable) == 0) {
            return &block->columns[place];
        }
    }
    return NULL;
}

Outcome block_outcome(const Block *block, size_t item) {
    return (Outcome)block_value(&block->columns[0], item, 0);
}

double block_value(const BlockColumn *column, size_t item, int species) {
    size_t place = item * (size_t)column->width + (size_t)species;
    if (column->is_unfinished && column->is_unfinished[item]) {
        return NAN;
    }
    if (column->variable->type == STORED_SHORT) {
        return ((const uint16_t *)column->values)[place];
    }
    if (column->variable->type == STORED_BYTE) {
        return ((const uint8_t *)column->values)[place];
    }
    if (column->variable->type == STORED_INTEGER) {
        return (double)((const int64_t *)column->values)[place];
    }
    return ((const double *)column->values)[place];
}
