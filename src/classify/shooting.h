/* Evidence of a cycle in any number of variables, or under forcing. Where returns nearly repeat,
 * Newton's method finds the closed orbit, with the tangent equations for its multipliers. It is
 * the outcome only if it attracts and the path is near enough to be caught. */
#ifndef ECOSWEEP_CLASSIFY_SHOOTING_H
#define ECOSWEEP_CLASSIFY_SHOOTING_H

#include "base/arena.h"
#include "classify/section.h"

/* Each iteration runs the orbit once for each free variable, with the tangent along that one. */
typedef struct {
    int next_lap; /* the earliest for another attempt */
    int next_loose_lap;
    bool doubts_faint; /* every other attempt takes a faint, still population for lost */
    int lag;           /* crossings in the orbit being tried */
    int repeating_lag; /* the one at which the returns repeat: a multiple of it */
    int *free;         /* the variables that Newton's method moves */
    int free_count;
    double *origin; /* the path's return, with fading populations sunk */
    double *start;
    double *decline; /* of those populations, else 0 */
    double *matrix;  /* the weighted derivative of the return map */
    double lap_steps;
    double tightening; /* the path's own */
    Lap orbit;
    int iteration;
    int column;
    int crossings;
    int closes_after;    /* the fewest crossings after which the orbit is back at its start */
    double nearest_miss; /* of the start, by a shorter orbit; it must stand clear of the error */
    int laps_run;
    double first_radius; /* the largest multiplier, at the path's return */
    double first_step;
    double last_step;
} Shooting;

void shooting_allocate(Shooting *shooting, int count, Arena *arena);
void shooting_begin(Shooting *shooting);

/* After a whole lap: starts a detour if the returns nearly repeat. */
void shooting_consider(Instance *instance, const Burst *burst);

/* At each crossing on that detour. True if it gave a verdict. */
bool shooting_cross(Instance *instance, const Burst *burst);

/* Tries a longer orbit if there is one to try, or goes back to the path. */
void shooting_give_up(Instance *instance, const Burst *burst);

#endif
