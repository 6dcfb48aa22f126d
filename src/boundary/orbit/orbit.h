/* One equilibrium or cycle on a branch: Newton's method, and its margin of stability. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_ORBIT_H
#define ECOSWEEP_BOUNDARY_ORBIT_ORBIT_H

#include "boundary/orbit/residual.h"
#include "numeric/linear_algebra.h"

typedef struct {
    /* Negative if the orbit is stable: the greatest real part of an eigenvalue, the greatest
     * modulus of a Floquet multiplier less one, or the greatest invasion rate. */
    double value;
    double noise;       /* a value below this size has no sign */
    bool is_invasion;   /* a lost population gives the value */
    bool is_switch;     /* the orbit has met a switch, and the value is only its sign */
    Eigenvalue leading; /* the eigenvalue or multiplier that gives it otherwise */
} Margin;

typedef struct {
    double *position;
    double *tangent; /* to the branch; of unit length in the scales */
    double *minimum; /* of each coordinate of the point */
    double *maximum;
    double *velocity; /* a cycle's direction at the point, by unknown */
    double period;    /* NaN for an equilibrium */
    Margin margin;
} Orbit;

/* It lives as long as the equation. */
Orbit *orbit_create(Equation *equation);
void orbit_copy(const Equation *equation, Orbit *orbit, const Orbit *source);

double orbit_place(const Equation *equation, const Orbit *orbit);
bool orbit_is_unstable(const Orbit *orbit);

/* True where no steps are taken, so that results are good to rounding. */
bool orbit_is_algebraic(const Equation *equation);

/* The inner product of two changes of position, in the scales. */
double orbit_dot(const Equation *equation, const double *first, const double *second);

/* What is known of the branch nearby. A lap is dear, so Newton's method stops as soon as its update
 * is small against this length, and too small to change the margin's sign. Zeros ask for its best.
 */
typedef struct {
    double length;
    double margin_change; /* over that length */
} Neighbourhood;

/* Newton's method from the orbit's position, with updates at right angles to `direction`; for NULL
 * the place stays fixed. The new tangent leans toward `direction`, or toward higher places. */
bool orbit_correct(Equation *equation, Orbit *orbit, const double *direction, Neighbourhood near);

/* Finds the margin at the position as it is. */
bool orbit_assess(Equation *equation, Orbit *orbit);

/* Corrects it at a fixed place, for a position that comes from a result and may be rough.
 * `attracts` says that the orbit is known to be stable. */
bool orbit_settle(Equation *equation, Orbit *orbit, bool attracts);

/* How far the orbit is from closing after half of its period; infinite if it cannot. */
double orbit_half_lap_gap(Equation *equation, const Orbit *orbit);

/* The greatest range of a variable over the orbit, as a share of its size. */
double orbit_amplitude(const Equation *equation, const Orbit *orbit);

/* The orbit as a result would show it, with the outcome and survivors of `like`. */
LongRun *orbit_long_run(const Equation *equation, const Orbit *orbit, const LongRun *like);

#endif
