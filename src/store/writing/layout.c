#include "store/writing/layout.h"

#include "attractor/points.h"
#include "base/text.h"
#include "store/dataset.h"
#include "store/passes.h"

#include <errno.h>
#include <hdf5_hl.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    STRUCTURE_BYTES = 40000,
    COORDINATE_BLOCK = 8192,
    /* netCDF lists things in the order of their creation, and only this allows long attributes. */
    ORDERED = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED,
};

/* HDF5 refuses an invalid identifier, so after a failure the remaining calls fail harmlessly, and
 * one look at `failed` in the end is enough. */
typedef struct {
    const Sweep *sweep;
    hid_t file;
    hid_t text_type;
    hid_t link_settings;
    hid_t dataset_settings;
    hid_t attribute_settings;
    hid_t scales[H5S_MAX_RANK + 1]; /* by the dimensions' places in a Shape */
    int scale_count;
    bool failed;
    int cause;
} Layout;

static void require(Layout *layout, bool ok) {
    if (!ok && !layout->failed) {
        layout->failed = true;
        layout->cause = errno;
    }
}

static void add_values(Layout *layout, hid_t owner, const char *name, hid_t type, hsize_t count,
                       const void *values) {
    hid_t space = H5Screate_simple(count > 1, &count, NULL);
    hid_t attribute = H5Acreate2(owner, name, type, space, layout->attribute_settings, H5P_DEFAULT);
    require(layout, H5Awrite(attribute, type, values) >= 0);
    H5Aclose(attribute);
    H5Sclose(space);
}

static void add_text(Layout *layout, hid_t owner, const char *name, const char *text) {
    add_values(layout, owner, name, layout->text_type, 1, (const void *)&text);
}

static void add_whole(Layout *layout, const char *name, int value) {
    add_values(layout, layout->file, name, H5T_NATIVE_INT, 1, &value);
}

static void add_fixed_parameters(Layout *layout) {
    const Model *model = layout->sweep->model;
    for (int parameter = 0; parameter < model->parameter_count; parameter++) {
        double value = layout->sweep->fixed_parameters[parameter];
        if (!isnan(value)) {
            char *name = text_format("parameter_%s", model->parameter_names[parameter]);
            add_values(layout, layout->file, name, H5T_NATIVE_DOUBLE, 1, &value);
            free(name);
        }
    }
}

static void add_pending_passes(Layout *layout) {
    int64_t points = (int64_t)points_of(layout->sweep).count;
    for (int pass = 0; pass < PASS_COUNT; pass++) {
        if (contents_have_origin(layout->sweep, pass_facts[pass].origin)) {
            add_values(layout, layout->file, pass_facts[pass].attribute, H5T_NATIVE_INT64, 1,
                       &points);
        }
    }
}

static void add_root_attributes(Layout *layout, const Provenance *provenance) {
    hid_t file = layout->file;
    add_whole(layout, "format_version", FORMAT_VERSION);
    add_text(layout, file, "ecosweep_version", ECOSWEEP_VERSION);
    add_text(layout, file, "name", layout->sweep->name);
    if (layout->sweep->description[0]) {
        add_text(layout, file, "description", layout->sweep->description);
    }
    add_text(layout, file, "sweep", layout->sweep->resolved);
    add_fixed_parameters(layout);

    char host[HOST_NAME_MAX + 1] = "";
    gethostname(host, HOST_NAME_MAX);
    add_text(layout, file, "host", host);
    add_whole(layout, "ranks", provenance->ranks);
    add_whole(layout, "threads", provenance->threads);
    add_text(layout, file, "vector_level", provenance->vector_level);
    add_whole(layout, "vector_width", provenance->vector_width);

    const char no_retry[LAYOUT_RETRY_SOLVER_SIZE] = "none";
    hid_t padded = H5Tcopy(H5T_C_S1);
    H5Tset_size(padded, sizeof no_retry);
    add_whole(layout, LAYOUT_RETRIES, 0);
    add_values(layout, file, LAYOUT_RETRY_SOLVER, padded, 1, no_retry);
    H5Tclose(padded);
    add_pending_passes(layout);
}

static hid_t add_dataset(Layout *layout, const char *name, const char *long_name, hid_t type,
                         int rank, const hsize_t *shape) {
    hid_t space = H5Screate_simple(rank, shape, NULL);
    hid_t dataset = H5Dcreate2(layout->file, name, type, space, layout->link_settings,
                               layout->dataset_settings, H5P_DEFAULT);
    H5Sclose(space);
    add_text(layout, dataset, "long_name", long_name);
    return dataset;
}

static void add_dimension(Layout *layout, hid_t dataset, const char *name) {
    require(layout, H5DSset_scale(dataset, name) >= 0);
    layout->scales[layout->scale_count++] = dataset;
}

/* `value` is sweep_axis_value or sweep_sampled_value, and `which` is the place in its list. */
static hid_t add_coordinate(Layout *layout, const Axis *axis, int which,
                            double (*value)(const Sweep *, int, uint64_t)) {
    const Model *model = layout->sweep->model;
    char *long_name = axis->is_initial
                          ? text_format("initial %s", model->variable_names[axis->target])
                          : text_format("%s", model->parameter_names[axis->target]);
    hsize_t count = axis->count;
    hid_t dataset = add_dataset(layout, axis->name, long_name, H5T_NATIVE_DOUBLE, 1, &count);
    free(long_name);
    add_text(layout, dataset, "scale", axis->logarithmic ? "log" : "linear");
    for (uint64_t first = 0; first < count && !layout->failed; first += COORDINATE_BLOCK) {
        double block[COORDINATE_BLOCK];
        uint64_t size = 0;
        for (; size < COORDINATE_BLOCK && first + size < count; size++) {
            block[size] = value(layout->sweep, which, first + size);
        }
        require(layout, dataset_write(dataset, STORED_DOUBLE, first, size, block));
    }
    return dataset;
}

static void add_sample(Layout *layout) {
    const Sweep *sweep = layout->sweep;
    hsize_t count = sweep->sample_size;
    hid_t sample = add_dataset(layout, "sample", "number of the draw", H5T_NATIVE_INT64, 1, &count);
    for (uint64_t first = 0; first < count && !layout->failed; first += COORDINATE_BLOCK) {
        uint64_t block[COORDINATE_BLOCK];
        uint64_t size = 0;
        for (; size < COORDINATE_BLOCK && first + size < count; size++) {
            block[size] = first + size;
        }
        require(layout, dataset_write(sample, STORED_INTEGER, first, size, block));
    }
    add_dimension(layout, sample, "sample");
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        hid_t drawn =
            add_coordinate(layout, &sweep->sampled[quantity], quantity, sweep_sampled_value);
        require(layout, H5DSattach_scale(drawn, sample, 0) >= 0);
        H5Dclose(drawn);
    }
}

/* Names of variable length: netCDF misreads a coordinate of fixed-length strings. */
static void add_labels(Layout *layout, const char *wanted_name, const char *long_name,
                       char *const *labels, int label_count) {
    char *name = contents_name(layout->sweep, wanted_name);
    hsize_t count = (hsize_t)label_count;
    H5Pset_fill_time(layout->dataset_settings, H5D_FILL_TIME_IFSET);
    hid_t dataset = add_dataset(layout, name, long_name, layout->text_type, 1, &count);
    H5Pset_fill_time(layout->dataset_settings, H5D_FILL_TIME_NEVER);
    require(layout, H5Dwrite(dataset, layout->text_type, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                             (const void *)labels) >= 0);
    add_dimension(layout, dataset, name);
    free(name);
}

/* CF flags rather than an enumeration, which netCDF readers would not show. */
static void add_flags(Layout *layout, hid_t dataset, const StoredVariable *variable) {
    uint8_t values[UINT8_MAX];
    Text meanings = {0};
    int count = 0;
    for (; variable->flag_name(count); count++) {
        values[count] = (uint8_t)count;
        text_append(&meanings, "%s%s", count ? " " : "", variable->flag_name(count));
    }
    add_values(layout, dataset, "flag_values", H5T_NATIVE_UINT8, (hsize_t)count, values);
    add_text(layout, dataset, "flag_meanings", meanings.bytes);
    free(meanings.bytes);
}

/* Tells readers that the sampled quantities are coordinates too. */
static void add_drawn_names(Layout *layout, hid_t dataset) {
    Text drawn = {0};
    for (int quantity = 0; quantity < layout->sweep->sampled_count; quantity++) {
        text_append(&drawn, "%s%s", quantity ? " " : "", layout->sweep->sampled[quantity].name);
    }
    if (drawn.bytes) {
        add_text(layout, dataset, "coordinates", drawn.bytes);
    }
    free(drawn.bytes);
}

static void add_variable(Layout *layout, const StoredVariable *variable) {
    Shape shape = contents_shape(layout->sweep, variable);
    hsize_t lengths[H5S_MAX_RANK];
    for (int place = 0; place < shape.rank; place++) {
        lengths[place] = shape.lengths[place];
    }
    char *name = contents_name(layout->sweep, variable->name);
    hid_t dataset = add_dataset(layout, name, contents_long_name(layout->sweep, variable),
                                dataset_type(variable->type), shape.rank, lengths);
    free(name);
    for (int place = 0; place < shape.rank; place++) {
        hid_t scale = layout->scales[shape.dimensions[place]];
        require(layout, H5DSattach_scale(dataset, scale, (unsigned)place) >= 0);
    }
    if (variable->flag_name) {
        add_flags(layout, dataset, variable);
    }
    if (variable->extent != EACH_POINT || layout->sweep->sample_moves_parameters) {
        add_drawn_names(layout, dataset);
    }
    require(layout, H5Dclose(dataset) >= 0);
}

static void open_layout(Layout *layout, const char *path) {
    layout->text_type = H5Tcopy(H5T_C_S1);
    H5Tset_size(layout->text_type, H5T_VARIABLE);
    H5Tset_cset(layout->text_type, H5T_CSET_UTF8);
    layout->link_settings = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_char_encoding(layout->link_settings, H5T_CSET_UTF8);
    layout->attribute_settings = H5Pcreate(H5P_ATTRIBUTE_CREATE);
    H5Pset_char_encoding(layout->attribute_settings, H5T_CSET_UTF8);

    /* Every value gets its place now, so that storing a result changes nothing else in the file. */
    layout->dataset_settings = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_alloc_time(layout->dataset_settings, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(layout->dataset_settings, H5D_FILL_TIME_NEVER);
    H5Pset_attr_creation_order(layout->dataset_settings, ORDERED);
    H5Pset_obj_track_times(layout->dataset_settings, false);

    hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_link_creation_order(creation, ORDERED);
    H5Pset_attr_creation_order(creation, ORDERED);
    H5Pset_obj_track_times(creation, false);
    hid_t access = dataset_serial_access();
    layout->file = H5Fcreate(path, H5F_ACC_EXCL, creation, access);
    require(layout, layout->file >= 0);
    H5Pclose(access);
    H5Pclose(creation);
}

static void close_layout(Layout *layout) {
    for (int scale = 0; scale < layout->scale_count; scale++) {
        require(layout, H5Dclose(layout->scales[scale]) >= 0);
    }
    H5Pclose(layout->dataset_settings);
    H5Pclose(layout->attribute_settings);
    H5Pclose(layout->link_settings);
    H5Tclose(layout->text_type);
    /* HDF5 can crash on closing a file that it has failed to write. */
    require(layout, !layout->failed && H5Fflush(layout->file, H5F_SCOPE_LOCAL) >= 0 &&
                        H5Fclose(layout->file) >= 0);
}

bool layout_create(const char *path, const Sweep *sweep, const Provenance *provenance) {
    dataset_start_library();
    Layout layout = {.sweep = sweep};
    open_layout(&layout, path);
    add_root_attributes(&layout, provenance);
    for (int which = 0; which < sweep->axis_count; which++) {
        const Axis *axis = &sweep->axes[which];
        hid_t dataset = add_coordinate(&layout, axis, which, sweep_axis_value);
        add_dimension(&layout, dataset, axis->name);
    }
    if (sweep->sample_size) {
        add_sample(&layout);
    }
    const Model *model = sweep->model;
    add_labels(&layout, "species", "variable of the model", model->variable_names,
               model->variable_count);
    if (model->observable_count > 0) {
        add_labels(&layout, "observable", "observed definition", model->observable_names,
                   model->observable_count);
    }
    for (int entry = 0; entry < stored_variable_count; entry++) {
        if (contents_include(sweep, &stored_variables[entry])) {
            add_variable(&layout, &stored_variables[entry]);
        }
    }
    close_layout(&layout);
    errno = layout.cause;
    return !layout.failed;
}

double layout_size(const Sweep *sweep) {
    double coordinates = (double)sweep->sample_size * (sweep->sampled_count + 1);
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        coordinates += (double)sweep->axes[axis].count;
    }
    double size = coordinates * sizeof(double) + (double)strlen(sweep->resolved) + STRUCTURE_BYTES;
    for (int entry = 0; entry < stored_variable_count; entry++) {
        const StoredVariable *variable = &stored_variables[entry];
        uint64_t count =
            variable->extent == EACH_POINT ? points_of(sweep).count : sweep->instance_count;
        size_t each = contents_width(sweep, variable) * stored_type_size(variable->type);
        size += contents_include(sweep, variable) ? (double)count * (double)each : 0;
    }
    return size;
}
