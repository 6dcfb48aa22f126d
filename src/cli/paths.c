#include "cli/paths.h"

#include "base/text.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>

char *paths_default_result(const char *sweep) {
    const char *slash = strrchr(sweep, '/');
    const char *name = slash ? slash + 1 : sweep;
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot > name ? (size_t)(dot - name) : strlen(name);
    return text_format("%.*s.h5", (int)length, name);
}

char *paths_batch_script(void) {
    /* From the program's folder: in a build, and once installed. */
    const char *const places[] = {"slurm", ECOSWEEP_SLURM_FROM_BIN};
    char *program = realpath("/proc/self/exe", NULL);
    const char *folder = dirname(program);
    char *script = NULL;
    for (size_t place = 0; program && !script && place < sizeof places / sizeof *places; place++) {
        char *path = text_format("%s/%s/sweep.sbatch", folder, places[place]);
        script = realpath(path, NULL);
        free(path);
    }
    free(program);
    return script ? script : text_format("slurm/sweep.sbatch");
}
