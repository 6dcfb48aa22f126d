/* Any bytes as a sweep file; what follows a line that starts with "--set " is an override. */
#include "fuzz.h"

#include "../unit/sweep_properties.h"
#include "base/text.h"

#include <string.h>

/* Keeps the fuzzer within its own folder. */
static bool may_name_a_path(const uint8_t *data, size_t size) {
    Text text = {0};
    text_append_bytes(&text, "", 0);
    for (size_t place = 0; place < size; place++) {
        text_append_bytes(&text, (const char *)&data[place], data[place] != 0);
    }
    bool may = strpbrk(text.bytes, "/\\") &&
               (strcasestr(text.bytes, "model") || strcasestr(text.bytes, "table"));
    free(text.bytes);
    return may;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char marker[] = "\n--set ";
    if (may_name_a_path(data, size)) {
        return 0;
    }
    const char *text = (const char *)data;
    const char *found = memmem(text, size, marker, strlen(marker));
    size_t length = found ? (size_t)(found - text) : size;
    Text override = {0};
    if (found) {
        text_append_bytes(&override, found + strlen(marker), size - length - strlen(marker));
    }
    fuzz_refute(check_any_text(text, length, override.bytes));
    free(override.bytes);
    return 0;
}
