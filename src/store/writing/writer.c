#include "store/writing/writer.h"

#include "base/memory.h"
#include "base/text.h"
#include "store/dataset.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Outcomes that wait for their values to reach the disk. */
typedef struct Mark {
    struct Mark *next;
    uint64_t first;
    size_t count;
    uint8_t outcomes[];
} Mark;

struct Writer {
    const char *path;
    const Sweep *sweep;
    int descriptor; /* HDF5 can flush only collectively, so a rank syncs through this */
    hid_t file;
    hid_t *datasets; /* by place in the table of variables; 0 where the file has none */
    Mark *marks;     /* oldest first, since a later one may fill a gap in an earlier one */
    Mark **marks_end;
};

static bool fail(const Writer *writer, const char *action, Error *error) {
    return error_set(error, STATUS_FAILED, "cannot %s %s: %s", action, writer->path,
                     strerror(errno ? errno : EIO));
}

Writer *writer_create(const char *path, const Sweep *sweep, Error *error) {
    Writer *writer = memory_allocate(1, sizeof *writer);
    writer->path = path;
    writer->sweep = sweep;
    writer->file = H5I_INVALID_HID;
    writer->datasets = memory_allocate((size_t)stored_variable_count, sizeof(hid_t));
    writer->marks_end = &writer->marks;
    writer->descriptor = open(path, O_RDWR | O_CLOEXEC);
    if (writer->descriptor < 0) {
        error_set(error, STATUS_FAILED,
                  "cannot write %s: %s; it must be on a file system that every node shares", path,
                  strerror(errno));
        writer_destroy(writer);
        return NULL;
    }
    return writer;
}

/* OMPIO makes two files beside the result for each rank, for a shared file pointer that we never
 * use. They would outlive a kill. */
static void remove_side_files(const char *name, MPI_Comm communicator) {
    static const char *const kinds[] = {"data", "metadata"};
    int rank = 0;
    MPI_Comm_rank(communicator, &rank);
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        char *side = text_format("%s.%s.%d", name, kinds[kind], rank);
        unlink(side);
        free(side);
    }
}

/* Collective. Frees `name`. */
static hid_t open_by_name(char *name, MPI_Comm communicator) {
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_mpio(access, communicator, MPI_INFO_NULL);
    errno = 0;
    hid_t file = H5Fopen(name, H5F_ACC_RDWR, access);
    int cause = errno;
    H5Pclose(access);
    remove_side_files(name, communicator);
    free(name);
    errno = cause;
    return file;
}

/* OMPIO's Lustre module cannot open a symbolic link (open-mpi/ompi#12141), so the real path comes
 * first. ROMIO reads what comes before a colon as the type of a file system, and for that the link
 * to our own descriptor serves. */
static hid_t open_file(const Writer *writer, MPI_Comm communicator) {
    char *real = realpath(writer->path, NULL);
    hid_t file = open_by_name(real ? real : text_format("%s", writer->path), communicator);
    int is_open_anywhere = file >= 0;
    MPI_Allreduce(MPI_IN_PLACE, &is_open_anywhere, 1, MPI_INT, MPI_MAX, communicator);
    return is_open_anywhere
               ? file
               : open_by_name(text_format("/proc/self/fd/%d", writer->descriptor), communicator);
}

bool writer_open(Writer *writer, MPI_Comm communicator, Error *error) {
    dataset_start_library();
    writer->file = open_file(writer, communicator);
    bool ok = writer->file >= 0;
    for (int entry = 0; ok && entry < stored_variable_count; entry++) {
        if (dataset_is_expected(writer->file, writer->sweep, &stored_variables[entry])) {
            writer->datasets[entry] =
                dataset_open(writer->file, writer->sweep, &stored_variables[entry]);
            ok = writer->datasets[entry] >= 0;
        }
    }
    return ok || fail(writer, "use MPI-IO on", error);
}

static void drop_first_mark(Writer *writer) {
    Mark *mark = writer->marks;
    writer->marks = mark->next;
    if (!writer->marks) {
        writer->marks_end = &writer->marks;
    }
    free(mark);
}

void writer_destroy(Writer *writer) {
    if (!writer) {
        return;
    }
    for (int entry = 0; entry < stored_variable_count; entry++) {
        if (writer->datasets[entry] > 0) {
            H5Dclose(writer->datasets[entry]);
        }
    }
    if (writer->file >= 0) {
        H5Fclose(writer->file);
    }
    if (writer->descriptor >= 0) {
        close(writer->descriptor);
    }
    while (writer->marks) {
        drop_first_mark(writer);
    }
    free(writer->datasets);
    free(writer);
}

/* Not through MPI-IO: OpenMPI 4.1 reports success after a read has failed. */
bool writer_read(Writer *writer, const StoredVariable *variable, uint64_t first, size_t count,
                 void *values, Error *error) {
    size_t each = contents_width(writer->sweep, variable) * stored_type_size(variable->type);
    errno = 0;
    haddr_t start = H5Dget_offset(writer->datasets[variable - stored_variables]);
    for (size_t done = 0; start != HADDR_UNDEF && done < count * each;) {
        ssize_t got = pread(writer->descriptor, (char *)values + done, count * each - done,
                            (off_t)(start + first * each + done));
        if (got <= 0) {
            return fail(writer, "read", error);
        }
        done += (size_t)got;
    }
    return start != HADDR_UNDEF || fail(writer, "read", error);
}

bool writer_read_outcomes(Writer *writer, uint64_t first, size_t count, uint8_t *outcomes,
                          Error *error) {
    return writer_read(writer, &stored_variables[0], first, count, outcomes, error);
}

bool writer_write_variable(Writer *writer, const StoredVariable *variable, uint64_t first,
                           size_t count, const void *values, Error *error) {
    hid_t dataset = writer->datasets[variable - stored_variables];
    size_t width = contents_width(writer->sweep, variable);
    errno = 0;
    return !dataset ||
           dataset_write(dataset, variable->type, first * width, count * width, values) ||
           fail(writer, "write", error);
}

bool writer_write(Writer *writer, uint64_t first, size_t count, const Columns *columns, size_t slot,
                  const uint8_t *outcomes, Error *error) {
    for (const Column *column = columns->list; column < columns->list + columns->count; column++) {
        if (!writer_write_variable(writer, column->variable, first, count,
                                   column->bytes + slot * column->slot_size, error)) {
            return false;
        }
    }
    Mark *mark = memory_allocate(1, sizeof *mark + count);
    mark->first = first;
    mark->count = count;
    memcpy(mark->outcomes, outcomes, count);
    *writer->marks_end = mark;
    writer->marks_end = &mark->next;
    return true;
}

bool writer_commit(Writer *writer, bool is_last, Error *error) {
    bool ok = !writer->marks || fdatasync(writer->descriptor) == 0;
    for (; writer->marks; drop_first_mark(writer)) {
        const Mark *mark = writer->marks;
        ok = ok && dataset_write(writer->datasets[0], STORED_BYTE, mark->first, mark->count,
                                 mark->outcomes);
    }
    return (ok && (!is_last || fdatasync(writer->descriptor) == 0)) || fail(writer, "write", error);
}
