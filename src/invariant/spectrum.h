/* Eigenvalues of the Jacobian. */
#ifndef ECOSWEEP_INVARIANT_SPECTRUM_H
#define ECOSWEEP_INVARIANT_SPECTRUM_H

#include "dynamics/dynamics.h"
#include "numeric/linear_algebra.h"

/* What an equilibrium's eigenvalues and its lost populations' growth rates say together. */
typedef struct {
    Eigenvalue leading;   /* with a real part of exactly zero if it is so to within rounding */
    double slowest_decay; /* among those that are not zero; infinite if there are none */
    bool has_centre;
    bool lost_at_threshold;
    bool any_lost;
} Spectrum;

void spectrum_add(Spectrum *spectrum, Eigenvalue eigenvalue);

/* Of the present variables' block of a Jacobian. Returns their number, or 0 if it has none. */
int spectrum_of(const Dynamics *dynamics, const double *jacobian, Eigenvalue *eigenvalues);
/* Likewise, of those among them that are marked. */
int spectrum_of_block(const Dynamics *dynamics, const double *jacobian, const bool *in_block,
                      Eigenvalue *eigenvalues);
int spectrum_at(const Dynamics *dynamics, double time, const double *point,
                Eigenvalue *eigenvalues);

/* As `linear_algebra_eigenvalues`, but where the leading one can be had alone, it fills the list.
 */
bool spectrum_leading(const Dynamics *dynamics, const double *matrix, int size,
                      Eigenvalue *eigenvalues);

/* Whether some sum of the variables seems to be constant. That finds the laws which no
 * stoichiometry shows, as when a game's payoffs are divided by the total of its shares. */
bool spectrum_shows_conserved_sum(const Dynamics *dynamics, double time, const double *point);

#endif
