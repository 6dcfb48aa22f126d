/* Any bytes as an XPP file. It is refused at a place in it, or becomes a sweep file that loads. */
#include "fuzz.h"

#include "../unit/sweep_properties.h"
#include "import/import.h"
#include "sweep/text/source.h"

#include <string.h>

/* The converter leaves it to the sweep's reader to say that a value or a model is too large. */
static void check_sweep(const char *text) {
    Error error = {0};
    Sweep *sweep = sweep_load_text(text, strlen(text), "converted", (SweepOptions){0}, &error);
    if (sweep) {
        fuzz_refute(check_round_trip(sweep));
    } else if (!strstr(error.message, "finite") && !strstr(error.message, "limit")) {
        fuzz_refute(error.message);
    }
    sweep_destroy(sweep);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Report report = {.error = &error};
    const Source *source = source_decode(&report, (const char *)data, size, "model.ode");
    if (source) {
        Import import = import_convert(source->label, source->text);
        if (import.sweep) {
            check_sweep(import.sweep);
        } else if (!import.fault.text || import.fault.offset > source->length) {
            fuzz_refute("a refusal has no cause, or no place in the file");
        }
        import_release(&import);
    }
    arena_release(&report.arena);
    return 0;
}
