/* Looks in the equations for anything that could yet stop a growing path. */
#ifndef ECOSWEEP_INVARIANT_SATURATION_H
#define ECOSWEEP_INVARIANT_SATURATION_H

#include "dynamics/dynamics.h"

/* The path is at about `state`, and ln|variable i| is moving as `direction[i]`, whose largest entry
 * is 1; `keeps_sign[i]` says that it does not swing through zero. */
typedef struct {
    double time;
    double *state;
    double *direction;
    bool *keeps_sign;
    bool is_exponential; /* the growth so far */
} Ray;

/* Whether along the ray there is a lesser term that gains on a greater one, however small it is
 * now; a function that has yet to level off; or a rate that turns inward. The direction is changed.
 */
bool saturation_lies_ahead(const Dynamics *dynamics, Ray ray);

enum {
    SATURATION_EPOCHS = 3
};

/* The magnitude of each step of ROUTINE_STATE_TERMS, at a few times along a path, the latest first.
 */
typedef struct {
    double times[SATURATION_EPOCHS];
    double *magnitudes[SATURATION_EPOCHS];
} TermHistory;

void saturation_weigh_terms(const Dynamics *dynamics, double time, const double *state,
                            double *rates, double *magnitudes);

/* As above, but by how the terms have really changed, on a path that moves as this power of t. */
bool saturation_has_begun(const Dynamics *dynamics, const TermHistory *terms, double exponent);

#endif
