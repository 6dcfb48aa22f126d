/* Limits on counts of instances. */
#ifndef ECOSWEEP_DRIVER_BOUNDS_H
#define ECOSWEEP_DRIVER_BOUNDS_H

#include <stdint.h>

static inline uint64_t bounds_least(uint64_t first, uint64_t second) {
    return first < second ? first : second;
}

/* `highest` wins if the two limits cross. */
static inline uint64_t bounds_clamp(uint64_t value, uint64_t lowest, uint64_t highest) {
    return bounds_least(value > lowest ? value : lowest, highest);
}

#endif
