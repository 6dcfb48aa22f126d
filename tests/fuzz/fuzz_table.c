/* Any bytes as the table of a sample. It writes table.csv in the current folder. */
#include "fuzz.h"

#include "../unit/sweep_properties.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char sweep[] = "equations: {x: x*(b - α*y), y: y*(x - period)}\n"
                                "parameters: {b: 1, α: 2*b, period: 1}\n"
                                "initial: {x: 1, y: x}\n"
                                "sample: {table: table.csv}\n";
    FILE *file = fopen("table.csv", "wbe");
    bool is_saved = file && fwrite(data, 1, size, file) == size;
    fuzz_refute(file && fclose(file) == 0 && is_saved ? NULL : "cannot write table.csv");
    fuzz_refute(check_any_text(sweep, strlen(sweep), NULL));
    return 0;
}
