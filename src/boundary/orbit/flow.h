/* All that continuation needs of a model, and its only way to the engine. A "point" holds ln|N| for
 * each population, which is -INFINITY if it is absent, and the plain value of any other variable.
 * A flow belongs to one thread, and no call depends on an earlier one other than `flow_set`. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_FLOW_H
#define ECOSWEEP_BOUNDARY_ORBIT_FLOW_H

#include "pool/engine.h"

typedef struct Flow Flow;

/* These can change with the parameters, where one of them is exactly zero. */
typedef struct {
    int size;
    const bool *is_population;
    double period;     /* of the forcing or the timed events; 1 for generations; else 0 */
    bool is_aperiodic; /* t occurs in some other way */
    bool is_map;
    bool has_switches; /* or kinks, conditions or thresholds */
    int law_count;
    const double *laws; /* the coefficients of each conserved sum of the plain variables */
} FlowFacts;

/* A Poincaré section: the plane through the start of a passage. */
typedef struct {
    const double *normal; /* along the flow, with 0 for variables that are not present */
    double reach;         /* the share of the duration by which the return may be early or late */
    double *point;        /* where the path returns to it nearest to the passage's end */
    double duration;      /* until then */
} Return;

/* The same passage at parameters nearby. Its steps are almost the same, so their errors cancel in
 * the difference (Bock's internal numerical differentiation). */
typedef struct {
    const double *parameters;
    double time;
    double duration;
    double *difference; /* its end less the passage's own */
} Neighbour;

/* A stretch of one path. The caller gives the arrays, and leaves NULL those that it does not need.
 */
typedef struct {
    double time; /* at the start */
    double duration;
    double *point;  /* from the start to the end */
    double *matrix; /* the end's derivative by the start, by rows, for variables that are present */
    double *growth; /* with `matrix`: the integral of each absent population's invasion rate */
    double *minimum; /* with `matrix`: of each coordinate of the point, on the way */
    double *maximum;
    Return *section;
    const Neighbour *neighbour; /* with `matrix` */
} Passage;

Flow *flow_create(const Engine *engine);
void flow_destroy(Flow *flow);

/* Chooses the instance. `sizes` has each variable's typical value, or 0 if it is never there. The
 * facts are those from `time` on, and are valid until the next call. */
const FlowFacts *flow_set(Flow *flow, const double *parameters, const double *initial,
                          const double *sizes, double time);

/* The rate of an absent population is its invasion rate. `jacobian` may be NULL. */
void flow_rates(Flow *flow, double time, const double *point, double *rates, double *jacobian);

/* False if the path fails, or takes too many steps. */
bool flow_advance(Flow *flow, const Passage *passage);

#endif
