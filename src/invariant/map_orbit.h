/* A run of a map's generations from a point, with the product of their Jacobians, and Newton's
 * method for a periodic point: a root of Fᵖ(x) − x. */
#ifndef ECOSWEEP_INVARIANT_MAP_ORBIT_H
#define ECOSWEEP_INVARIANT_MAP_ORBIT_H

#include "dynamics/dynamics.h"
#include "numeric/linear_algebra.h"

/* "Active" variables are those neither absent nor lost. Offsets are in `dynamics_scale`. */
typedef struct {
    const Dynamics *dynamics;
    double time; /* of the start */
    int lag;
    double *start;
    bool *lost; /* populations, which the caller puts far down in `start` */
    int *active;
    int active_count;
    /* Of the last run: */
    double *end;
    double *low; /* these three are of values */
    double *high;
    double *sum;
    double *monodromy; /* over the active variables, divided by exp(log_scale) */
    double log_scale;
    double miss;        /* the greatest offset of the end from the start */
    int shorter_period; /* the least divisor of the lag after which it was back, or the lag */
    double work;        /* generations, in all runs */
} MapOrbit;

void map_orbit_allocate(MapOrbit *orbit, int count, Arena *arena);

/* Call after a change of `lost`. */
void map_orbit_list_active(MapOrbit *orbit);

/* False if a generation has no value. */
bool map_orbit_run(MapOrbit *orbit);

/* The multiplier of greatest modulus in the block of the variables that are `chosen`, or of all the
 * active ones for NULL, divided by exp(log_scale). Returns ln of its true modulus, or NaN. */
double map_orbit_multiplier(const MapOrbit *orbit, const bool *chosen, Eigenvalue *leading);

/* Newton's step for each active variable, after a run. Returns its length. */
double map_orbit_step(const MapOrbit *orbit, double *step);

/* Goes on from a run until the orbit closes. False if the steps are long or do not shrink. */
bool map_orbit_close(MapOrbit *orbit);

/* The greatest offset of a point from the start. */
double map_orbit_offset(const MapOrbit *orbit, const double *point);

#endif
