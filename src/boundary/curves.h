/* Joins rows into curves, cell by cell, as marching squares joins the crossings of a contour. */
#ifndef ECOSWEEP_BOUNDARY_CURVES_H
#define ECOSWEEP_BOUNDARY_CURVES_H

#include "boundary/edge/row.h"

/* Drops rows that were found twice, numbers the connected boundaries from 1, and sorts the rows by
 * those. Within one they come in order along each curve in the plane of the first two axes. The
 * result does not depend on the order in which the rows are given. */
void curves_join(const Grid *grid, Records *rows);

#endif
