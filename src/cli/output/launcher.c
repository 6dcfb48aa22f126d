#include "cli/output/launcher.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool parent_link_matches(const char *link, const char *pattern) {
    char path[64];
    char target[PATH_MAX] = "";
    snprintf(path, sizeof path, "/proc/%d/%s", (int)getppid(), link);
    return readlink(path, target, sizeof target - 1) > 0 &&
           fnmatch(pattern, target, FNM_EXTMATCH) == 0;
}

bool launcher_reaches_terminal(int descriptor) {
    if (!getenv("OMPI_COMM_WORLD_SIZE")) {
        return isatty(descriptor);
    }
    char stream[32];
    snprintf(stream, sizeof stream, "fd/%d", descriptor);
    return parent_link_matches("exe", "*/@(orterun|prte|prterun|mpirun*|mpiexec*)") &&
           parent_link_matches(stream, "/dev/@(pts/|tty)*");
}

bool launcher_waits_for_lines(void) {
    return getenv("PRTE_LAUNCHED") != NULL;
}
