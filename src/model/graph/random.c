#include "model/graph/random.h"

#include <math.h>
#include <string.h>

#if __has_include(<Random123/philox.h>)
#include <Random123/philox.h>

uint64_t random_bits(uint64_t key, uint64_t first, uint64_t second) {
    philox2x64_ctr_t counter = {{first, second}};
    return philox2x64(counter, (philox2x64_key_t){{key}}).v[0];
}
#else
/* The same rounds, for conda and other systems that have no package of Random123. */
uint64_t random_bits(uint64_t key, uint64_t first, uint64_t second) {
    __extension__ typedef unsigned __int128 Wide;
    for (int round = 0; round < 10; round++, key += 0x9E3779B97F4A7C15U) {
        Wide product = (Wide)first * 0xD2B74407B1CE6E93U;
        first = (uint64_t)(product >> 64U) ^ key ^ second;
        second = (uint64_t)product;
    }
    return first;
}
#endif

__attribute__((flatten)) double random_uniform(double key, double first, double second) {
    const double numbers[] = {key, first, second};
    uint64_t words[3];
    memcpy(words, numbers, sizeof words);
    double share = ((double)(random_bits(words[0], words[1], words[2]) >> 12U) + 0.5) * 0x1p-52;
    return isnan(key + first + second) ? NAN : share;
}
