/* Amounts as people read them. Each comes back by value, so `amount_bytes(size).text` can be
 * passed straight to a printing function. */
#ifndef ECOSWEEP_BASE_AMOUNT_H
#define ECOSWEEP_BASE_AMOUNT_H

#include <stdint.h>

typedef struct {
    char text[48];
} Amount;

Amount amount_count(uint64_t count);    /* 1,048,576 */
Amount amount_bytes(double bytes);      /* 173 MB */
Amount amount_duration(double seconds); /* 4.2 µs, 12 s, 3.5 min, 40 h */

static inline const char *amount_plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
