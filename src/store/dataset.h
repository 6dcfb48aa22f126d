/* The HDF5 calls that writing and reading share. Whatever its shape, a dataset is treated as a flat
 * array in which the last dimension varies fastest. */
#ifndef ECOSWEEP_STORE_DATASET_H
#define ECOSWEEP_STORE_DATASET_H

#include "store/contents.h"

#include <hdf5.h>
#include <stdint.h>

enum {
    FORMAT_VERSION = 1
};

/* Call before any other use of HDF5: errors are ours to report, and a file that could not be closed
 * is not tried again at exit, where HDF5 would crash. */
void dataset_start_library(void);

/* Serial access that takes no lock. The caller closes the list. */
hid_t dataset_serial_access(void);

hid_t dataset_type(StoredType type);

/* These go by the name that the variable has in a file of that sweep. */
bool dataset_is_absent(hid_t file, const Sweep *sweep, const StoredVariable *variable);
hid_t dataset_open(hid_t file, const Sweep *sweep, const StoredVariable *variable);

/* True if a run that writes to this file, which may be from an earlier release, must fill it. */
bool dataset_is_expected(hid_t file, const Sweep *sweep, const StoredVariable *variable);

/* Rewrites a root attribute in its place. */
bool dataset_set_attribute(hid_t file, const char *name, hid_t type, const void *value);

/* Values `first` to `first + count - 1`. */
bool dataset_read(hid_t dataset, StoredType type, uint64_t first, uint64_t count, void *values);
bool dataset_write(hid_t dataset, StoredType type, uint64_t first, uint64_t count,
                   const void *values);

#endif
