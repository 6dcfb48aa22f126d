/* Runs a flow's path for a while, with its derivatives and its return to a section. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_PASSAGE_H
#define ECOSWEEP_BOUNDARY_ORBIT_PASSAGE_H

#include "boundary/orbit/flow.h"

/* What a passage meets of switches and events. */
typedef struct {
    int64_t count;  /* of instants at which the state, and not the time, set one off */
    double calmest; /* the middle of the longest stretch that has none and does not slide */
} Encounters;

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
    Encounters *encounters;
    const Neighbour *neighbour; /* with `matrix` */
} Passage;

/* False if the path fails, or takes too many steps. */
bool passage_run(Flow *flow, const Passage *passage);

#endif
