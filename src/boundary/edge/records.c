#include "boundary/edge/records.h"

#include "base/memory.h"

#include <string.h>

void *records_add(Records *records, const void *record) {
    records->bytes = memory_grow(records->bytes, records->count, records->size);
    void *added = records_at(records, records->count++);
    return record ? memcpy(added, record, records->size) : memset(added, 0, records->size);
}
