/* One system on the engine's path: its values at a stop, the defect of the step that led there, and
 * in words why it cannot go further. */
#ifndef ECOSWEEP_TRACE_TRAJECTORY_H
#define ECOSWEEP_TRACE_TRAJECTORY_H

#include "base/error.h"
#include "integrate/path.h"
#include "trace/stepping/scheme.h"

typedef struct {
    const Model *model; /* this and the parameters are borrowed */
    const double *parameters;
    const double *initial;
    SolverSettings solver;
    const Scheme *scheme; /* or NULL for the kernel's own stepper */
    int terms;
    bool needs_defect;
} TrajectorySettings;

typedef struct Trajectory Trajectory;

/* At t = 0. NULL on error. */
Trajectory *trajectory_create(TrajectorySettings settings, Error *error);
void trajectory_destroy(Trajectory *trajectory);

bool trajectory_advance(Trajectory *trajectory, double time, Error *error);

Path *trajectory_path(const Trajectory *trajectory);

/* A value below the range of doubles is a zero with its sign, and `logarithms` has its ln|value|.
 */
void trajectory_read(const Trajectory *trajectory, double *values, double *logarithms);

/* approximation′ − f(approximation) in the last step, for each variable; zero before the first. */
const double *trajectory_defect(const Trajectory *trajectory);

#endif
