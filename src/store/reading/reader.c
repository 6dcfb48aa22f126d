#include "store/reading/reader.h"

#include "attractor/points.h"
#include "base/memory.h"
#include "base/text.h"
#include "store/dataset.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct Reader {
    char *path;
    hid_t file;
    Sweep *sweep;
    hid_t *datasets; /* for each stored variable; negative where the file has none */
};

static const char signature[] = "\211HDF\r\n\032\n";

/* Says what is wrong with a file that cannot be HDF5, or gives NULL. It leaves a pipe unread. */
static const char *signature_fault(const char *path) {
    struct stat facts;
    if (stat(path, &facts) != 0) {
        return strerror(errno);
    }
    if (!S_ISREG(facts.st_mode)) {
        return S_ISDIR(facts.st_mode) ? "it is a folder" : "it is not a regular file";
    }
    FILE *file = fopen(path, "rb");
    if (!file) {
        return strerror(errno);
    }
    char start[sizeof signature - 1];
    size_t length = fread(start, 1, sizeof start, file);
    fclose(file);
    if (length == 0) {
        return "it is empty";
    }
    return memcmp(start, signature, length) == 0
               ? NULL
               : "it is not an HDF5 file; `ecosweep run SWEEP` makes a result from a sweep";
}

bool reader_recognises(const char *path) {
    const char *extension = strrchr(path, '.');
    return (extension && strcmp(extension, ".h5") == 0) || !signature_fault(path);
}

static char *read_text(hid_t attribute, hid_t type) {
    if (H5Tis_variable_str(type) > 0) {
        char *held = NULL;
        char *text = H5Aread(attribute, type, &held) >= 0 && held ? text_format("%s", held) : NULL;
        H5free_memory(held);
        return text;
    }
    char *text = memory_allocate(H5Tget_size(type) + 1, 1);
    if (H5Aread(attribute, type, text) < 0) {
        free(text);
        return NULL;
    }
    return text;
}

/* Negative unless the attribute holds exactly one value. */
static hid_t open_attribute(const Reader *reader, const char *name) {
    hid_t attribute = H5Aopen(reader->file, name, H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    bool is_single = H5Sget_simple_extent_npoints(space) == 1;
    H5Sclose(space);
    if (!is_single) {
        H5Aclose(attribute);
    }
    return is_single ? attribute : H5I_INVALID_HID;
}

char *reader_text_attribute(const Reader *reader, const char *name) {
    hid_t attribute = open_attribute(reader, name);
    hid_t type = H5Aget_type(attribute);
    char *text = H5Tget_class(type) == H5T_STRING ? read_text(attribute, type) : NULL;
    H5Tclose(type);
    H5Aclose(attribute);
    return text;
}

double reader_number_attribute(const Reader *reader, const char *name, double absent) {
    hid_t attribute = open_attribute(reader, name);
    double value = absent;
    bool ok = H5Aread(attribute, H5T_NATIVE_DOUBLE, &value) >= 0;
    H5Aclose(attribute);
    return ok ? value : absent;
}

static bool refuse(const Reader *reader, const char *cause, Error *error) {
    return error_set(error, STATUS_BAD_INPUT, "%s: cannot read it as a result: %s", reader->path,
                     cause);
}

static bool open_file(Reader *reader, Error *error) {
    const char *fault = signature_fault(reader->path);
    if (fault) {
        return refuse(reader, fault, error);
    }
    dataset_start_library();
    hid_t access = dataset_serial_access();
    reader->file = H5Fopen(reader->path, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    if (reader->file < 0) {
        return refuse(reader, "it is truncated or damaged, as by a copy that was cut short", error);
    }
    double version = reader_number_attribute(reader, "format_version", 0);
    if (!(version >= 1) || H5Aexists(reader->file, "sweep") <= 0) {
        return refuse(reader, "it is an HDF5 file, but not one that ecosweep wrote", error);
    }
    return version <= FORMAT_VERSION ||
           error_set(error, STATUS_BAD_INPUT,
                     "%s: it has format version %g, and this ecosweep reads up to version %d; "
                     "use a newer ecosweep",
                     reader->path, version, FORMAT_VERSION);
}

static Sweep *load_sweep(const Reader *reader, const char *const *overrides, int override_count,
                         Error *error) {
    char *text = reader_text_attribute(reader, "sweep");
    if (!text) {
        refuse(reader, "its `sweep` attribute is damaged", error);
        return NULL;
    }
    char *label = text_format("%s (stored sweep)", reader->path);
    SweepOptions options = {overrides, override_count, stored_variable_names()};
    Sweep *sweep = sweep_load_text(text, strlen(text), label, options, error);
    free(label);
    free(text);
    return sweep;
}

/* The whole shape counts, since a transposed or cropped copy would put answers at wrong places. */
static bool has_sweep_shape(hid_t dataset, const Sweep *sweep, const StoredVariable *variable) {
    hsize_t shape[H5S_MAX_RANK];
    hid_t space = H5Dget_space(dataset);
    int rank = H5Sget_simple_extent_dims(space, shape, NULL);
    H5Sclose(space);
    Shape expected = contents_shape(sweep, variable);
    bool fits = rank == expected.rank;
    for (int place = 0; fits && place < rank; place++) {
        fits = shape[place] == expected.lengths[place];
    }
    return fits;
}

static bool open_datasets(Reader *reader, Error *error) {
    for (int place = 0; place < stored_variable_count; place++) {
        const StoredVariable *variable = &stored_variables[place];
        if (place > 0 && dataset_is_absent(reader->file, reader->sweep, variable)) {
            continue;
        }
        reader->datasets[place] = dataset_open(reader->file, reader->sweep, variable);
        if (!has_sweep_shape(reader->datasets[place], reader->sweep, variable)) {
            return error_set(error, STATUS_BAD_INPUT,
                             "%s: it is damaged or was edited: `%s` does not fit the stored sweep",
                             reader->path, variable->name);
        }
    }
    return true;
}

static bool load_own_sweep(Reader *reader, Error *error) {
    reader->sweep = load_sweep(reader, NULL, 0, error);
    if (!reader->sweep) {
        /* The lines after the first quote a text that the user cannot open. */
        error->message[strcspn(error->message, "\n")] = '\0';
    }
    return reader->sweep != NULL;
}

Reader *reader_open(const char *path, Error *error) {
    Reader *reader = memory_allocate(1, sizeof *reader);
    reader->path = text_format("%s", path);
    reader->file = H5I_INVALID_HID;
    reader->datasets = memory_allocate((size_t)stored_variable_count, sizeof(hid_t));
    for (int place = 0; place < stored_variable_count; place++) {
        reader->datasets[place] = H5I_INVALID_HID;
    }
    if (open_file(reader, error) && load_own_sweep(reader, error) && open_datasets(reader, error)) {
        return reader;
    }
    reader_close(reader);
    return NULL;
}

void reader_close(Reader *reader) {
    if (!reader) {
        return;
    }
    for (int place = 0; place < stored_variable_count; place++) {
        if (reader->datasets[place] >= 0) {
            H5Dclose(reader->datasets[place]);
        }
    }
    if (reader->file >= 0) {
        H5Fclose(reader->file);
    }
    sweep_destroy(reader->sweep);
    free(reader->datasets);
    free(reader->path);
    free(reader);
}

const Sweep *reader_sweep(const Reader *reader) {
    return reader->sweep;
}

Sweep *reader_load_sweep(const char *path, const char *const *overrides, int override_count,
                         Error *error) {
    Reader *reader = reader_open(path, error);
    Sweep *sweep = reader ? load_sweep(reader, overrides, override_count, error) : NULL;
    reader_close(reader);
    return sweep;
}

/* Its place among the stored variables, or -1 if the file does not have it. */
static int find_variable(const Reader *reader, const char *name) {
    for (int place = 0; place < stored_variable_count; place++) {
        if (strcmp(stored_variables[place].name, name) == 0 && reader->datasets[place] >= 0) {
            return place;
        }
    }
    return -1;
}

bool reader_has(const Reader *reader, const char *variable) {
    return find_variable(reader, variable) >= 0;
}

uint64_t reader_pending_points(const Reader *reader, Pass pass) {
    double pending = reader_number_attribute(reader, pass_facts[pass].attribute, 0);
    return pending > 0 ? (uint64_t)fmin(pending, (double)points_of(reader->sweep).count) : 0;
}

static bool check_codes(const Reader *reader, const StoredVariable *variable, const uint8_t *codes,
                        size_t count, Error *error) {
    uint8_t highest = 0;
    for (size_t item = 0; item < count; item++) {
        highest = codes[item] > highest ? codes[item] : highest;
    }
    return variable->flag_name(highest) ||
           error_set(error, STATUS_BAD_INPUT,
                     "%s: `%s` holds the unknown code %d; the file is damaged, or needs a newer "
                     "ecosweep",
                     reader->path, variable->name, highest);
}

bool reader_read(Reader *reader, const char *variable, uint64_t first, size_t count, void *values,
                 Error *error) {
    int place = find_variable(reader, variable);
    if (place < 0) {
        return error_set(error, STATUS_BAD_INPUT, "%s: `%s` is not stored in it", reader->path,
                         variable);
    }
    const StoredVariable *stored = &stored_variables[place];
    uint64_t width = contents_width(reader->sweep, stored);
    if (!dataset_read(reader->datasets[place], stored->type, first * width, count * width,
                      values)) {
        return error_set(error, STATUS_FAILED, "%s: cannot read `%s`; the file may be damaged",
                         reader->path, variable);
    }
    return !stored->flag_name || check_codes(reader, stored, values, count, error);
}
