#include "driver/boundaries/points.h"

#include "attractor/catalogue.h"
#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BATCH_VALUES = 1 << 16, /* of each stored variable */
    LONGEST_SKIP = 32,      /* instances that are read in passing, to save a call */
};

typedef struct {
    const char *name;
    size_t offset; /* in Result */
    size_t size;   /* of one value */
    bool for_each_species;
    bool is_needed;
} Field;

#define FIELD(name, type, for_each_species, is_needed)                                             \
    { #name, offsetof(Result, name), sizeof(type), for_each_species, is_needed }

static const Field fields[] = {
    FIELD(outcome, uint8_t, false, true),      FIELD(survives, uint8_t, true, true),
    FIELD(state, double, true, true),          FIELD(minimum, double, true, true),
    FIELD(maximum, double, true, true),        FIELD(mean, double, true, true),
    FIELD(mean_error, double, true, false),    FIELD(growth_rate, double, true, false),
    FIELD(period, double, false, true),        FIELD(eigenvalue_real, double, false, true),
    FIELD(decision_time, double, false, true),
};

enum {
    FIELD_COUNT = sizeof fields / sizeof *fields
};

bool points_check_file(const Reader *reader, const char *path, Error *error) {
    Text missing = {0};
    for (const Field *field = fields; field < fields + FIELD_COUNT; field++) {
        if (field->is_needed && !reader_has(reader, field->name)) {
            text_append(&missing, "%s%s", missing.length ? ", " : "", field->name);
        }
    }
    bool ok = missing.length == 0 ||
              error_set(error, STATUS_BAD_INPUT,
                        "%s: boundaries are followed from stored values that `output.variables` "
                        "left out; run the sweep again without that list, or add: %s",
                        path, missing.bytes);
    free(missing.bytes);
    return ok;
}

size_t points_batch_size(const Grid *grid) {
    return 1 + BATCH_VALUES / (grid->start_count * (size_t)grid->sweep->model->variable_count);
}

/* An instance, and its place among the results that are wanted. */
typedef struct {
    uint64_t index;
    size_t place;
} Wish;

static int compare_wishes(const void *left, const void *right) {
    uint64_t first = ((const Wish *)left)->index;
    uint64_t second = ((const Wish *)right)->index;
    return (first > second) - (first < second);
}

typedef struct {
    Reader *reader;
    size_t size; /* the number of variables */
    Wish *wishes;
    size_t count;
    Result *results;
    Arena arena;
} Batch;

/* The end of the wishes that one call reads, from `first` on. */
static size_t find_run_end(const Batch *batch, size_t first) {
    const Wish *wishes = batch->wishes;
    size_t end = first + 1;
    while (end < batch->count && wishes[end].index - wishes[end - 1].index <= LONGEST_SKIP &&
           wishes[end].index - wishes[first].index < batch->count) {
        end++;
    }
    return end;
}

static bool read_field(Batch *batch, const Field *field, Error *error) {
    size_t bytes = field->size * (field->for_each_species ? batch->size : 1);
    char *buffer = memory_allocate(batch->count, bytes);
    char *arrays =
        field->for_each_species ? arena_allocate(&batch->arena, batch->count, bytes) : NULL;
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < batch->count; first = end) {
        end = find_run_end(batch, first);
        uint64_t base = batch->wishes[first].index;
        ok = reader_read(batch->reader, field->name, base, batch->wishes[end - 1].index - base + 1,
                         buffer, error);
        for (const Wish *wish = batch->wishes + first; wish < batch->wishes + end; wish++) {
            char *target = (char *)&batch->results[wish->place] + field->offset;
            if (arrays) {
                char *array = arrays + wish->place * bytes;
                memcpy(target, (void *)&array, sizeof array);
                target = array;
            }
            memcpy(target, buffer + (wish->index - base) * bytes, bytes);
        }
    }
    free(buffer);
    return ok;
}

/* Numbers each start's attractor from 0, as the map's own pass does; -1 if it has none. */
static int number_starts(const Grid *grid, const Result *results, int *reached) {
    Signature *signature = memory_allocate(1, signature_size(grid->sweep->model->variable_count));
    Catalogue catalogue = {0};
    for (uint64_t start = 0; start < grid->start_count; start++) {
        if (signature_read(signature, &results[start], grid->sweep)) {
            catalogue_add(&catalogue, signature);
        }
    }
    catalogue_finish(&catalogue);
    for (uint64_t start = 0; start < grid->start_count; start++) {
        bool is_answer = signature_read(signature, &results[start], grid->sweep);
        reached[start] = is_answer ? catalogue_number(&catalogue, signature) - 1 : -1;
    }
    int count = catalogue.count;
    catalogue_release(&catalogue);
    free(signature);
    return count;
}

/* The first start that reaches an attractor stands for it. */
static void gather_point(const Grid *grid, const Result *results, Point *point) {
    point->reached = memory_allocate(grid->start_count, sizeof(int));
    point->count = number_starts(grid, results, point->reached);
    point->runs = (LongRun **)memory_allocate((size_t)point->count + 1, sizeof(LongRun *));
    for (uint64_t start = 0; start < grid->start_count; start++) {
        int reached = point->reached[start];
        if (reached >= 0 && !point->runs[reached]) {
            point->runs[reached] = long_run_create(grid->sweep, &results[start]);
        }
    }
}

bool points_read(Reader *reader, const char *path, const Grid *grid, const uint64_t *offsets,
                 size_t count, Point *points, Error *error) {
    size_t starts = grid->start_count;
    Batch batch = {reader, (size_t)grid->sweep->model->variable_count, .count = count * starts};
    batch.wishes = arena_allocate(&batch.arena, batch.count, sizeof(Wish));
    batch.results = arena_allocate(&batch.arena, batch.count, sizeof(Result));
    for (size_t place = 0; place < batch.count; place++) {
        batch.wishes[place] = (Wish){offsets[place / starts] + grid->starts[place % starts], place};
    }
    qsort(batch.wishes, batch.count, sizeof(Wish), compare_wishes);
    bool ok = true;
    for (const Field *field = fields; ok && field < fields + FIELD_COUNT; field++) {
        ok = !reader_has(reader, field->name) || read_field(&batch, field, error);
    }
    for (size_t place = 0; ok && place < batch.count; place++) {
        ok = batch.results[place].outcome != OUTCOME_PENDING ||
             error_set(error, STATUS_BAD_INPUT,
                       "%s: the sweep is not finished; wait for its run, or finish it with "
                       "`ecosweep run SWEEP -o %s --resume`",
                       path, path);
    }
    for (size_t point = 0; ok && point < count; point++) {
        gather_point(grid, batch.results + point * starts, &points[point]);
    }
    arena_release(&batch.arena);
    return ok;
}
