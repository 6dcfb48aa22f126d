/* Keller's pseudo-arclength continuation, which follows a branch through its folds. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_CONTINUATION_H
#define ECOSWEEP_BOUNDARY_ORBIT_CONTINUATION_H

#include "boundary/orbit/orbit.h"

typedef struct {
    Equation *equation;
    Orbit *last; /* before the latest step */
    Orbit *now;
    Orbit *trial;
    double step;
    bool was_cut;  /* the latest step was shortened, because the margin neared zero */
    double lowest; /* no step is aimed at a place outside these two */
    double highest;
    double angle;        /* by which the tangent should turn in a step */
    double half_lap_gap; /* of `now`, or NaN until it is needed */
    double last_half_lap_gap;
    double advance; /* the most that the place may change in a step */
} Continuation;

/* A zero between two orbits of a branch. */
typedef struct {
    double place;
    double width;
    Orbit *before;
    Orbit *after;
    bool is_closed; /* else the step had landed on another branch, and there may be no zero */
    bool is_tight;  /* Newton's method did not fail on the way to the tolerance */
    bool turns;     /* the branch turns back there */
    bool jumps;     /* the margin does not pass through zero, but leaps over it */
} Crossing;

/* The caller then puts an orbit into `now`, with its tangent pointing the way to go. */
Continuation continuation_create(Equation *equation);

/* Points the tangent toward higher or lower places, by the sign of `direction`. */
void continuation_aim(Continuation *continuation, double direction);

/* Scales the place so that it changes as fast as the orbit does now. A fold then has one shape,
 * whatever the spacing of the grid. */
void continuation_balance(Continuation *continuation);

/* False if no step succeeds, however short. */
bool continuation_step(Continuation *continuation);

/* Puts into `trial` the orbit at a place between `last` and `now`. */
bool continuation_visit(Continuation *continuation, double place);

/* Goes back to `last`, to try a shorter step. */
void continuation_retract(Continuation *continuation);

bool continuation_has_turned(const Continuation *continuation);

/* Where the margin changes sign between `last` and `now`; or if it does not, where the branch
 * turns. */
Crossing continuation_locate(Continuation *continuation);

#endif
