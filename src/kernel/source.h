/* The generated part of a kernel. A kernel is a few libraries, which compile side by side. */
#ifndef ECOSWEEP_KERNEL_SOURCE_H
#define ECOSWEEP_KERNEL_SOURCE_H

#include "kernel/level.h"
#include "kernel/routines.h"

/* The steppers come first, named for what a lane holds. */
typedef enum {
    UNIT_STATE_STEPPER,   /* the variables themselves: fastest */
    UNIT_SERIES_STEPPER,  /* the same, by steps of the HPM series */
    UNIT_TANGENT_STEPPER, /* those, and a tangent vector of the point */
    UNIT_POINT_STEPPER,   /* the point, with ln|N| for populations, and its tangent: any depth */
    UNIT_STIFF_STEPPER,   /* the same, by Rosenbrock steps */
    UNIT_SCALAR, /* `routine<number>` for each routine that is short enough to be worth it */
    UNIT_COUNT,
} Unit;

typedef struct {
    char *model; /* the text of model.h, which the caller frees; NULL if it is not to be compiled */
    const char *main; /* the file to compile */
    const char *optimisation;
} KernelSource;

KernelSource source_generate(const Routines *routines, Unit unit, const Level *level);

Routine source_rates(Unit unit);

/* Whether only the steppers call it, so that the scalar unit leaves it out. */
bool source_is_only_in_lanes(Routine routine);

/* How many of the constants a lane of that stepper holds. */
int source_constant_count(const Routines *routines, Unit unit);

/* The tangent stepper saves time but is never needed: the point stepper can do its work. */
bool source_has_tangent_stepper(const Routines *routines);

/* Whether that stepper adds the defect to its error estimate. */
bool source_checks_defect(const Routines *routines, Unit unit);

#endif
