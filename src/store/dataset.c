#include "store/dataset.h"

#include <stdlib.h>

void dataset_start_library(void) {
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

hid_t dataset_serial_access(void) {
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERSION_LE(1, 10, 99))
    H5Pset_file_locking(access, false, true);
#else
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", true);
#endif
    /* A sieve buffer would read and write back bytes around those asked for. */
    H5Pset_sieve_buf_size(access, 0);
    return access;
}

hid_t dataset_type(StoredType type) {
    const hid_t types[] = {[STORED_BYTE] = H5T_NATIVE_UINT8,
                           [STORED_SHORT] = H5T_NATIVE_UINT16,
                           [STORED_INTEGER] = H5T_NATIVE_INT64,
                           [STORED_DOUBLE] = H5T_NATIVE_DOUBLE};
    return types[type];
}

bool dataset_is_absent(hid_t file, const Sweep *sweep, const StoredVariable *variable) {
    char *name = contents_name(sweep, variable->name);
    bool is_absent = H5Lexists(file, name, H5P_DEFAULT) == 0;
    free(name);
    return is_absent;
}

hid_t dataset_open(hid_t file, const Sweep *sweep, const StoredVariable *variable) {
    char *name = contents_name(sweep, variable->name);
    hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
    free(name);
    return dataset;
}

bool dataset_is_expected(hid_t file, const Sweep *sweep, const StoredVariable *variable) {
    return contents_include(sweep, variable) &&
           (variable->audience == FOR_ALL || !dataset_is_absent(file, sweep, variable));
}

bool dataset_set_attribute(hid_t file, const char *name, hid_t type, const void *value) {
    hid_t attribute = H5Aopen(file, name, H5P_DEFAULT);
    bool ok = H5Awrite(attribute, type, value) >= 0;
    H5Aclose(attribute);
    return ok;
}

/* Selects the longest box that starts at value `first`, is one stretch of the file, and has at most
 * `count` values. Returns their number, or 0 on error; `box` receives its shape. */
static uint64_t select_box(hid_t space, int rank, uint64_t first, uint64_t count, hsize_t *box) {
    hsize_t shape[H5S_MAX_RANK];
    hsize_t start[H5S_MAX_RANK];
    H5Sget_simple_extent_dims(space, shape, NULL);
    uint64_t size = 1;
    bool is_whole = true; /* in every later dimension */
    for (int dimension = rank - 1; dimension >= 0; dimension--) {
        start[dimension] = first % shape[dimension];
        first /= shape[dimension];
        uint64_t room = shape[dimension] - start[dimension];
        uint64_t wanted = is_whole ? count / size : 1;
        box[dimension] = wanted < room ? wanted : room;
        size *= box[dimension];
        is_whole = is_whole && box[dimension] == shape[dimension];
    }
    bool selected =
        rank == 0 || H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, box, NULL) >= 0;
    return selected ? size : 0;
}

/* Reads into `target` if there is one, and else writes `source`. */
static bool transfer(hid_t dataset, StoredType type, uint64_t first, uint64_t count,
                     const char *source, char *target) {
    hid_t space = H5Dget_space(dataset);
    hid_t element = dataset_type(type);
    int rank = H5Sget_simple_extent_ndims(space);
    bool ok = rank >= 0 && first + count <= (uint64_t)H5Sget_simple_extent_npoints(space);
    for (uint64_t done = 0; ok && done < count;) {
        hsize_t box[H5S_MAX_RANK];
        uint64_t size = select_box(space, rank, first + done, count - done, box);
        hid_t memory = H5Screate_simple(rank, box, NULL);
        size_t offset = done * stored_type_size(type);
        ok =
            size > 0 &&
            (target ? H5Dread(dataset, element, memory, space, H5P_DEFAULT, target + offset)
                    : H5Dwrite(dataset, element, memory, space, H5P_DEFAULT, source + offset)) >= 0;
        H5Sclose(memory);
        done += size;
    }
    H5Sclose(space);
    return ok;
}

bool dataset_read(hid_t dataset, StoredType type, uint64_t first, uint64_t count, void *values) {
    return transfer(dataset, type, first, count, NULL, values);
}

bool dataset_write(hid_t dataset, StoredType type, uint64_t first, uint64_t count,
                   const void *values) {
    return transfer(dataset, type, first, count, values, NULL);
}
