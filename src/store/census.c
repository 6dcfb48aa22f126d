#include "store/census.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    BLOCK_BYTES = 1 << 20
};

static const Worst checks[CENSUS_CHECK_COUNT] = {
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
} Pass;

static int region_at_quantile(Pass *pass, double quantile) {
    regions_sort(pass->census->regions, pass->met, pass->met_count);
    double left = quantile * (double)pass->draws;
    int place = 0;
    for (; place < pass->met_count - 1; place++) {
        left -= (double)pass->hits[pass->met[place]];
        if (left < 0) {
            break;
        }
    }
    return pass->met[place];
}

static int commonest_region(Pass *pass) {
    regions_sort(pass->census->regions, pass->met, pass->met_count);
    int best = pass->met[0];
    for (int place = 1; place < pass->met_count; place++) {
        int region = pass->met[place];
        if (best == OUTCOME_PENDING || pass->hits[region] > pass->hits[best]) {
            best = region;
        }
    }
    return best;
}

/* Adds the standard errors of the counts at this point. */
static void add_errors(Pass *pass) {
    Census *census = pass->census;
    double finished = (double)(pass->draws - pass->hits[OUTCOME_PENDING]);
    double outcome_hits[OUTCOME_COUNT] = {0};
    for (int place = 0; place < pass->met_count; place++) {
        int region = pass->met[place];
        double hits = region == OUTCOME_PENDING ? 0 : (double)pass->hits[region];
        census->region_errors[region] += sqrt(hits * (1 - hits / finished));
        outcome_hits[census->regions->list[region].outcome] += hits;
    }
    for (int outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        double hits = outcome_hits[outcome];
        census->outcome_errors[outcome] += sqrt(hits * (1 - hits / finished));
    }
}

static void finish_point(Pass *pass) {
    Census *census = pass->census;
    if (pass->met_count > 1) {
        add_errors(pass);
    }
    int answers = 0;
    for (int place = 0; place < pass->met_count; place++) {
        int region = pass->met[place];
        answers += regions_is_answer(census->regions->list[region].outcome);
        census->region_counts[region] += pass->hits[region];
    }
    census->mixed_points += answers > 1;
    for (; *pass->next_probe && (*pass->next_probe)->point == pass->point; pass->next_probe++) {
        Probe *probe = *pass->next_probe;
        probe->region = isnan(probe->quantile) ? commonest_region(pass)
                                               : region_at_quantile(pass, probe->quantile);
        probe->is_mixed = answers > 1;
    }
    for (int place = 0; place < pass->met_count; place++) {
        pass->hits[pass->met[place]] = 0;
    }
    pass->met_count = 0;
    pass->draws = 0;
    pass->point++;
}

static bool read_block(Pass *pass, const char *variable, void *values, Error *error) {
    return reader_read(pass->reader, variable, pass->first, pass->count, values, error);
}

static bool count_regions(Pass *pass, Error *error) {
    Regions *regions = pass->census->regions;
    bool has_survivors = reader_has(pass->reader, "survives");
    if (!read_block(pass, "outcome", pass->outcomes, error) ||
        (has_survivors && !read_block(pass, "survives", pass->bytes, error))) {
        return false;
    }
    for (size_t item = 0; item < pass->count; item++) {
        const uint8_t *survives = pass->bytes + item * (size_t)regions->species_count;
        int region = regions_find(regions, pass->outcomes[item], has_survivors ? survives : NULL);
        if (pass->hits[region]++ == 0) {
            pass->met[pass->met_count++] = region;
        }
        if (++pass->draws >= pass->census->sweep->sample_size) {
            finish_point(pass);
        }
    }
    return true;
}

/* Adds to `counts[value]` for each finished instance whose value is from 1 to `highest`. */
static bool count_codes(Pass *pass, const char *variable, int highest, uint64_t *counts,
                        Error *error) {
    if (!reader_has(pass->reader, variable)) {
        return true;
    }
    if (!read_block(pass, variable, pass->bytes, error)) {
        return false;
    }
    for (size_t item = 0; item < pass->count; item++) {
        int value = pass->bytes[item];
        if (value > 0 && value <= highest && pass->outcomes[item] != OUTCOME_PENDING) {
            counts[value]++;
        }
    }
    return true;
}

static bool find_worst(Pass *pass, Worst *worst, Error *error) {
    if (!reader_has(pass->reader, worst->variable)) {
        return true;
    }
    if (!read_block(pass, worst->variable, pass->numbers, error)) {
        return false;
    }
    double sign = worst->small_is_worse ? -1 : 1;
    double record = isnan(worst->value) ? -INFINITY : sign * worst->value;
    for (size_t item = 0; item < pass->count; item++) {
        if (sign * pass->numbers[item] > record && pass->outcomes[item] != OUTCOME_PENDING) {
            worst->value = pass->numbers[item];
            worst->index = pass->first + item;
            record = sign * worst->value;
        }
    }
    return true;
}

static bool count_block(Pass *pass, Error *error) {
    Census *census = pass->census;
    uint64_t stiff[2] = {0};
    bool ok = count_regions(pass, error) &&
              count_codes(pass, "reason", REASON_COUNT - 1, census->reason_counts, error) &&
              count_codes(pass, "stiff", 1, stiff, error);
    census->stiff += stiff[1];
    for (int check = 0; ok && check < CENSUS_CHECK_COUNT; check++) {
        ok = find_worst(pass, &census->worst[check], error);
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
    Pass *pass = memory_allocate(1, sizeof *pass);
    pass->reader = reader;
    pass->census = census;
    pass->next_probe = probes;
    pass->outcomes = memory_allocate(block, 1);
    pass->bytes = memory_allocate(block, species);
    pass->numbers = memory_allocate(block, sizeof(double));
    bool ok = true;
    for (; ok && pass->first < total; pass->first += pass->count) {
        pass->count = total - pass->first < block ? total - pass->first : block;
        ok = count_block(pass, error);
    }
    free(pass->outcomes);
    free(pass->bytes);
    free(pass->numbers);
    free(pass);
    return ok;
}

Census *census_take(Reader *reader, Probe *probes, int probe_count, Error *error) {
    const Sweep *sweep = reader_sweep(reader);
    Census *census = memory_allocate(1, sizeof *census);
    census->sweep = sweep;
    census->regions = regions_create(sweep->model->variable_count);
    census->point_count = sweep->instance_count / (sweep->sample_size ? sweep->sample_size : 1);
    for (int check = 0; check < CENSUS_CHECK_COUNT; check++) {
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
