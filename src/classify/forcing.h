/* How one instance's equations depend on t. */
#ifndef ECOSWEEP_CLASSIFY_FORCING_H
#define ECOSWEEP_CLASSIFY_FORCING_H

#include "classify/burst.h"

typedef enum {
    FORCING_NONE,
    FORCING_PERIODIC,
    FORCING_QUASIPERIODIC,
    FORCING_APERIODIC, /* so far: it may yet settle into one of the others */
} ForcingKind;

typedef struct {
    ForcingKind kind;
    double period;          /* the least, or for several frequencies the longest of theirs */
    double shortest_period; /* infinite with no periodic term */
} Forcing;

/* Sets the instance's forcing, as it is from this time on. */
void forcing_assess(Instance *instance, double time, const double *point);

/* Whether t enters the rate of any variable that is present and not `ignored` (which may be NULL),
 * once the ignored ones are zero. */
bool forcing_is_felt(const Instance *instance, double time, const double *point,
                     const bool *ignored);

/* The longest step that cannot pass over a feature of the forcing. */
double forcing_step_ceiling(const Forcing *forcing, double time, double first_step);

#endif
