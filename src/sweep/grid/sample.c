#include "sweep/grid/sample.h"

#include <endian.h>
#include <gsl/gsl_qrng.h>
#include <math.h>
#include <xxhash.h>

enum {
    SHARE_BITS = 52,
    FEISTEL_ROUNDS = 6,
    /* Each use of random bits has a stream of its own; the Feistel rounds come first. */
    STREAM_ROTATION = FEISTEL_ROUNDS,
    STREAM_DRAW,
    STREAM_SHIFT,
};

const char *const sample_methods[] = {"sobol", "latin", "random", NULL};

/* A hash of a counter, in place of a generator with a state. */
static uint64_t hashed_bits(const Sample *sample, int dimension, int stream, uint64_t counter) {
    const uint64_t words[] = {htole64(sample->seed), htole64((uint64_t)dimension << 40U |
                                                             (uint64_t)stream << 32U | counter)};
    return XXH64(words, sizeof words, 0);
}

static double share_of(uint64_t bits) {
    return ((double)(bits >> (64 - SHARE_BITS)) + 0.5) * 0x1p-52;
}

/* GSL gives its points only in turn. Point n is the XOR of one direction number for each bit of the
 * Gray code of n, so points 2^k - 1 and 2^k differ by number k, and one pass finds them all. */
void sample_prepare(Sample *sample, int dimensions) {
    if (sample->method != SAMPLE_SOBOL) {
        return;
    }
    int count = dimensions < SOBOL_DIMENSIONS ? dimensions : SOBOL_DIMENSIONS;
    gsl_qrng *generator = gsl_qrng_alloc(gsl_qrng_sobol, (unsigned)count);
    double points[2][SOBOL_DIMENSIONS] = {0}; /* GSL leaves out point 0, the origin */
    uint64_t reached = 0;
    for (int bit = 0; bit < SOBOL_BITS && UINT64_C(1) << bit < sample->size; bit++) {
        while (reached < UINT64_C(1) << bit) {
            gsl_qrng_get(generator, points[++reached % 2]);
        }
        for (int dimension = 0; dimension < count; dimension++) {
            sample->directions[dimension][bit] = (uint32_t)ldexp(points[0][dimension], SOBOL_BITS) ^
                                                 (uint32_t)ldexp(points[1][dimension], SOBOL_BITS);
        }
    }
    gsl_qrng_free(generator);
}

/* The seed picks a digital shift, which keeps the points as even as they were. */
static double sobol_share(const Sample *sample, int dimension, uint64_t draw) {
    uint64_t point = 0;
    for (uint64_t gray = draw ^ draw >> 1U; gray; gray &= gray - 1) {
        point ^= sample->directions[dimension][__builtin_ctzll(gray)];
    }
    return share_of(point << (64 - SOBOL_BITS) ^ hashed_bits(sample, dimension, STREAM_SHIFT, 0));
}

/* A random permutation that needs no table: a Feistel network permutes a power of two, and is
 * applied again until its result is in range. */
static uint64_t shuffled(const Sample *sample, int dimension, uint64_t draw) {
    int bits = 64 - __builtin_clzll((sample->size - 1) | 3U);
    uint64_t low = (UINT64_C(1) << bits / 2) - 1;
    uint64_t high = ((UINT64_C(1) << bits) - 1) ^ low;
    do {
        for (int round = 0; round < FEISTEL_ROUNDS; round++) {
            uint64_t kept = round % 2 ? low : high;
            draw ^= hashed_bits(sample, dimension, round, draw & kept) & (low ^ high ^ kept);
        }
    } while (draw >= sample->size);
    return (draw + hashed_bits(sample, dimension, STREAM_ROTATION, 0) % sample->size) %
           sample->size;
}

double sample_share(const Sample *sample, int dimension, uint64_t draw) {
    if (sample->method == SAMPLE_SOBOL && dimension < SOBOL_DIMENSIONS) {
        return sobol_share(sample, dimension, draw);
    }
    double uniform = share_of(hashed_bits(sample, dimension, STREAM_DRAW, draw));
    if (sample->method == SAMPLE_RANDOM) {
        return uniform;
    }
    double share = ((double)shuffled(sample, dimension, draw) + uniform) / (double)sample->size;
    return fmin(share, 1 - 0x1p-53);
}
