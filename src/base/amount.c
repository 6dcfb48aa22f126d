#include "base/amount.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    const char *name; /* NULL ends a list */
    double size;
} AmountUnit;

Amount amount_count(uint64_t count) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    Amount amount = {0};
    char *end = amount.text;
    for (int digit = 0; digit < length; digit++) {
        if (digit > 0 && (length - digit) % 3 == 0) {
            *end++ = ',';
        }
        *end++ = digits[digit];
    }
    return amount;
}

/* In the largest unit that is not more than `size`, to two or three digits. */
static Amount in_units(double size, const AmountUnit *unit) {
    while (unit[1].name && size >= unit[1].size) {
        unit++;
    }
    double value = size / unit->size;
    Amount amount;
    snprintf(amount.text, sizeof amount.text, "%.*f %s", value > 0 && value < 9.95, value,
             unit->name);
    return amount;
}

Amount amount_bytes(double bytes) {
    static const AmountUnit units[] = {{"bytes", 1}, {"kB", 1e3},  {"MB", 1e6}, {"GB", 1e9},
                                       {"TB", 1e12}, {"PB", 1e15}, {NULL, 0}};
    return in_units(bytes, units);
}

Amount amount_duration(double seconds) {
    static const AmountUnit units[] = {{"µs", 1e-6}, {"ms", 1e-3}, {"s", 1},
                                       {"min", 60},  {"h", 3600},  {NULL, 0}};
    return in_units(seconds, units);
}
