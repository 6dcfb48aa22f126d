#include "kernel/compiler.h"

#include "base/embedded.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

extern const EmbeddedFile stepper_files[];

enum {
    COMPILER_WORD_LIMIT = 16,
    ARGUMENT_LIMIT = 48,
};

/* No -ffast-math and no contraction: a result must not depend on the compiler's choices. */
static const char *const common_flags[] = {
    "-std=gnu11", "-fPIC", "-shared", "-pipe", "-w", "-ffp-contract=off", "-fno-math-errno", NULL,
};

typedef struct {
    KernelSource source;
    const Level *level;
    const char *entry;
    char *folder; /* where it is built */
    pid_t compiler;
} Job;

static int add_flags(const char **arguments, int count, const Job *job) {
    for (const char *const *flag = common_flags; *flag; flag++) {
        arguments[count++] = *flag;
    }
    for (const char *const *flag = job->level->flags; *flag; flag++) {
        arguments[count++] = *flag;
    }
    arguments[count++] = job->source.optimisation;
    return count;
}

/* The compiler's name is no part of the key, so that a node without one finds the entry. */
static char *entry_for(const Cache *cache, const Job *job) {
    struct utsname system = {0};
    uname(&system);
    Text key = {0};
    text_append(&key, "%s %s %s %s", system.machine, job->level->name, job->source.main,
                job->source.model);
    const char *flags[ARGUMENT_LIMIT];
    for (int flag = add_flags(flags, 0, job) - 1; flag >= 0; flag--) {
        text_append(&key, " %s", flags[flag]);
    }
    for (const EmbeddedFile *file = stepper_files; file->name; file++) {
        text_append(&key, "%s", file->text);
    }
    char *entry = cache_entry(cache, key.bytes, key.length);
    free(key.bytes);
    return entry;
}

static bool write_file(const char *folder, const char *name, const char *text) {
    char *path = text_format("%s/%s", folder, name);
    FILE *file = fopen(path, "we");
    free(path);
    if (!file) {
        return false;
    }
    bool written = fputs(text, file) >= 0;
    return fclose(file) == 0 && written;
}

static bool write_sources(const Job *job) {
    bool written = true;
    for (const EmbeddedFile *file = stepper_files; written && file->name; file++) {
        bool generated = strcmp(file->name, "model.h") == 0;
        written = write_file(job->folder, file->name, generated ? job->source.model : file->text);
    }
    return written;
}

/* $CC may be a path with spaces in it, or a command with arguments such as `ccache gcc`. */
static int add_compiler(const char **arguments, char *command) {
    int count = 0;
    char *rest = NULL;
    const char *spaces = access(command, X_OK) == 0 ? "" : " \t";
    for (char *word = strtok_r(command, spaces, &rest); word && count < COMPILER_WORD_LIMIT;
         word = strtok_r(NULL, spaces, &rest)) {
        arguments[count++] = word;
    }
    if (!count) {
        arguments[count++] = "cc";
    }
    return count;
}

static bool spawn(Job *job, Error *error) {
    char *command = text_format("%s", getenv("CC") ? getenv("CC") : "");
    char *source = text_format("%s/%s", job->folder, job->source.main);
    char *library = text_format("%s/library", job->folder);
    char *log = text_format("%s/log", job->folder);
    const char *arguments[ARGUMENT_LIMIT] = {0};
    int count = add_flags(arguments, add_compiler(arguments, command), job);
    const char *const ending[] = {"-x", "c", source, "-o", library, "-lm"};
    memcpy(arguments + count, ending, sizeof ending);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log, O_WRONLY | O_CREAT,
                                     S_IRUSR | S_IWUSR);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    int problem =
        posix_spawnp(&job->compiler, arguments[0], &actions, NULL, (char **)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (problem) {
        job->compiler = 0;
        error_set(error, STATUS_FAILED, "the C compiler `%s` cannot be run (%s)", arguments[0],
                  strerror(problem));
    }
    free(log);
    free(library);
    free(source);
    free(command);
    return !problem;
}

static bool start(Job *job, Error *error) {
    job->folder = text_format("%s.XXXXXX", job->entry);
    if (!mkdtemp(job->folder) || !write_sources(job)) {
        return error_set(error, STATUS_FAILED, "cannot write %s (%s)", job->folder,
                         strerror(errno));
    }
    return spawn(job, error);
}

/* The source and log of the latest failure stay, under a name that the next one reuses. */
static bool keep_failure(const Job *job, Error *error) {
    char *kept = text_format("%s.failed", job->entry);
    cache_remove_folder(kept);
    rename(job->folder, kept);
    error_set(error, STATUS_FAILED, "the C compiler failed (its source and log are in %s)", kept);
    free(kept);
    return false;
}

static bool finish(const Job *job, Error *error) {
    int status = 0;
    pid_t ended = 0;
    do {
        ended = waitpid(job->compiler, &status, 0);
    } while (ended < 0 && errno == EINTR);
    char *library = text_format("%s/library", job->folder);
    bool stored = status == 0 && cache_store(library, job->entry);
    free(library);
    return stored || keep_failure(job, error);
}

static bool build(Job *jobs, Error *error) {
    bool built = true;
    for (int unit = 0; built && unit < UNIT_COUNT; unit++) {
        built = !jobs[unit].entry || cache_is_sound(jobs[unit].entry) || start(&jobs[unit], error);
    }
    for (int unit = 0; unit < UNIT_COUNT; unit++) {
        if (jobs[unit].compiler) {
            built &= finish(&jobs[unit], error);
        }
        if (jobs[unit].folder) {
            cache_remove_folder(jobs[unit].folder);
        }
        free(jobs[unit].folder);
    }
    return built;
}

bool compiler_provide(const Cache *cache, const Routines *routines, const Level *level,
                      bool may_compile, Libraries *libraries, Error *error) {
    Job jobs[UNIT_COUNT];
    bool sound = true;
    for (int unit = 0; unit < UNIT_COUNT; unit++) {
        Job *job = &jobs[unit];
        *job = (Job){.source = source_generate(routines, unit, level), .level = level};
        job->entry = libraries->entries[unit] = job->source.model ? entry_for(cache, job) : NULL;
        sound &= !job->entry || cache_is_sound(job->entry);
    }
    if (!sound && may_compile) {
        int lock = cache_lock(jobs[UNIT_SCALAR].entry);
        sound = build(jobs, error);
        cache_unlock(jobs[UNIT_SCALAR].entry, lock);
    }
    for (int unit = 0; unit < UNIT_COUNT; unit++) {
        free(jobs[unit].source.model);
    }
    return sound;
}

void compiler_release(Libraries *libraries) {
    for (int unit = 0; unit < UNIT_COUNT; unit++) {
        free(libraries->entries[unit]);
        libraries->entries[unit] = NULL;
    }
}
