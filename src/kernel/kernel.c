#include "kernel/kernel.h"

#include "base/memory.h"
#include "base/text.h"
#include "kernel/species_stepper.h"

#include <dlfcn.h>
#include <stdlib.h>

extern const Stepper evaluator_stepper, evaluator_pair_stepper, evaluator_series_stepper,
    evaluator_stiff_stepper;

static void unload(Kernel *kernel) {
    for (int unit = 0; unit < UNIT_COUNT; unit++) {
        if (kernel->libraries[unit]) {
            dlclose(kernel->libraries[unit]);
        }
    }
    const Stepper *usual =
        kernel->routines->steps_by_pair ? &evaluator_pair_stepper : &evaluator_stepper;
    *kernel = (Kernel){
        .routines = kernel->routines,
        .level = &levels[level_count - 1],
        .steppers = {usual, &evaluator_series_stepper, usual, usual, &evaluator_stiff_stepper}};
    if (kernel->routines->has_arrays) {
        kernel->across_species = species_stepper();
        for (int unit = 0; unit < UNIT_SCALAR; unit++) {
            if (kernel->steppers[unit] == &evaluator_stepper) {
                kernel->steppers[unit] = &kernel->across_species;
            }
        }
    }
}

Kernel *kernel_create(const System *system, const SolverSettings *solver) {
    bool may_choose = solver->method == SOLVER_AUTO && solver->step == 0;
    SeriesUse if_auto = may_choose && solver->end_time > 0 ? SERIES_IF_FASTER : SERIES_NEVER;
    Kernel *kernel = memory_allocate(1, sizeof *kernel);
    kernel->routines =
        routines_create(system, solver->method == SOLVER_HPM ? SERIES_ALWAYS : if_auto, may_choose);
    kernel->routines->fixed_steps = solver->step > 0;
    unload(kernel);
    return kernel;
}

void kernel_destroy(Kernel *kernel) {
    if (kernel) {
        unload(kernel);
        routines_destroy(kernel->routines);
        free(kernel);
    }
}

static bool open_unit(Kernel *kernel, Unit unit, const char *entry, Error *error) {
    void *library = kernel->libraries[unit] = dlopen(entry, RTLD_NOW | RTLD_LOCAL);
    if (library && unit == UNIT_SCALAR) {
        for (int routine = 0; routine < ROUTINE_COUNT; routine++) {
            char *name = text_format("routine%d", routine);
            kernel->compiled[routine] = (CompiledRoutine)dlsym(library, name);
            free(name);
        }
        return true;
    }
    const Stepper *stepper = library ? dlsym(library, "compiled_stepper") : NULL;
    if (!stepper) {
        return error_set(error, STATUS_FAILED, "a kernel cannot be loaded (%s)", dlerror());
    }
    kernel->steppers[unit] = stepper;
    return true;
}

static bool load_level(Kernel *kernel, const Cache *cache, const Level *level, bool may_compile,
                       Error *error) {
    Libraries libraries = {0};
    bool loaded = compiler_provide(cache, kernel->routines, level, may_compile, &libraries, error);
    for (int unit = 0; loaded && unit < UNIT_COUNT; unit++) {
        loaded =
            !libraries.entries[unit] || open_unit(kernel, unit, libraries.entries[unit], error);
    }
    compiler_release(&libraries);
    if (loaded) {
        kernel->level = level;
    } else {
        unload(kernel);
    }
    return loaded;
}

bool kernel_load(Kernel *kernel, const Cache *cache, const Level *level, Error *error) {
    for (const Level *tried = level; !level_is_evaluator(tried); tried++) {
        if (load_level(kernel, cache, tried, tried == level, error)) {
            return true;
        }
    }
    return level_is_evaluator(level);
}
