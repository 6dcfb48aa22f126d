/* Newton's method for the equilibrium that a point is near. It is left in the workspace. */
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

/* Factors shift − matrix, in the workspace's linear algebra. */
bool rest_point_factor_shifted(const Instance *instance, double shift);

/* The greatest scaled offset of an active variable from the equilibrium. */
double rest_point_distance(const Instance *instance, const double *point);

#endif
