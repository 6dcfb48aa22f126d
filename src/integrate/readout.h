/* What is read off a path once its outcome is known: the limits of its totals, and the means and
 * ranges of its observables on the attractor. The path runs on for these, and is then of no use. */
#ifndef ECOSWEEP_INTEGRATE_READOUT_H
#define ECOSWEEP_INTEGRATE_READOUT_H

#include "dynamics/result.h"
#include "integrate/state/stage.h"

typedef enum {
    READING_NOTHING,
    READING_TOTALS,
    READING_OBSERVABLES,
} Reading;

typedef struct {
    Reading reading;
    Result *result;
    const double *orbit_point;
    double orbit_time;
    double window; /* a length of time */
    int windows;
    double *totals; /* at the start of the window */
    double *gains;  /* in the one before */
    double *integrals;
} Readout;

/* Also gives the result its arrays for the observables. */
void readout_allocate(Readout *readout, const Dynamics *dynamics, Result *result, Arena *arena);

/* For a finished result. `orbit_point` lies on its cycle at `orbit_time`, unless that is NaN. These
 * say where the integrator goes next. */
Stage readout_begin(Readout *readout, Integrator *integrator, const double *orbit_point,
                    double orbit_time);
Stage readout_review(Readout *readout, Integrator *integrator, Segment *segment);

#endif
