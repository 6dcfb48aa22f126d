/* Preloaded into every peer. A species that dies out ends among the subnormal numbers, on which an
 * x86 processor is many times slower, so the peers are given zero in their place. */
#ifdef __SSE3__
#include <pmmintrin.h>
#endif

__attribute__((constructor)) static void flush_to_zero(void) {
#ifdef __SSE3__
    _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
    _MM_SET_DENORMALS_ZERO_MODE(_MM_DENORMALS_ZERO_ON);
#endif
}
