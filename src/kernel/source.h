/* The generated part of a kernel. A kernel is three libraries, which compile side by side. */
#ifndef ECOSWEEP_KERNEL_SOURCE_H
#define ECOSWEEP_KERNEL_SOURCE_H

#include "kernel/level.h"
#include "kernel/routines.h"

/* The steppers come first, in the order of `Coordinates`. */
typedef enum {
    UNIT_STATE_STEPPER,
    UNIT_TANGENT_STEPPER,
    UNIT_SCALAR, /* `routine<number>` for each routine that is short enough to be worth it */
    UNIT_COUNT,
} Unit;

typedef struct {
    char *model; /* the text of model.h, which the caller frees; NULL if too large to compile */
    const char *main; /* the file to compile */
    const char *optimisation;
} Source;

Source source_generate(const Routines *routines, Unit unit, const Level *level);

/* Whether that stepper adds the defect to its error estimate. */
bool source_checks_defect(const Routines *routines, Unit unit);

#endif
