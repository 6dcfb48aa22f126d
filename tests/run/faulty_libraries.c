/* Preloaded into the program, this acts as some libraries and file systems do.
 *
 * REFUSE_LINKS    MPI-IO cannot open a symbolic link, as with OMPIO's Lustre module.
 * FAIL_READS_AT   reads at this offset fail, once MPI-IO has opened a file. */
#include <errno.h>
#include <mpi.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

static bool is_open;

int MPI_File_open(MPI_Comm comm, const char *filename, int amode, MPI_Info info, MPI_File *fh) {
    struct stat facts;
    if (getenv("REFUSE_LINKS") && lstat(filename, &facts) == 0 && S_ISLNK(facts.st_mode)) {
        return MPI_ERR_OTHER;
    }
    is_open = true;
    return PMPI_File_open(comm, filename, amode, info, fh);
}

static bool fails(off_t offset) {
    const char *bad = getenv("FAIL_READS_AT");
    bool is_bad = is_open && bad && offset == strtol(bad, NULL, 10);
    errno = is_bad ? EIO : errno;
    return is_bad;
}

/* The C library's names for the parameters are reserved.
 * NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

ssize_t pread(int descriptor, void *bytes, size_t count, off_t offset) {
    return fails(offset) ? -1 : syscall(SYS_pread64, descriptor, bytes, count, offset);
}

ssize_t preadv(int descriptor, const struct iovec *pieces, int count, off_t offset) {
    return fails(offset) ? -1 : syscall(SYS_preadv, descriptor, pieces, count, offset, 0);
}

ssize_t readv(int descriptor, const struct iovec *pieces, int count) {
    return fails(lseek(descriptor, 0, SEEK_CUR)) ? -1
                                                 : syscall(SYS_readv, descriptor, pieces, count);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
