/* What an integrator keeps about the switches and events of its instance. The modes themselves are
 * inputs of its Dynamics. */
#ifndef ECOSWEEP_INTEGRATE_STATE_JUMP_STATE_H
#define ECOSWEEP_INTEGRATE_STATE_JUMP_STATE_H

#include "dynamics/dynamics.h"
#include "dynamics/jump.h"

/* The crossings of one guard in one direction. */
typedef struct {
    double last_time;
    double gap;
    double longest_gap;
    int shrinking; /* gaps in a row */
} Pile;

typedef struct {
    Jump last;
    double next_time; /* of a timed switch or event, or the end of a period */
    /* For each guard, 1 or −1 for its upper or lower bound, else 0: the one that the segment in
     * hand ends by crossing, and the one that the path is on since the last jump. */
    int8_t *crossed;
    int8_t *edges;
    bool any_crossed;
    bool passed_a_trigger; /* it was last placed beyond a condition or a threshold */
    /* Where the path was left for a trial: its signs, modes and pulls, and its edges. */
    double *left_inputs;
    int8_t *left_edges;
    double left_next_time;
    bool wraps_phases; /* else they run on as written */
    double *wrapped;   /* what has been taken off each variable */
    Pile *piles;
    /* A strict condition, such as t > 1, fires just after its instant. These are the last such
     * time, and the values at that very time, which a trace shows. */
    double open_time;
    double *open_values;
    double quickens_until; /* the next crossing is due by then, if its gap is to be shorter */
    int64_t switchings;    /* instants so far at which a guard that is not timed was crossed */
    int64_t firings;       /* of events on a condition */
} JumpState;

void jump_state_allocate(JumpState *jumps, const Dynamics *dynamics, Arena *arena);

/* Around a trial. */
void jump_state_leave(JumpState *jumps, const Dynamics *dynamics);
void jump_state_return(JumpState *jumps, Dynamics *dynamics);

/* For a trial that becomes the path, whose crossings were not counted. */
void jump_state_adopt(JumpState *jumps, const Dynamics *dynamics);

/* Takes the modes of another point, and fires nothing. Guards that the path was on keep theirs if
 * it `stays_on_edges`, since rounding would decide their sides. */
void jump_state_place(JumpState *jumps, Dynamics *dynamics, double time, const double *point,
                      bool stays_on_edges);

/* Call when the forcing has been assessed, since the ends of its periods are stops. */
void jump_state_schedule(JumpState *jumps, const Dynamics *dynamics, double time);

#endif
