#include "kernel/cache.h"

#include "base/memory.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum {
    LARGEST_ENTRY = 1 << 28
};

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static char *usual_folder(void) {
    if (setting("ECOSWEEP_CACHE")) {
        return text_format("%s", setting("ECOSWEEP_CACHE"));
    }
    if (setting("XDG_CACHE_HOME")) {
        return text_format("%s/ecosweep", setting("XDG_CACHE_HOME"));
    }
    return setting("HOME") ? text_format("%s/.cache/ecosweep", setting("HOME")) : NULL;
}

/* The folder's real path, made if need be; or NULL. */
static char *make_folder(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    mkdir(path, S_IRWXU);
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode) ? realpath(path, NULL) : NULL;
}

static bool is_private(const struct stat *status) {
    return (status->st_uid == geteuid() || status->st_uid == 0) &&
           !(status->st_mode & (S_IWGRP | S_IWOTH));
}

/* Whoever can write to a folder above can swap the cache, unless the sticky bit is set. */
static bool check_private(const char *folder, Error *error) {
    char *path = text_format("%s", folder);
    struct stat status;
    bool safe = stat(path, &status) == 0 && is_private(&status);
    for (char *slash = strrchr(path, '/'); safe && slash && slash != path;
         slash = strrchr(path, '/')) {
        *slash = '\0';
        safe = stat(path, &status) != 0 || !(status.st_mode & S_IWOTH) || status.st_mode & S_ISVTX;
    }
    if (!safe) {
        error_set(error, STATUS_BAD_INPUT,
                  "the kernel cache %s is refused: other users can write to %s, and could have "
                  "you run their code. Make it private with `chmod go-w`, or set ECOSWEEP_CACHE "
                  "to a folder of your own",
                  folder, strcmp(path, folder) ? path : "it");
    }
    free(path);
    return safe;
}

bool cache_open(Cache *cache, Error *error) {
    char *usual = usual_folder();
    *cache = (Cache){usual ? make_folder(usual) : NULL, false};
    free(usual);
    if (cache->folder) {
        return check_private(cache->folder, error);
    }
    cache->folder =
        text_format("%s/ecosweep-XXXXXX", setting("TMPDIR") ? setting("TMPDIR") : "/tmp");
    cache->temporary = mkdtemp(cache->folder) != NULL;
    return cache->temporary ||
           error_set(error, STATUS_FAILED,
                     "cannot make a folder for kernels: %s; set ECOSWEEP_CACHE to one of your own",
                     strerror(errno));
}

void cache_remove_folder(const char *folder) {
    DIR *listing = opendir(folder);
    if (listing) {
        for (struct dirent *file = readdir(listing); file; file = readdir(listing)) {
            unlinkat(dirfd(listing), file->d_name, 0);
        }
        closedir(listing);
    }
    rmdir(folder);
}

void cache_close(Cache *cache) {
    if (cache->temporary) {
        cache_remove_folder(cache->folder);
    }
    free(cache->folder);
    *cache = (Cache){0};
}

char *cache_entry(const Cache *cache, const char *key, size_t length) {
    XXH128_hash_t hash = XXH3_128bits(key, length);
    return text_format("%s/%016" PRIx64 "%016" PRIx64 ".so", cache->folder, hash.high64,
                       hash.low64);
}

/* Of the file's first `size` bytes and the entry's name, so that one entry cannot pass for another.
 */
static bool checksum(int file, size_t size, const char *entry, uint64_t *sum) {
    const char *name = strrchr(entry, '/');
    char *bytes = memory_allocate(size, 1);
    bool whole = pread(file, bytes, size, 0) == (ssize_t)size;
    *sum = XXH3_64bits_withSeed(bytes, size, XXH3_64bits(name, strlen(name)));
    free(bytes);
    return whole;
}

bool cache_is_sound(const char *entry) {
    int file = open(entry, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (file < 0) {
        return false;
    }
    struct stat status;
    uint64_t stored = 0;
    uint64_t found = 0;
    off_t size = fstat(file, &status) == 0 ? status.st_size - (off_t)sizeof stored : 0;
    bool sound = size > 0 && size < LARGEST_ENTRY && is_private(&status) &&
                 pread(file, &stored, sizeof stored, size) == sizeof stored &&
                 checksum(file, size, entry, &found) && stored == found;
    close(file);
    return sound;
}

bool cache_store(const char *library, const char *entry) {
    int file = open(library, O_RDWR | O_CLOEXEC);
    if (file < 0) {
        return false;
    }
    uint64_t sum = 0;
    off_t size = lseek(file, 0, SEEK_END);
    bool sealed = size > 0 && checksum(file, size, entry, &sum) &&
                  write(file, &sum, sizeof sum) == sizeof sum && fchmod(file, S_IRWXU) == 0;
    return close(file) == 0 && sealed && rename(library, entry) == 0;
}

int cache_lock(const char *entry) {
    char *path = text_format("%s.lock", entry);
    int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    free(path);
    if (lock >= 0) {
        flock(lock, LOCK_EX);
    }
    return lock;
}

void cache_unlock(const char *entry, int lock) {
    if (lock >= 0) {
        char *path = text_format("%s.lock", entry);
        unlink(path);
        free(path);
        close(lock);
    }
}
