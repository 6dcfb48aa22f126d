#ifndef ECOSWEEP_TESTS_FUZZ_H
#define ECOSWEEP_TESTS_FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborting makes libFuzzer keep the input. */
static inline void fuzz_refute(const char *fault) {
    if (fault) {
        fprintf(stderr, "%s\n", fault);
        abort();
    }
}

#endif
