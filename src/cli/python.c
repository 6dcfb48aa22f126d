#include "cli/python.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <glob.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    /* launch.py adds this to its status, so that it can be told from a Python that never got that
     * far, such as a version manager's shim with nothing behind it. */
    LAUNCHER_BASE = 100,
    LAUNCHER_LACKS_LIBRARIES = 3,
    LEADING_WORDS = 4,
};

#define INSTALL_ADVICE                                                                             \
    "Python 3.10+ with xarray, h5netcdf and matplotlib 3.6+. Install them with one of\n"           \
    "  sudo apt install python3-xarray python3-h5netcdf python3-matplotlib\n"                      \
    "  python3 -m pip install xarray h5netcdf h5py matplotlib\n"                                   \
    "or set ECOSWEEP_PYTHON to a Python that has them."

/* The first readable launcher under a pattern that starts from `folder`; else NULL. */
static char *find_launcher_in(const char *folder, const char *pattern) {
    Text whole = {0};
    for (const char *letter = folder; *letter; letter++) {
        text_append(&whole, "%s%c", strchr("*?[\\", *letter) ? "\\" : "", *letter);
    }
    text_append(&whole, "/%s/ecosweep/launch.py", pattern);
    glob_t found = {0};
    bool exists = glob(whole.bytes, 0, NULL, &found) == 0 && access(found.gl_pathv[0], R_OK) == 0;
    char *path = exists ? text_format("%s", found.gl_pathv[0]) : NULL;
    globfree(&found);
    free(whole.bytes);
    return path;
}

/* In the build folder, and where CMake or pip installs it. Nothing is absolute, so all can move. */
static char *find_launcher(const char *folder) {
    const char *const places[] = {"python", ECOSWEEP_PYTHON_FROM_BIN,
                                  "../lib*/python3*/*-packages"};
    char *path = NULL;
    for (size_t place = 0; !path && place < sizeof places / sizeof *places; place++) {
        path = find_launcher_in(folder, places[place]);
    }
    return path;
}

/* True if this Python could not be started or lacks the libraries. Else `error` has the result. */
static bool is_unfit(const char *python, const char **command, Error *error) {
    command[0] = python;
    pid_t child = 0;
    if (posix_spawnp(&child, python, NULL, NULL, (char *const *)command, environ) != 0) {
        return true;
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFSIGNALED(status)) {
        return error_set(error, STATUS_FAILED, "%s was ended while drawing: %s", python,
                         strsignal(WTERMSIG(status)));
    }
    int code = WEXITSTATUS(status) - LAUNCHER_BASE;
    if (code < 0 || code >= LAUNCHER_LACKS_LIBRARIES) {
        return true;
    }
    return error_set(error, (Status)code, "%s", "");
}

/* A search path from the environment, without the entries that depend on the current folder: a
 * picture must not run what lies beside its data. A new string. */
static char *absolute_entries(const char *variable) {
    const char *value = getenv(variable);
    char *copy = text_format("%s", value ? value : "");
    Text kept = {0};
    text_append_bytes(&kept, "", 0);
    for (char *rest = copy; rest;) {
        const char *entry = strsep(&rest, ":");
        if (entry[0] == '/') {
            text_append(&kept, "%s%s", kept.length ? ":" : "", entry);
        }
    }
    free(copy);
    return kept.bytes;
}

/* The program's own folder comes first, for a conda or virtual environment that is not active. */
static void search_and_run(const char *folder, const char **command, Error *error) {
    char *path = absolute_entries("PATH");
    char *folders = text_format("%s:%s%s/usr/bin", folder, path, *path ? ":" : "");
    free(path);
    bool is_open = true;
    for (char *rest = folders; is_open && rest;) {
        char *python = text_format("%s/python3", strsep(&rest, ":"));
        is_open = is_unfit(python, command, error);
        free(python);
    }
    free(folders);
    if (is_open) {
        error_set(error, STATUS_FAILED, "pictures need " INSTALL_ADVICE);
    }
}

static void run_launcher(const char *launcher, const char *program, const char *folder,
                         char *const *words, int count, Error *error) {
    const char **command = memory_allocate((size_t)count + LEADING_WORDS + 1, sizeof *command);
    command[1] = "-B"; /* the installed folder is not ours to write in */
    command[2] = launcher;
    command[3] = program;
    for (int word = 0; word < count; word++) {
        command[LEADING_WORDS + word] = words[word];
    }
    char *modules = absolute_entries("PYTHONPATH");
    setenv("PYTHONPATH", modules, 1);
    free(modules);
    const char *chosen = getenv("ECOSWEEP_PYTHON");
    if (!chosen || !*chosen) {
        search_and_run(folder, command, error);
    } else if (is_unfit(chosen, command, error)) {
        error_set(error, STATUS_FAILED, "ECOSWEEP_PYTHON is '%s', which is not a " INSTALL_ADVICE,
                  chosen);
    }
    free((void *)command);
}

bool python_run(char *const *words, int count, Error *error) {
    char *program = realpath("/proc/self/exe", NULL);
    char *folder =
        program ? text_format("%.*s", (int)(strrchr(program, '/') - program), program) : NULL;
    char *launcher = folder ? find_launcher(folder) : NULL;
    if (launcher) {
        run_launcher(launcher, program, folder, words, count, error);
    } else {
        error_set(error, STATUS_FAILED,
                  "the Python package that draws is not at %s from this program's folder; "
                  "install both with `cmake --install`",
                  ECOSWEEP_PYTHON_FROM_BIN "/ecosweep");
    }
    free(launcher);
    free(folder);
    free(program);
    return error->status == STATUS_DONE;
}
