/* Newton's method for the equilibrium that a point is near, and measures of how near it is. The
 * equilibrium is left in the workspace. */
#ifndef ECOSWEEP_CLASSIFY_REST_POINT_H
#define ECOSWEEP_CLASSIFY_REST_POINT_H

#include "classify/burst.h"

typedef struct {
    double time;
    const double *point;
    /* If not NULL, each variable's recent growth rate: those below zero are taken to be lost. */
    const double *decline;

} RestSearch;

bool rest_point_find(const Instance *instance, RestSearch search);

/* For a lost population on its threshold: how its growth rate would answer to its own presence,
 * once the others had settled, from −1 to 1. Below zero it limits itself; zero is a tie. */
double rest_point_feedback(const Instance *instance, double time, int variable);

/* The greatest scaled offset of an active variable from the equilibrium. */
double rest_point_distance(const Instance *instance, const double *point);

/* How far the active variables will yet be pushed by the lost populations, if that push fades at
 * this rate. The offsets are left in `push`. */
double rest_point_push(const Instance *instance, double time, const double *point, double rate,
                       double *push);

/* Whether, all round the equilibrium at this offset, the rates are within `allowance`·|offset| of
 * their linear part, and with `lost_too` the lost populations' within half of theirs. The offset
 * is for the active variables, scaled, and is overwritten. */
bool rest_point_is_linear(const Instance *instance, double time, double *offset, double allowance,
                          bool lost_too);

#endif
