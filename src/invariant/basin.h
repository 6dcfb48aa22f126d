/* Probes of whether a point is near enough to an equilibrium to lie in its basin. An "offset" is a
 * scaled vector over the active variables. */
#ifndef ECOSWEEP_INVARIANT_BASIN_H
#define ECOSWEEP_INVARIANT_BASIN_H

#include "invariant/equilibrium.h"

/* Returns `offset`. */
double *basin_offset(const Equilibrium *rest, const double *point, double *offset);

/* They must fall all the way down, not only here and at zero: an Allee effect has a rise between.
 */
bool basin_lost_keep_falling(const Equilibrium *rest, const double *point);

/* The offset by which the lost populations will yet push the active variables, if that push fades
 * at this rate. Returns its length. */
double basin_push(const Equilibrium *rest, const double *point, double rate, double *push);

/* Whether, all round the equilibrium at this offset, the rates are within `allowance`·|offset| of
 * their linear part, and with `lost_too` the lost populations' within half of theirs. The offset is
 * overwritten. */
bool basin_is_linear(const Equilibrium *rest, double *offset, double allowance, bool lost_too);

#endif
