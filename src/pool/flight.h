/* An instance on its way through a pool: its evidence, and how it is being stepped. */
#ifndef ECOSWEEP_POOL_FLIGHT_H
#define ECOSWEEP_POOL_FLIGHT_H

#include "classify/instance.h"

/* Where a flight goes next. Those before STAGE_COUNT are blocks of lanes. */
typedef enum {
    STAGE_STATE,
    STAGE_TANGENT,
    STAGE_POINT,
    STAGE_FIXED_STATE,
    STAGE_FIXED_POINT,
    STAGE_CRUISE, /* fixed steps toward an end time, with nothing recorded */
    STAGE_STRIDE, /* the same, with a coarse record */
    STAGE_STIFF,
    STAGE_COUNT,
    STAGE_STAY, /* in its lane, as it is */
    STAGE_DONE,
} Stage;

/* With a fixed step, what became of a path that the step could not follow. */
typedef struct {
    bool under_way; /* it is being run again with step control, to see whether it is unbounded */
    bool overflowed;
    SolverSettings solver;
    Result result; /* of the fixed steps; only its `state` array is its own */
} Inquest;

typedef struct Flight {
    Instance instance;
    struct Flight *next;
    uint64_t index;
    void *ticket;
    double *initial;
    /* The variables at the course's place, if it is on the path: ln and exp would round them. */
    double *state;
    bool has_state;
    double *floor;          /* of each variable's error scale */
    double *rounding_floor; /* the least that it may be */
    double first_step;
    double series_ceiling; /* on the step, after the HPM series has rejected one */
    double latest_gap;
    int64_t planned; /* steps to the end time, if they are fixed; else 0 */
    int64_t spent;   /* steps, of the budget */
    int64_t bursts;
    int64_t next_check;
    int64_t checks;
    double checked_at; /* in time */
    int stiff_votes;   /* checks in a row that found the other stepper better */
    int stiff_failures;
    int stalled_bursts;
    int leg_blocks; /* of a cruise */
    int blocks_left;
    bool stiff;
    bool decided;   /* but it has yet to reach the end time */
    bool unwatched; /* it only has to reach the end time */
    bool derailed;  /* a fixed step has taken a population through zero */
    bool watch_begun;
    bool stumbled; /* unrecorded steps went wrong, so now each is recorded */
    Inquest inquest;
} Flight;

Flight *flight_create(Workspace *workspace, const SolverSettings *solver, Arena *arena);

/* A variable at the course's place. */
double flight_value(const Flight *flight, int variable);

/* The stage that suits the course's place. */
Stage flight_stage(const Flight *flight);

/* Puts the flight into a lane, at the course's place. */
void flight_load(Flight *flight, const Burst *burst);

/* Sets the lane's limits for its next burst. */
void flight_steer(Flight *flight, const Burst *burst);

/* Takes the course's place from a row of the burst, to go on from there in another lane. */
void flight_mark(Flight *flight, const Burst *burst, int row);

/* Whether a population of this value is held well enough without its logarithm. */
static inline bool flight_holds(const Flight *flight, int variable, double value) {
    double size = value * flight->instance.signs[variable];
    if (flight->instance.solver->step > 0) {
        return size > 1e-270 && size < 1e270;
    }
    /* Products of a few of them must not leave the range of doubles. */
    return size > 1e-70 && size < 1e70;
}

#endif
