#include "store/census/profile.h"

#include "base/memory.h"
#include "store/regions.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_AXIS_POINTS = 1024,
    BLOCK = 4096,
};

typedef struct {
    size_t count;
    uint8_t outcomes[BLOCK];
    int64_t richness[BLOCK];
} Instances;

bool profile_is_possible(const Reader *reader) {
    return reader_has(reader, "richness") ||
           (reader_sweep(reader)->model->has_indices && reader_has(reader, "survives"));
}

static bool count_survivors(Reader *reader, uint64_t first, Instances *instances, Error *error) {
    const Sweep *sweep = reader_sweep(reader);
    size_t species = (size_t)sweep->model->variable_count;
    uint8_t *survives = memory_allocate(instances->count, species);
    bool ok = reader_read(reader, "survives", first, instances->count, survives, error);
    for (size_t item = 0; item < instances->count; item++) {
        const uint8_t *own = survives + item * species;
        instances->richness[item] = 0;
        for (int place = 0; place < sweep->richness_count; place++) {
            instances->richness[item] += own[sweep->richness_variables[place]] != 0;
        }
    }
    free(survives);
    return ok;
}

static bool read_instances(Reader *reader, uint64_t first, uint64_t end, Instances *instances,
                           Error *error) {
    size_t count = instances->count = end - first < BLOCK ? end - first : BLOCK;
    return reader_read(reader, "outcome", first, count, instances->outcomes, error) &&
           (reader_has(reader, "richness")
                ? reader_read(reader, "richness", first, count, instances->richness, error)
                : count_survivors(reader, first, instances, error));
}

static void add(Subtotal *subtotal, const Instances *instances, size_t item) {
    Outcome outcome = instances->outcomes[item];
    double richness = regions_is_answer(outcome) ? (double)instances->richness[item] : 0;
    subtotal->outcome_counts[outcome]++;
    subtotal->finished += outcome != OUTCOME_PENDING;
    subtotal->decided += regions_is_answer(outcome);
    subtotal->richness_sum += richness;
    subtotal->richness_squares += richness * richness;
}

static void add_to_profile(Profile *profile, const Sweep *sweep, uint64_t index,
                           const Instances *instances, size_t item) {
    add(&profile->whole, instances, item);
    add(&profile->by_outcome[instances->outcomes[item]], instances, item);
    index /= sweep->sample_size > 0 ? sweep->sample_size : 1;
    for (int axis = sweep->axis_count - 1; axis >= 0; axis--) {
        AxisProfile *along = &profile->axes[axis];
        uint64_t point = index % sweep->axes[axis].count;
        index /= sweep->axes[axis].count;
        if (point % along->stride == 0) {
            add(&along->at[point / along->stride], instances, item);
        }
    }
}

Profile *profile_take(Reader *reader, Error *error) {
    const Sweep *sweep = reader_sweep(reader);
    Profile *profile =
        memory_allocate(1, sizeof *profile + (size_t)sweep->axis_count * sizeof(AxisProfile));
    for (; profile->axis_count < sweep->axis_count; profile->axis_count++) {
        AxisProfile *along = &profile->axes[profile->axis_count];
        uint64_t points = sweep->axes[profile->axis_count].count;
        along->stride = (points + MOST_AXIS_POINTS - 1) / MOST_AXIS_POINTS;
        along->count = (int)((points + along->stride - 1) / along->stride);
        along->at = memory_allocate((size_t)along->count, sizeof(Subtotal));
    }
    Instances instances;
    for (uint64_t first = 0; first < sweep->instance_count; first += BLOCK) {
        if (!read_instances(reader, first, sweep->instance_count, &instances, error)) {
            profile_destroy(profile);
            return NULL;
        }
        for (size_t item = 0; item < instances.count; item++) {
            add_to_profile(profile, sweep, first + item, &instances, item);
        }
    }
    return profile;
}

void profile_destroy(Profile *profile) {
    for (int axis = 0; profile && axis < profile->axis_count; axis++) {
        free(profile->axes[axis].at);
    }
    free(profile);
}

bool profile_subtotal(Reader *reader, uint64_t first, uint64_t count, Subtotal *subtotal,
                      Error *error) {
    *subtotal = (Subtotal){0};
    Instances instances;
    for (uint64_t end = first + count; first < end; first += BLOCK) {
        if (!read_instances(reader, first, end, &instances, error)) {
            return false;
        }
        for (size_t item = 0; item < instances.count; item++) {
            add(subtotal, &instances, item);
        }
    }
    return true;
}

double subtotal_mean_richness(const Subtotal *subtotal) {
    return subtotal->decided > 0 ? subtotal->richness_sum / (double)subtotal->decided : NAN;
}

double subtotal_richness_deviation(const Subtotal *subtotal) {
    double spread =
        subtotal->richness_squares - subtotal->richness_sum * subtotal_mean_richness(subtotal);
    return subtotal->decided > 1 ? sqrt(fmax(spread, 0) / (double)(subtotal->decided - 1)) : NAN;
}
