/* Newton's method for the equilibrium that a point is near, with the falling populations at zero.
 */
#ifndef ECOSWEEP_INVARIANT_EQUILIBRIUM_H
#define ECOSWEEP_INVARIANT_EQUILIBRIUM_H

#include "dynamics/reduction.h"
#include "invariant/spectrum.h"

/* "Active" variables are those neither absent, nor lost, nor fixed by a conservation law. */
typedef struct {
    const Dynamics *dynamics;
    double time; /* the age of the path, which sets the scale of "slow" */
    double *point;
    bool *lost;   /* populations that are zero there */
    bool *zeroed; /* other variables that are exactly zero there */
    int *active;
    int active_count;
    double *scale;  /* of each variable */
    double *rates;  /* of every variable, then the whole Jacobian */
    double *matrix; /* the scaled Jacobian of the active variables */
    double matrix_size;
    Eigenvalue *eigenvalues; /* of that matrix */
    Spectrum spectrum;
    Reduction reduction;
    bool found;
    bool multiple; /* Newton's method crept there, as it does to a multiple root */
    bool on_kink;
    bool singular; /* the rates there depend on the direction of approach */
} Equilibrium;

/* Declares an Equilibrium whose arrays last until the end of the block. */
#define SCRATCH_EQUILIBRIUM(name, dynamics)                                                        \
    SCRATCH_OF(char, name##_room, equilibrium_room(dynamics));                                     \
    Equilibrium name = equilibrium_within(name##_room, dynamics)

size_t equilibrium_room(const Dynamics *dynamics);
Equilibrium equilibrium_within(void *room, const Dynamics *dynamics);

/* `decline`, if not NULL, is each variable's recent growth rate: those below zero are taken to be
 * lost. Otherwise the first Newton step says which are. */
bool equilibrium_find(Equilibrium *equilibrium, double time, const double *from,
                      const double *decline);

/* Replaces a vector over the active variables by (shift − matrix)⁻¹ times it. */
static inline bool equilibrium_resolve(const Equilibrium *equilibrium, double shift,
                                       double *vector) {
    return linear_algebra_solve_shifted(equilibrium->matrix, equilibrium->active_count, shift,
                                        vector);
}

/* An entry of a Jacobian at some point, with the dependent variables following the column's. */
double equilibrium_slope(const Equilibrium *equilibrium, const double *jacobian,
                         const double *point, int row, int column);

/* The rates at a point, once its dependent variables are set. NaN if they cannot be. */
void equilibrium_probe(const Equilibrium *equilibrium, double *point, double *rates);

/* The greatest scaled offset of an active variable from the equilibrium. */
double equilibrium_distance(const Equilibrium *equilibrium, const double *point);

/* Whether the active variables' rates are within this share of their terms at some time. */
bool equilibrium_holds_at(const Equilibrium *equilibrium, double time, double share);

#endif
