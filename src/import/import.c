#include "import/import.h"

#include "import/draft/write.h"
#include "import/sbml/sbml.h"
#include "import/xpp/xpp.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const char *ending;
    void (*read)(Draft *draft, const char *text);
} Format;

static const Format formats[] = {{".xml", sbml_read}, {".sbml", sbml_read}, {".ode", xpp_read}};

static const Format *find_format(const char *path) {
    const char *dot = strrchr(path, '.');
    for (size_t place = 0; dot && place < sizeof formats / sizeof *formats; place++) {
        if (strcasecmp(dot, formats[place].ending) == 0) {
            return &formats[place];
        }
    }
    return NULL;
}

bool import_recognises(const char *path) {
    return find_format(path);
}

Import import_convert(const char *path, const char *text) {
    const char *slash = strrchr(path, '/');
    Draft draft = {.file_name = slash ? slash + 1 : path};
    find_format(path)->read(&draft, text);
    const char *sweep = draft_is_refused(&draft) ? NULL : write_sweep(&draft);
    return (Import){.sweep = draft_is_refused(&draft) ? NULL : sweep,
                    .fault = draft.fault,
                    .warnings = draft.warnings,
                    .warning_count = draft.warning_count,
                    .arena = draft.arena};
}

void import_release(Import *import) {
    arena_release(&import->arena);
}
