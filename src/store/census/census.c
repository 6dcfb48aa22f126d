#include "store/census/census.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    BLOCK_BYTES = 1 << 20
};

static const Worst checks[CHECK_COUNT] = {
    {"hpm_gap", false, NAN, 0},
    {"hpm_residual", false, NAN, 0},
    {"recursive_residual", false, NAN, 0},
    {"recursive_horizon", true, NAN, 0},
};

typedef struct {
    Reader *reader;
    Census *census;
    Probe **next_probe; /* in a list by point that ends with NULL */
    /* The block in hand. */
    uint64_t first;
    size_t count;
    uint8_t *outcomes;
    uint8_t *bytes;
    double *numbers;
    /* The point in hand: the regions that its draws have met, and how often. */
    uint64_t point;
    uint64_t draws;
    int met[REGION_LIMIT];
    int met_count;
    uint64_t hits[REGION_LIMIT];
} Tally;

static int region_at_quantile(Tally *tally, double quantile) {
    regions_sort(tally->census->regions, tally->met, tally->met_count);
    double left = quantile * (double)tally->draws;
    int place = 0;
    for (; place < tally->met_count - 1; place++) {
        left -= (double)tally->hits[tally->met[place]];
        if (left < 0) {
            break;
        }
    }
    return tally->met[place];
}

static int commonest_region(Tally *tally) {
    regions_sort(tally->census->regions, tally->met, tally->met_count);
    int best = tally->met[0];
    for (int place = 1; place < tally->met_count; place++) {
        int region = tally->met[place];
        if (best == OUTCOME_PENDING || tally->hits[region] > tally->hits[best]) {
            best = region;
        }
    }
    return best;
}

/* Adds the standard errors of the counts at this point. */
static void add_errors(Tally *tally) {
    Census *census = tally->census;
    double finished = (double)(tally->draws - tally->hits[OUTCOME_PENDING]);
    double outcome_hits[OUTCOME_COUNT] = {0};
    for (int place = 0; place < tally->met_count; place++) {
        int region = tally->met[place];
        double hits = region == OUTCOME_PENDING ? 0 : (double)tally->hits[region];
        census->region_errors[region] += sqrt(hits * (1 - hits / finished));
        outcome_hits[census->regions->list[region].outcome] += hits;
    }
    for (int outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        double hits = outcome_hits[outcome];
        census->outcome_errors[outcome] += sqrt(hits * (1 - hits / finished));
    }
}

static void finish_point(Tally *tally) {
    Census *census = tally->census;
    if (tally->met_count > 1) {
        add_errors(tally);
    }
    int answers = 0;
    for (int place = 0; place < tally->met_count; place++) {
        int region = tally->met[place];
        answers += regions_is_answer(census->regions->list[region].outcome);
        census->region_counts[region] += tally->hits[region];
    }
    census->mixed_points += answers > 1;
    for (; *tally->next_probe && (*tally->next_probe)->point == tally->point; tally->next_probe++) {
        Probe *probe = *tally->next_probe;
        probe->region = isnan(probe->quantile) ? commonest_region(tally)
                                               : region_at_quantile(tally, probe->quantile);
        probe->is_mixed = answers > 1;
    }
    for (int place = 0; place < tally->met_count; place++) {
        tally->hits[tally->met[place]] = 0;
    }
    tally->met_count = 0;
    tally->draws = 0;
    tally->point++;
}

static bool read_block(Tally *tally, const char *variable, void *values, Error *error) {
    return reader_read(tally->reader, variable, tally->first, tally->count, values, error);
}

static bool count_regions(Tally *tally, Error *error) {
    Regions *regions = tally->census->regions;
    bool has_survivors = reader_has(tally->reader, "survives");
    if (!read_block(tally, "outcome", tally->outcomes, error) ||
        (has_survivors && !read_block(tally, "survives", tally->bytes, error))) {
        return false;
    }
    for (size_t item = 0; item < tally->count; item++) {
        const uint8_t *survives = tally->bytes + item * (size_t)regions->species_count;
        int region = regions_find(regions, tally->outcomes[item], has_survivors ? survives : NULL);
        if (tally->hits[region]++ == 0) {
            tally->met[tally->met_count++] = region;
        }
        if (++tally->draws >= tally->census->sweep->sample_size) {
            finish_point(tally);
        }
    }
    return true;
}

/* Adds to `counts[value]` for each finished instance whose value is from 1 to `highest`. */
static bool count_codes(Tally *tally, const char *variable, int highest, uint64_t *counts,
                        Error *error) {
    if (!reader_has(tally->reader, variable)) {
        return true;
    }
    if (!read_block(tally, variable, tally->bytes, error)) {
        return false;
    }
    for (size_t item = 0; item < tally->count; item++) {
        int value = tally->bytes[item];
        if (value > 0 && value <= highest && tally->outcomes[item] != OUTCOME_PENDING) {
            counts[value]++;
        }
    }
    return true;
}

static bool find_worst(Tally *tally, Worst *worst, Error *error) {
    if (!reader_has(tally->reader, worst->variable)) {
        return true;
    }
    if (!read_block(tally, worst->variable, tally->numbers, error)) {
        return false;
    }
    double sign = worst->small_is_worse ? -1 : 1;
    double record = isnan(worst->value) ? -INFINITY : sign * worst->value;
    for (size_t item = 0; item < tally->count; item++) {
        if (sign * tally->numbers[item] > record && tally->outcomes[item] != OUTCOME_PENDING) {
            worst->value = tally->numbers[item];
            worst->index = tally->first + item;
            record = sign * worst->value;
        }
    }
    return true;
}

static bool count_block(Tally *tally, Error *error) {
    Census *census = tally->census;
    uint64_t stiff[2] = {0};
    bool ok = count_regions(tally, error) &&
              count_codes(tally, "reason", REASON_COUNT - 1, census->reason_counts, error) &&
              count_codes(tally, "stiff", 1, stiff, error);
    census->stiff += stiff[1];
    for (int check = 0; ok && check < CHECK_COUNT; check++) {
        ok = find_worst(tally, &census->worst[check], error);
    }
    return ok;
}

static void add_up(Census *census) {
    census->finished = census->sweep->instance_count - census->region_counts[OUTCOME_PENDING];
    for (int region = 0; region < census->regions->count; region++) {
        uint64_t count = census->region_counts[region];
        census->outcome_counts[census->regions->list[region].outcome] += count;
        if (count > 0 && region != OUTCOME_PENDING) {
            census->region_errors[region] /= (double)census->finished;
            census->order[census->order_count++] = region;
        }
    }
    for (int outcome = 0; outcome < OUTCOME_COUNT && census->finished > 0; outcome++) {
        census->outcome_errors[outcome] /= (double)census->finished;
    }
    regions_sort(census->regions, census->order, census->order_count);
}

static int compare_probes(const void *left, const void *right) {
    uint64_t first = (*(Probe *const *)left)->point;
    uint64_t second = (*(Probe *const *)right)->point;
    return (first > second) - (first < second);
}

static Probe **sort_probes(Probe *probes, int count) {
    Probe **sorted = memory_allocate((size_t)count + 1, sizeof(Probe *));
    for (int probe = 0; probe < count; probe++) {
        sorted[probe] = &probes[probe];
    }
    qsort(sorted, (size_t)count, sizeof(Probe *), compare_probes);
    return sorted;
}

static bool count_file(Reader *reader, Census *census, Probe **probes, Error *error) {
    size_t species = (size_t)census->regions->species_count;
    size_t block = BLOCK_BYTES / (species + sizeof(double));
    uint64_t total = census->sweep->instance_count;
    Tally *tally = memory_allocate(1, sizeof *tally);
    tally->reader = reader;
    tally->census = census;
    tally->next_probe = probes;
    tally->outcomes = memory_allocate(block, 1);
    tally->bytes = memory_allocate(block, species);
    tally->numbers = memory_allocate(block, sizeof(double));
    bool ok = true;
    for (; ok && tally->first < total; tally->first += tally->count) {
        tally->count = total - tally->first < block ? total - tally->first : block;
        ok = count_block(tally, error);
    }
    free(tally->outcomes);
    free(tally->bytes);
    free(tally->numbers);
    free(tally);
    return ok;
}

Census *census_take(Reader *reader, Probe *probes, int probe_count, Error *error) {
    const Sweep *sweep = reader_sweep(reader);
    Census *census = memory_allocate(1, sizeof *census);
    census->sweep = sweep;
    census->regions = regions_create(sweep->model->variable_count);
    census->point_count = sweep->instance_count / (sweep->sample_size ? sweep->sample_size : 1);
    for (int check = 0; check < CHECK_COUNT; check++) {
        census->worst[check] = checks[check];
    }
    Probe **sorted = sort_probes(probes, probe_count);
    bool ok = count_file(reader, census, sorted, error);
    free(sorted);
    if (!ok) {
        census_destroy(census);
        return NULL;
    }
    add_up(census);
    return census;
}

void census_destroy(Census *census) {
    if (census) {
        regions_destroy(census->regions);
    }
    free(census);
}
