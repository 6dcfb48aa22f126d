#include "store/writing/evidence.h"

#include "attractor/signature.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct Evidence {
    uint64_t first;
    size_t count;
    int column_count;
    Column columns[];
};

Evidence *evidence_create(const Sweep *sweep, size_t capacity) {
    Evidence *evidence =
        memory_allocate(1, sizeof *evidence + (size_t)stored_variable_count * sizeof(Column));
    for (const char *const *name = signature_fields; *name; name++) {
        const StoredVariable *variable = stored_variable_named(*name);
        size_t size = contents_width(sweep, variable) * stored_type_size(variable->type);
        evidence->columns[evidence->column_count++] =
            (Column){variable, size, memory_allocate(capacity, size)};
    }
    return evidence;
}

void evidence_destroy(Evidence *evidence) {
    for (int column = 0; evidence && column < evidence->column_count; column++) {
        free(evidence->columns[column].bytes);
    }
    free(evidence);
}

bool evidence_read(Evidence *evidence, Writer *writer, uint64_t first, size_t count, Error *error) {
    bool is_held = first == evidence->first && count == evidence->count;
    bool ok = true;
    for (int place = 0; ok && !is_held && place < evidence->column_count; place++) {
        const Column *column = &evidence->columns[place];
        ok = writer_read(writer, column->variable, first, count, column->bytes, error);
    }
    evidence->first = first;
    evidence->count = ok ? count : 0;
    return ok;
}

Result evidence_result(const Evidence *evidence, size_t item) {
    Result result = {0};
    for (int place = 0; place < evidence->column_count; place++) {
        const Column *column = &evidence->columns[place];
        const unsigned char *values = column->bytes + item * column->slot_size;
        char *field = (char *)&result + column->variable->offset;
        if (column->variable->extent == EACH_INSTANCE) {
            memcpy(field, values, column->slot_size);
        } else {
            memcpy(field, (const void *)&values, sizeof(void *));
        }
    }
    return result;
}
