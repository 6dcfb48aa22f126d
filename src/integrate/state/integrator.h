/* One instance as it is being stepped. Only the files of integrate/ write it. */
#ifndef ECOSWEEP_INTEGRATE_STATE_INTEGRATOR_H
#define ECOSWEEP_INTEGRATE_STATE_INTEGRATOR_H

#include "dynamics/request.h"
#include "dynamics/segment.h"
#include "integrate/state/jump_state.h"

#include <math.h>

typedef struct {
    double time;
    double step;
    double *point; /* then a tangent */
    bool has_tangent;
} Position;

typedef enum {
    MODE_EXPLICIT,
    MODE_LOGARITHMIC, /* explicit, and the next lane must hold ln N */
    MODE_IMPLICIT,
} Mode;

/* Whether the path's segments go to a classifier. */
typedef enum {
    WATCH_NOT_YET,
    WATCH_ON,
    WATCH_PAUSED, /* until `watch_from` */
    WATCH_OVER,   /* it only has to reach the end time */
} Watch;

/* The worst that fixed steps have done. */
typedef enum {
    FIXED_SOUND,
    FIXED_DOUBTFUL, /* unrecorded steps went wrong, so now each is recorded */
    FIXED_SIGN_VIOLATION,
    FIXED_OVERFLOW,
} FixedStepFault;

/* What is known of a faint variable that is no population. */
typedef enum {
    FADING_UNKNOWN,
    FADING_AFTER_SOURCE, /* it only follows what feeds it */
    FADING_FOR_GOOD,
    FADING_MAY_RETURN,
} Fading;

typedef struct {
    int64_t segments;
    int64_t next;
    int64_t count;
    double last_time;
    bool due;
} CheckSchedule;

typedef struct {
    double ceiling; /* on the step, after the HPM series has rejected one */
    double latest_gap;
    double residual;
    bool has_failed; /* as a stepper, as it does at a root of zero; RK4 then goes on */
} SeriesRecord;

typedef struct {
    double residual;
    double horizon;
} RecursiveRecord;

typedef struct {
    int votes; /* checks in a row that found the other stepper better */
    int failures;
} StiffnessVotes;

typedef struct {
    int64_t planned; /* steps to the end time; 0 unless they are fixed */
    int leg_blocks;
    int blocks_left;
    FixedStepFault fault;
} FixedSteps;

typedef struct Integrator {
    Dynamics dynamics;
    Stepping stepping;
    Position position; /* where the next lane is to start */
    Position left;     /* where the path was, during a trial */
    int *left_exponents;
    /* The variables at the position, if it is on the path: ln and exp would round them. */
    double *state;
    bool has_state;
    const double *tangent_scale; /* by which the path's tangent is renormalised, or NULL */
    Mode mode;
    Watch watch;
    double watch_from;
    double stop;       /* a time that the path is not to pass */
    double time_scale; /* of the start */
    double first_step;
    double step_ceiling;
    double *floor;          /* of each variable's error scale */
    double *rounding_floor; /* the least that it may be */
    Fading *fading;
    int64_t spent;     /* steps, of the budget */
    int slow_segments; /* in a row, that hardly moved t */
    CheckSchedule checks;
    SeriesRecord series;
    RecursiveRecord recursive;
    StiffnessVotes stiffness;
    FixedSteps fixed;
    JumpState jumps;
    struct Integrator *next; /* in a queue */
} Integrator;

void integrator_allocate(Integrator *integrator, const Kernel *kernel, Arena *arena);

static inline bool integrator_has_fixed_step(const Integrator *integrator) {
    return integrator->stepping.solver->step > 0 && !integrator->dynamics.routines->is_map;
}

/* A variable at the position, as it is held. */
double integrator_value(const Integrator *integrator, int variable);

/* Whether a population of this value is held well enough without its logarithm. */
bool integrator_holds(const Integrator *integrator, int variable, double value);

/* Takes the position from a row of the segment, to go on from there in another lane. For the last
 * row that is the place after any jump. */
void integrator_mark(Integrator *integrator, const Segment *segment, int row);

/* Puts it at another point, with a tangent or NULL. */
void integrator_place(Integrator *integrator, double time, const double *point,
                      const double *tangent);

/* Leaves the position on the path: at the end of the segment, or where a trial left it. */
void integrator_return_to_path(Integrator *integrator, const Segment *segment);

/* Goes on from the position with no tangent, and with the forcing as it is from there on. */
void integrator_restart(Integrator *integrator);

/* From now on the path only has to reach the end time. */
void integrator_end_watch(Integrator *integrator);

/* Pauses or resumes it, from the end of the segment. */
void integrator_change_watch(Integrator *integrator, const Segment *segment, Watch watch);

/* Makes a population absent from the position on. */
void integrator_remove(Integrator *integrator, int variable, double growth_rate);

void integrator_serve(Integrator *integrator, const Request *request, const Segment *segment);

#endif
