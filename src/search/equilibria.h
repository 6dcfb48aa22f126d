/* The equilibria of one problem, found face by face. */
#ifndef ECOSWEEP_SEARCH_EQUILIBRIA_H
#define ECOSWEEP_SEARCH_EQUILIBRIA_H

#include "base/error.h"
#include "invariant/roots/stability.h"

typedef struct {
    Root root;
    LinearStability spectrum;
    bool feasible;
    int species;     /* the populations that are present */
    int count;       /* of variables */
    double distance; /* from the start, in each variable's own scale */
} ListedPoint;

typedef enum {
    SEARCH_COMPLETE,  /* every face was solved as a linear system, and every point is isolated */
    SEARCH_CONTINUUM, /* likewise, but one entry stands for a whole line or surface */
    SEARCH_STARTS,    /* every face was searched from many starts */
    SEARCH_CROWDED,   /* likewise, and only the points nearest to the start were kept */
    SEARCH_PARTIAL,   /* there are too many faces, so only some were tried */
    SEARCH_COUNT,
} Thoroughness;

/* Feasible points come first, so their numbers do not depend on whether the others are listed.
 * Then they go by the number of populations present, and by the order of the variables. */
typedef struct {
    ListedPoint *points;
    int count;
    int left_out; /* infeasible points that are not listed */
    Thoroughness search;
} Equilibria;

/* False, with the reason, for a model whose equilibria cannot be listed. */
bool equilibria_apply(const Model *model, Error *error);

/* The same problem always gives the same list. */
Equilibria equilibria_find(const Problem *problem, bool list_infeasible);
void equilibria_release(Equilibria *equilibria);

#endif
