/* The verdict that names an equilibrium. */
#ifndef ECOSWEEP_CLASSIFY_EQUILIBRIUM_REST_H
#define ECOSWEEP_CLASSIFY_EQUILIBRIUM_REST_H

#include "classify/verdict.h"
#include "invariant/equilibrium.h"

/* Returns true. */
bool rest_accept(Verdict *verdict, const Equilibrium *rest, Eigenvalue leading);

/* For a forced model whose survivors hardly move: true, with the verdict, if they rest at a point
 * that the forcing leaves alone. `growth_rates` are the measured means, below zero for those that
 * vanish. */
bool rest_under_forcing(Verdict *verdict, double time, const double *point,
                        const double *growth_rates, double leading_rate);

#endif
