#include "store/writing/lock.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum {
    LONGEST_PLAIN_NAME = 200,
    /* A killed process keeps its locks until its last write has reached the disk. */
    ATTEMPTS = 15,
    PAUSE_MICROSECONDS = 20000,
};

struct Lock {
    char *target;
    char *path;
    char *draft;
    int descriptor; /* -1 unless the lock is held */
    bool enforced;
};

/* A hidden file beside `path`, with a name that is legal however long that one is. */
static char *name_beside(const char *path, const char *suffix) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    int folder = (int)(name - path);
    if (strlen(name) <= LONGEST_PLAIN_NAME) {
        return text_format("%.*s.%s.%s", folder, path, name, suffix);
    }
    return text_format("%.*s.%016" PRIx64 ".%s", folder, path, XXH64(name, strlen(name), 0),
                       suffix);
}

/* The last holder removes the file, perhaps between our opening and our locking it. */
static bool is_still_named(int descriptor, const char *path) {
    struct stat held;
    struct stat named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

/* 0, EAGAIN if the lock is taken, or another errno. */
static int try_lock(Lock *lock) {
    int descriptor = open(lock->path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor < 0) {
        return errno;
    }
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    lock->enforced = fcntl(descriptor, F_SETLK, &whole) == 0;
    bool taken = !lock->enforced && (errno == EAGAIN || errno == EACCES);
    if (taken || !is_still_named(descriptor, lock->path)) {
        close(descriptor);
        return EAGAIN;
    }
    fchmod(descriptor, 0666); /* if we are killed, the next writer may be another user */
    lock->descriptor = descriptor;
    return 0;
}

Lock *lock_acquire(const char *path, Error *error) {
    Lock *lock = memory_allocate(1, sizeof *lock);
    char *resolved = realpath(path, NULL);
    lock->target = resolved ? resolved : text_format("%s", path);
    lock->path = name_beside(lock->target, "lock");
    lock->draft = name_beside(lock->target, "draft");
    lock->descriptor = -1;
    int cause = try_lock(lock);
    for (int attempt = 1; cause == EAGAIN && attempt < ATTEMPTS; attempt++) {
        usleep(PAUSE_MICROSECONDS);
        cause = try_lock(lock);
    }
    if (cause == 0) {
        unlink(lock->draft);
        return lock;
    }
    if (cause == EAGAIN) {
        error_set(error, STATUS_BAD_INPUT,
                  "%s is locked: another run is writing it; wait for that one, or stop it", path);
    } else {
        error_set(error, STATUS_FAILED, "cannot write %s: %s", path,
                  cause == ENOENT ? "its folder does not exist" : strerror(cause));
    }
    lock_release(lock);
    return NULL;
}

void lock_release(Lock *lock) {
    if (!lock) {
        return;
    }
    if (lock->descriptor >= 0) {
        unlink(lock->draft);
        unlink(lock->path);
        close(lock->descriptor);
    }
    free(lock->target);
    free(lock->path);
    free(lock->draft);
    free(lock);
}

bool lock_is_enforced(const Lock *lock) {
    return lock->enforced;
}

const char *lock_target(const Lock *lock) {
    return lock->target;
}

const char *lock_draft(const Lock *lock) {
    return lock->draft;
}
