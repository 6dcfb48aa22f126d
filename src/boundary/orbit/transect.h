/* A line through the parameters along one axis. A "place" on it is 0 at one value of the axis and 1
 * at a higher one, and is even in the logarithm on a log scale. Places may lie outside 0 to 1. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_TRANSECT_H
#define ECOSWEEP_BOUNDARY_ORBIT_TRANSECT_H

#include "sweep/grid/instances.h"

typedef struct {
    const Sweep *sweep;
    uint64_t instance; /* gives the other axes' values, and the start */
    int axis;
    double lower;
    double upper;
} Transect;

double transect_value(const Transect *transect, double place);
double transect_place(const Transect *transect, double value);

/* The change of the value for a unit of place. */
double transect_slope(const Transect *transect, double place);

/* The change of place that changes the value by the share `relative`, kept within bounds where the
 * value is near zero or the two ends are very close. */
double transect_tolerance(const Transect *transect, double place, double relative);

void transect_instance(const Transect *transect, double place, double *parameters, double *initial);

#endif
