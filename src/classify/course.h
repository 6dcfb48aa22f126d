/* What the evidence asks of the stepper. Besides following the path, it may send the lane on a
 * detour: a trial run from another point, after which the path goes on from where it was left. */
#ifndef ECOSWEEP_CLASSIFY_COURSE_H
#define ECOSWEEP_CLASSIFY_COURSE_H

#include "base/arena.h"
#include "classify/burst.h"

typedef enum {
    DETOUR_NONE,
    DETOUR_LEAP,
    DETOUR_NUDGE,
    DETOUR_SHOT,
} Detour;

typedef struct {
    double time;
    double step;
    double *point; /* then a tangent */
    int *debts;    /* how often each variable has been lifted; see pool/lift.h */
    bool has_tangent;
} Place;

typedef struct {
    Place place; /* where the lane is to start */
    bool moved;  /* so the lane must be loaded again */
    double tolerance;
    double tightening; /* the part of that which is due to evidence too close to call */
    double ceiling;    /* on the step, so that it cannot damp a weak instability */
    Detour detour;
    double detour_time; /* at which each of its runs starts */
    double detour_step;
    double detour_steps_left;
    Place left_at;
} Course;

void course_allocate(Course *course, int count, Arena *arena);
void course_begin(Instance *instance);

/* Sets `place` to a row of the burst. */
void course_mark(Instance *instance, const Burst *burst, int row);

/* Leaves the path at the end of the burst, for `point` at the time of the last crossing. On a
 * detour already, it starts again from there. The tangent, if any, is zero. */
void course_detour(Instance *instance, const Burst *burst, Detour detour, const double *point,
                   double steps);

/* Ends a detour and goes back to the path. */
void course_resume(Instance *instance);

/* Sets the tolerance for an oscillation of this relative amplitude. */
void course_set_tolerance(Instance *instance, double amplitude);

/* Asks for a tolerance this many times tighter. False if it is as tight as it goes. */
bool course_tighten(Instance *instance, double factor);

#endif
