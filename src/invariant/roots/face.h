/* Finds one equilibrium from a guess. The populations that are not zero in the guess make its face
 * of the state space. On a face the conditions are that each of those has no growth per capita, and
 * that each other variable has no rate; for a Lotka–Volterra model they are linear. */
#ifndef ECOSWEEP_INVARIANT_ROOTS_FACE_H
#define ECOSWEEP_INVARIANT_ROOTS_FACE_H

#include "invariant/roots/problem.h"

typedef struct {
    double *state;
    double *blur;  /* how far rounding may have moved each variable */
    int dimension; /* of the set of equilibria through it on its face: 0 if it is isolated */
    bool regular;  /* the conditions have full rank there */
} Root;

typedef struct Face Face;

/* The problem is borrowed. */
Face *face_create(const Problem *problem);
void face_destroy(Face *face);

bool face_is_linear(const Face *face);

/* Newton's method from `guess`. With `keep_signs` it works on the logarithms of the variables. The
 * root may lie on a smaller face, and lasts until the next call. NULL if none was reached. In a
 * forced model a root is at rest at every time. */
const Root *face_find_root(Face *face, const double *guess, bool keep_signs);

/* Whether the last call began where the conditions have full rank. */
bool face_began_regular(const Face *face);

/* The Jacobian of the model's rates at an equilibrium, and the magnitude of each entry's terms.
 * False if some entry has no value. */
bool face_jacobian(Face *face, double time, const double *state, double *jacobian,
                   double *magnitudes);

/* Whether the equations hold a switch, `abs`, `min` or `max` of the variables. */
bool face_has_corners(const Face *face);

#endif
