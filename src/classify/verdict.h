/* What an outcome test concludes. It describes each variable, and then gives the outcome. */
#ifndef ECOSWEEP_CLASSIFY_VERDICT_H
#define ECOSWEEP_CLASSIFY_VERDICT_H

#include "dynamics/dynamics.h"
#include "dynamics/result.h"

typedef struct {
    const Dynamics *dynamics;
    Outcome outcome;
    Reason reason;
    const char *test; /* the name of the one that gave it */
    /* How fast neighbours leave, or below zero approach: the leading eigenvalue's real part,
     * Floquet exponent or Lyapunov exponent. It is 0 for a neutral family, and NaN where there is
     * none. */
    double margin;
    uint8_t *survives;
    double *minimum;
    double *maximum;
    double *mean;
    double *mean_error; /* as in Result */
    double *growth_rate;
    double eigenvalue_real;
    double eigenvalue_imag;
    double period;
    double lyapunov;
    double *orbit_point; /* on the cycle at that time, unless it is NaN */
    double orbit_time;
} Verdict;

void verdict_allocate(Verdict *verdict, const Dynamics *dynamics, Arena *arena);

/* Each variable as absent, or as alive with nothing else known. */
void verdict_clear(Verdict *verdict);

void verdict_lost(Verdict *verdict, int variable, double growth_rate);
void verdict_growing(Verdict *verdict, int variable, double growth_rate);

/* From two coordinates of points, in either order, and the mean value. */
void verdict_bounded(Verdict *verdict, int variable, double first, double second, double mean);

static inline void verdict_still(Verdict *verdict, int variable, double coordinate) {
    verdict_bounded(verdict, variable, coordinate, coordinate, 0);
}

/* Notes that the attractor is one of a neutral family, along which the means change. */
void verdict_in_family(Verdict *verdict);

/* These return true, so that a test can end with them. The first is for variables that tend to
 * their means: an equilibrium, or extinction. */
bool verdict_at_rest(Verdict *verdict);
bool verdict_moving(Verdict *verdict, Outcome outcome);
bool verdict_unknown(Verdict *verdict, Outcome outcome, Reason reason);

static inline bool verdict_is_at_rest(const Verdict *verdict) {
    return verdict->outcome == OUTCOME_EQUILIBRIUM || verdict->outcome == OUTCOME_EXTINCT;
}

#endif
