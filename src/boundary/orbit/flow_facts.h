/* What kind of model a Flow is. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_FLOW_FACTS_H
#define ECOSWEEP_BOUNDARY_ORBIT_FLOW_FACTS_H

#include <stdbool.h>

/* These can change with the parameters, where one of them is exactly zero. */
typedef struct {
    int size;
    const bool *is_population;
    double period;     /* of the forcing or the timed events; 1 for generations; else 0 */
    bool is_aperiodic; /* t occurs in some other way */
    bool is_map;
    bool has_jumps;    /* the rates or the state can jump, at set times or not */
    bool has_switches; /* or kinks, conditions or thresholds */
    int mode_count;
    const bool *stays_lost; /* it has an extinction threshold, so it cannot grow when rare */
    const double *turns;    /* a phase's period; 0 for other variables */
    int law_count;
    const double *laws; /* the coefficients of each conserved sum of the plain variables */
} FlowFacts;

#endif
