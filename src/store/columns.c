#include "store/columns.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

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

/* Copies of a known size need no call, and this runs for every value of every instance. */
static void copy_values(unsigned char *target, const unsigned char *source, size_t size) {
    size_t byte = 0;
    for (; byte + sizeof(double) <= size; byte += sizeof(double)) {
        memcpy(target + byte, source + byte, sizeof(double));
    }
    for (; byte < size; byte++) {
        target[byte] = source[byte];
    }
}

void columns_put(Columns *columns, size_t slot, const Result *result) {
    for (const Column *column = columns->list; column < columns->list + columns->count; column++) {
        const unsigned char *field = (const unsigned char *)result + column->variable->offset;
        if (column->variable->for_each_species) {
            memcpy((void *)&field, field, sizeof(void *));
        }
        copy_values(column->bytes + slot * column->slot_size, field, column->slot_size);
    }
}
