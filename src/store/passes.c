#include "store/passes.h"

#include "store/dataset.h"

#include <unistd.h>

const PassFacts pass_facts[PASS_COUNT] = {
    [PASS_ATTRACTORS] = {FROM_NUMBERING, "attractors_pending", "numbering attractors"},
    [PASS_EQUILIBRIA] = {FROM_SEARCH, "equilibria_pending", "counting equilibria"},
};

static bool sync_file(hid_t file) {
    void *descriptor = NULL;
    return H5Fflush(file, H5F_SCOPE_LOCAL) >= 0 &&
           H5Fget_vfd_handle(file, H5P_DEFAULT, &descriptor) >= 0 &&
           fdatasync(*(int *)descriptor) == 0;
}

bool passes_set_pending(const char *path, Pass pass, uint64_t points, Error *error) {
    hid_t access = dataset_serial_access();
    hid_t file = H5Fopen(path, H5F_ACC_RDWR, access);
    H5Pclose(access);
    bool ok = dataset_set_attribute(file, pass_facts[pass].attribute, H5T_NATIVE_UINT64, &points) &&
              sync_file(file) && H5Fclose(file) >= 0;
    return ok || error_set(error, STATUS_FAILED, "cannot record the progress of %s in %s",
                           pass_facts[pass].activity, path);
}
