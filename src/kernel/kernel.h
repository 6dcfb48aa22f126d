/* A model ready to run: its routines and steppers, compiled where they can be. Whatever is not
 * compiled runs through the plain evaluator. Threads may share a loaded kernel. */
#ifndef ECOSWEEP_KERNEL_KERNEL_H
#define ECOSWEEP_KERNEL_KERNEL_H

#include "kernel/compiler.h"
#include "kernel/stepper/lanes.h"
#include "sweep/grid/instances.h"

typedef void (*CompiledRoutine)(const double *constants, double time, const double *state,
                                double *results);

typedef struct {
    Routines *routines;
    const Level *level;
    const Stepper *steppers[UNIT_SCALAR];
    Stepper across_species; /* the explicit ones, in the array form */
    CompiledRoutine compiled[ROUTINE_COUNT];
    void *libraries[UNIT_COUNT];
} Kernel;

/* With the plain evaluator only. It has the steppers that these settings need. */
Kernel *kernel_create(const System *system, const SolverSettings *solver);
void kernel_destroy(Kernel *kernel);

/* Loads the level's libraries, compiling them if need be; failing that, those of a narrower level
 * that are in the cache. On false the kernel is as it was, and `error` says why. */
bool kernel_load(Kernel *kernel, const Cache *cache, const Level *level, Error *error);

/* `room` is the caller's, for `routines->largest_program` numbers. */
static inline void kernel_call(const Kernel *kernel, Routine routine, const double *constants,
                               double time, const double *state, double *room, double *results) {
    if (kernel->compiled[routine]) {
        kernel->compiled[routine](constants, time, state, results);
    } else {
        program_evaluate(kernel->routines->programs[routine], constants, time, state, room,
                         results);
    }
}

#endif
