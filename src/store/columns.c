#include "store/columns.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    PREFETCH_BYTES = 128
};

bool columns_include(const Sweep *sweep, const StoredVariable *variable) {
    for (int name = 0; name < sweep->output_count; name++) {
        if (strcmp(sweep->output_names[name], variable->name) == 0) {
            return true;
        }
    }
    return !sweep->output_names || variable == stored_variables;
}

static size_t slot_size(const Sweep *sweep, const StoredVariable *variable) {
    size_t values = variable->for_each_species ? (size_t)sweep->model->variable_count : 1;
    return values * stored_type_size(variable->type);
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

void columns_put(Columns *columns, size_t slot, const Result *result) {
    const Column *end = columns->list + columns->count;
    for (const Column *column = columns->list; column < end; column++) {
        const void *field = (const char *)result + column->variable->offset;
        if (column->variable->for_each_species) {
            memcpy((void *)&field, field, sizeof(void *));
        }
        unsigned char *target = column->bytes + slot * column->slot_size;
        /* The processor does not foresee so many slow streams by itself. */
        __builtin_prefetch(target + PREFETCH_BYTES, 1);
        copy_values(target, field, column->slot_size);
    }
}
