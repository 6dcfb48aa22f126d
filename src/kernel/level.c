#include "kernel/level.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static bool always(void) {
    return true;
}

#ifdef __x86_64__
static bool has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

static bool has_avx512(void) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
}
#endif

const Level levels[] = {
#ifdef __x86_64__
    {"avx512", 8, {"-mavx512f", "-mavx512dq", "-mfma"}, has_avx512},
    {"avx2", 4, {"-mavx2", "-mfma"}, has_avx2},
    {"baseline", 2, {NULL}, always},
#else
    {"baseline", 2, {NULL}, always},
#endif
    {"evaluator", 1, {NULL}, always},
};

const int level_count = sizeof levels / sizeof *levels;

const Level *level_choose(Error *error) {
    const char *wanted = getenv("ECOSWEEP_VECTOR");
    Text names = {0};
    for (int index = 0; index < level_count; index++) {
        const Level *level = &levels[index];
        if (!level->runs_here()) {
            continue;
        }
        if (!wanted || !*wanted || strcmp(wanted, level->name) == 0) {
            free(names.bytes);
            return level;
        }
        text_append(&names, "%s%s", names.length ? ", " : "", level->name);
    }
    error_set(error, STATUS_BAD_INPUT, "ECOSWEEP_VECTOR is '%s', but this processor runs only: %s",
              wanted, names.bytes);
    free(names.bytes);
    return NULL;
}
