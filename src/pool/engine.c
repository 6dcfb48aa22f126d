#include "pool/engine.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>

/* Few instances have several parameters at zero, so beyond four kernels those are not compiled. */
static bool is_worth_compiling(const Variants *variants, int variant) {
    return variants->count <= 4 || __builtin_popcount(variant) <= 1;
}

static void warn(Engine *engine, const Error *problem, const char *consequence) {
    if (!engine->warning) {
        engine->warning = text_format("%s, so %s", problem->message, consequence);
    }
}

static void prepare_other_levels(Engine *engine, const Cache *cache, const Kernel *kernel) {
    for (const Level *level = levels; !level_is_evaluator(level); level++) {
        Error problem = {0};
        Libraries libraries = {0};
        if (!compiler_provide(cache, kernel->routines, level, true, &libraries, &problem)) {
            warn(engine, &problem, "not every kind of processor has its kernel in the cache");
        }
        compiler_release(&libraries);
    }
}

static bool load_kernels(Engine *engine, const Level *level, bool every_level, Error *error) {
    Cache cache = {0};
    bool opened = cache_open(&cache, error);
    for (int variant = 0; opened && variant < engine->variants.count; variant++) {
        Kernel *kernel = engine->variants.kernels[variant];
        Error problem = {0};
        if (!is_worth_compiling(&engine->variants, variant)) {
            continue;
        }
        if (!kernel_load(kernel, &cache, level, &problem)) {
            warn(engine, &problem,
                 "the plain evaluator runs, many times slower. Run `ecosweep check` where there is "
                 "a compiler, to leave the kernel in the cache");
        } else if (every_level) {
            prepare_other_levels(engine, &cache, kernel);
        }
    }
    if (cache.temporary && !engine->warning) {
        engine->warning = text_format("the kernel cache cannot be made, so every run compiles "
                                      "afresh; set ECOSWEEP_CACHE to a folder of your own");
    }
    cache_close(&cache);
    return opened;
}

Engine *engine_create(const Sweep *sweep, bool every_level, Error *error) {
    const Level *level = level_choose(error);
    if (!level) {
        return NULL;
    }
    Engine *engine = memory_allocate(1, sizeof *engine);
    engine->sweep = sweep;
    variants_create(&engine->variants, sweep);
    if (!level_is_evaluator(level) && !sweep->model->arrays &&
        !load_kernels(engine, level, every_level, error)) {
        engine_destroy(engine);
        return NULL;
    }
    return engine;
}

void engine_destroy(Engine *engine) {
    if (engine) {
        variants_destroy(&engine->variants);
        free(engine->warning);
        free(engine);
    }
}

const char *engine_warning(const Engine *engine) {
    return engine->warning;
}

const char *engine_vector_level(const Engine *engine) {
    return engine->variants.kernels[0]->level->name;
}

int engine_vector_width(const Engine *engine) {
    return engine->variants.kernels[0]->level->width;
}
