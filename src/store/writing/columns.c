#include "store/writing/columns.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PREFETCH_BYTES = 128
};

static bool columns_include(const Sweep *sweep, const StoredVariable *variable) {
    return (variable->origin == FROM_RESULT || variable->origin == FROM_SURVIVORS) &&
           contents_include(sweep, variable);
}

static size_t slot_size(const Sweep *sweep, const StoredVariable *variable) {
    return contents_width(sweep, variable) * stored_type_size(variable->type);
}

size_t columns_instance_size(const Sweep *sweep) {
    size_t size = 0;
    for (int entry = 0; entry < stored_variable_count; entry++) {
        if (columns_include(sweep, &stored_variables[entry])) {
            size += slot_size(sweep, &stored_variables[entry]);
        }
    }
    return size;
}

Columns *columns_create(const Sweep *sweep, size_t slots) {
    Columns *columns =
        memory_allocate(1, sizeof *columns + (size_t)stored_variable_count * sizeof(Column));
    columns->sweep = sweep;
    for (int entry = 1; entry < stored_variable_count; entry++) {
        const StoredVariable *variable = &stored_variables[entry];
        if (columns_include(sweep, variable)) {
            size_t size = slot_size(sweep, variable);
            columns->list[columns->count++] =
                (Column){variable, size, memory_allocate(slots, size)};
        }
    }
    return columns;
}

void columns_destroy(Columns *columns) {
    for (int column = 0; columns && column < columns->count; column++) {
        free(columns->list[column].bytes);
    }
    free(columns);
}

/* This runs for every variable of every instance, and copies of a known size need no call. */
static void copy_values(unsigned char *target, const void *source, size_t size) {
    if (size == sizeof(double)) {
        memcpy(target, source, sizeof(double));
    } else if (size == 2 * sizeof(double)) {
        memcpy(target, source, 2 * sizeof(double));
    } else if (size == 1) {
        memcpy(target, source, 1);
    } else {
        memcpy(target, source, size);
    }
}

static void put_richness(const Sweep *sweep, unsigned char *target, const Result *result) {
    int64_t richness = 0;
    bool is_known = result->outcome != OUTCOME_UNDECIDED && result->outcome != OUTCOME_FAILED;
    for (int place = 0; is_known && place < sweep->richness_count; place++) {
        richness += result->survives[sweep->richness_variables[place]] != 0;
    }
    memcpy(target, &richness, sizeof richness);
}

static void put_unknown(unsigned char *target, size_t size) {
    for (size_t offset = 0; offset < size; offset += sizeof(double)) {
        memcpy(target + offset, &(double){NAN}, sizeof(double));
    }
}

void columns_put(Columns *columns, size_t slot, const Result *result) {
    const Column *end = columns->list + columns->count;
    for (const Column *column = columns->list; column < end; column++) {
        const void *field = (const char *)result + column->variable->offset;
        if (column->variable->extent != EACH_INSTANCE) {
            memcpy((void *)&field, field, sizeof(void *));
        }
        unsigned char *target = column->bytes + slot * column->slot_size;
        /* The processor does not foresee so many slow streams by itself. */
        __builtin_prefetch(target + PREFETCH_BYTES, 1);
        if (column->variable->origin == FROM_SURVIVORS) {
            put_richness(columns->sweep, target, result);
        } else if (column->variable->extent == EACH_INSTANCE || field) {
            copy_values(target, field, column->slot_size);
        } else {
            put_unknown(target, column->slot_size);
        }
    }
}
