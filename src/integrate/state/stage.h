/* The kinds of lane, and which of them suits an instance. */
#ifndef ECOSWEEP_INTEGRATE_STATE_STAGE_H
#define ECOSWEEP_INTEGRATE_STATE_STAGE_H

#include "integrate/state/integrator.h"

typedef enum {
    STAGE_STATE,
    STAGE_TANGENT,
    STAGE_POINT,
    STAGE_FIXED_STATE,
    STAGE_FIXED_POINT,
    STAGE_UNRECORDED, /* fixed steps toward an end time, at the stepper's full speed */
    STAGE_DECIMATED,  /* the same, with a row for every few steps */
    STAGE_STIFF,
    STAGE_SERIES,      /* HPM steps, each of which fills several rows */
    STAGE_LONG_SERIES, /* with one row each, once no evidence is read from them */
    STAGE_FIXED_SERIES,
    STAGE_COUNT,
    /* Where an instance goes after a segment, if not to one of those. */
    STAGE_STAY,
    STAGE_DONE,
} Stage;

/* Whether the HPM series is among its steppers. */
bool stage_may_use_series(const Integrator *integrator);

/* For the integrator's position. */
Stage stage_choose(const Integrator *integrator);

/* The one whose lane holds this segment, if that has a row for each step. */
Stage stage_of(const Integrator *integrator, const Segment *segment);

/* How much of a record the next fixed steps need, if a lane can hold the state. */
Stage stage_of_fixed_steps(const Integrator *integrator);

/* The blocks of unrecorded steps that lie before the part of the path that is watched. */
int64_t stage_unrecorded_blocks(const Integrator *integrator);

#endif
