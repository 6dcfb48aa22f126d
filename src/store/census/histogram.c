#include "store/census/histogram.h"

#include "attractor/points.h"

enum {
    BLOCK = 4096
};

static void add(Histogram *histogram, uint64_t value) {
    histogram->points[value < HISTOGRAM_BINS ? value : HISTOGRAM_BINS - 1]++;
    histogram->greatest = value > histogram->greatest ? value : histogram->greatest;
    histogram->several += value > 1;
}

bool histogram_take(Reader *reader, const char *variable, Pass pass, Histogram *histogram,
                    Error *error) {
    *histogram = (Histogram){.is_known = reader_has(reader, variable) &&
                                         reader_pending_points(reader, pass) == 0};
    uint64_t total = histogram->is_known ? points_of(reader_sweep(reader)).count : 0;
    bool is_short = stored_variable_named(variable)->type == STORED_SHORT;
    for (uint64_t first = 0; first < total; first += BLOCK) {
        union {
            uint16_t shorts[BLOCK];
            uint64_t integers[BLOCK];
        } block;
        size_t count = total - first < BLOCK ? total - first : BLOCK;
        if (!reader_read(reader, variable, first, count, &block, error)) {
            return false;
        }
        for (size_t item = 0; item < count; item++) {
            add(histogram, is_short ? block.shorts[item] : block.integers[item]);
        }
    }
    return true;
}
