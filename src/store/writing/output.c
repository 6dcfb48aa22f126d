#include "store/writing/output.h"

#include "attractor/points.h"
#include "base/amount.h"
#include "base/text.h"
#include "store/contents.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

static bool fail(const char *path, int cause, Error *error) {
    return error_set(error, STATUS_FAILED, "cannot write %s: %s", path,
                     strerror(cause ? cause : EIO));
}

static bool check_room(const char *path, int folder, double size, Error *error) {
    static const char advice[] = "choose another place, or store less with output.variables";
    struct statvfs disk;
    if (fstatvfs(folder, &disk) == 0 && disk.f_blocks > 0) {
        double room = (double)disk.f_bavail * (double)disk.f_frsize;
        if (size > room) {
            return error_set(error, STATUS_FAILED,
                             "not enough space for %s: it needs %s and the disk has %s free; %s",
                             path, amount_bytes(size).text, amount_bytes(room).text, advice);
        }
    }
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > (double)limit.rlim_cur) {
        return error_set(error, STATUS_FAILED,
                         "not enough space for %s: it needs %s and ulimit -f allows %s; %s", path,
                         amount_bytes(size).text, amount_bytes((double)limit.rlim_cur).text,
                         advice);
    }
    return true;
}

/* Claims the blocks of any holes, so that a full disk shows now and not hours later, and waits for
 * the disk. `path` is the name for messages. */
static bool reserve(const char *file, const char *path, Error *error) {
    int descriptor = open(file, O_RDWR | O_CLOEXEC);
    if (descriptor < 0) {
        return fail(path, errno, error);
    }
    struct stat facts;
    int cause = fstat(descriptor, &facts) == 0 ? 0 : errno;
    if (!cause && facts.st_blocks * S_BLKSIZE < facts.st_size) {
        cause = posix_fallocate(descriptor, 0, facts.st_size);
    }
    if (cause == EOPNOTSUPP || cause == EINVAL) {
        cause = 0; /* this file system cannot reserve */
    }
    if (!cause && fsync(descriptor) != 0) {
        cause = errno;
    }
    close(descriptor);
    return !cause || fail(path, cause, error);
}

static bool create(const char *path, const Lock *lock, const Sweep *sweep,
                   const Provenance *provenance, Error *error) {
    char *target = text_format("%s", lock_target(lock));
    int folder = open(dirname(target), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    free(target);
    const char *draft = lock_draft(lock);
    bool ok = check_room(path, folder, layout_size(sweep), error) &&
              (layout_create(draft, sweep, provenance) || fail(path, errno, error)) &&
              reserve(draft, path, error) &&
              (rename(draft, lock_target(lock)) == 0 || fail(path, errno, error));
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return ok;
}

/* Sets `exists`, and refuses what must not be written to. */
static bool check_target(const char *path, Existing existing, bool *exists, Error *error) {
    struct stat facts;
    *exists = lstat(path, &facts) == 0;
    if (!*exists) {
        return errno == ENOENT || fail(path, errno, error);
    }
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return error_set(error, STATUS_BAD_INPUT, "cannot write %s: it is %s", path,
                         S_ISDIR(facts.st_mode) ? "a folder; give -o the name of a file"
                                                : "not a regular file");
    }
    if (existing == EXISTING_REFUSE) {
        return error_set(error, STATUS_BAD_INPUT,
                         "%s already exists; add --resume to continue it or --overwrite to replace "
                         "it, or name another file with -o",
                         path);
    }
    return access(path, W_OK) == 0 || fail(path, errno, error);
}

static Backlog whole_backlog(const Sweep *sweep) {
    Backlog backlog = {.pending = sweep->instance_count};
    for (int pass = 0; pass < PASS_COUNT; pass++) {
        bool is_wanted = contents_have_origin(sweep, pass_facts[pass].origin);
        backlog.pending_points[pass] = is_wanted ? points_of(sweep).count : 0;
    }
    return backlog;
}

Lock *output_prepare(const char *path, const Sweep *sweep, Existing existing,
                     const Provenance *provenance, Backlog *backlog, Error *error) {
    /* The first look keeps a refusal from touching the folder. Only the second one is safe from
     * other writers. */
    bool exists = false;
    Lock *lock = check_target(path, existing, &exists, error) ? lock_acquire(path, error) : NULL;
    bool ok = lock && check_target(path, existing, &exists, error);
    if (ok && exists && existing != EXISTING_OVERWRITE) {
        ok = resume_file(path, sweep, existing == EXISTING_RETRY, backlog, error) &&
             reserve(path, path, error);
    } else if (ok) {
        *backlog = whole_backlog(sweep);
        ok = create(path, lock, sweep, provenance, error);
    }
    if (!ok) {
        lock_release(lock);
        return NULL;
    }
    return lock;
}
