/* Forecasts who survives in a large community, long before its rare species have settled.
 *
 * The per-capita rates are taken as linear in the abundances, g = c + B·y, which for Lotka–Volterra
 * is exact. An equilibrium that none can invade then solves the linear complementarity problem
 * y ≥ 0, g ≤ 0, y·g = 0. Variables that are no populations only have to be at rest. */
#ifndef ECOSWEEP_INVARIANT_SURVIVORS_H
#define ECOSWEEP_INVARIANT_SURVIVORS_H

#include "dynamics/dynamics.h"

/* Its arrays have an entry for each variable that is present, in order. Abundances are sizes over
 * their peaks, and so are the rates of variables that are no populations. */
typedef struct {
    const Dynamics *dynamics;
    int count;
    int *variables;
    double *slopes; /* B, by rows */
    double *abundances;
    double *rates;
    double *final_abundances;
    double *final_rates;
    bool *survives;
} Survivors;

size_t survivors_room(const Dynamics *dynamics);
Survivors survivors_within(void *room, const Dynamics *dynamics);

/* By block principal pivoting, from those that are not falling at this point. False if that does
 * not end. */
bool survivors_forecast(Survivors *survivors, double time, const double *point);

/* Whether the species marked `is_slow`, with all other survivors held at rest, compete so weakly
 * that they have one end whatever their start: −(S + Sᵀ) is positive definite for their effective
 * slopes S, scaled to a unit diagonal (Goh 1977; Takeuchi and Adachi 1980). */
bool survivors_have_one_end(const Survivors *survivors, const bool *is_slow);

#endif
