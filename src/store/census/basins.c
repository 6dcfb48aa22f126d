#include "store/census/basins.h"

#include <string.h>

enum {
    BLOCK = 1 << 14
};

bool basins_measure(Reader *reader, uint64_t first, uint64_t count, Basins *basins, Error *error) {
    memset(basins, 0, sizeof *basins);
    for (uint64_t end = first + count; first < end; first += BLOCK) {
        uint16_t numbers[BLOCK];
        size_t size = end - first < BLOCK ? end - first : BLOCK;
        if (!reader_read(reader, "attractor", first, size, numbers, error)) {
            return false;
        }
        for (size_t item = 0; item < size; item++) {
            int number = numbers[item] <= CATALOGUE_LIMIT ? numbers[item] : 0;
            basins->count = number > basins->count ? number : basins->count;
            if (basins->starts[number]++ == 0) {
                basins->example[number] = first + item;
            }
        }
    }
    return true;
}
