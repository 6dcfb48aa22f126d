/* A sweep as the search for boundaries sees it: lines of points along each free parameter axis,
 * and the starts of a point. An instance's index is the sum of an offset for each. */
#ifndef ECOSWEEP_BOUNDARY_EDGE_GRID_H
#define ECOSWEEP_BOUNDARY_EDGE_GRID_H

#include "base/arena.h"
#include "sweep/grid/instances.h"

/* The "rank" of a point counts from the least value up, however the axis was written. */
typedef struct {
    int axis; /* of the sweep */
    uint64_t stride;
    uint64_t count;   /* of distinct values */
    uint64_t *points; /* by rank */
    double *values;   /* by rank */
    uint64_t *ranks;  /* by point */
} GridAxis;

typedef struct {
    Arena arena;
    const Sweep *sweep;
    GridAxis *axes; /* the parameter axes that are free, and have two values or more */
    int axis_count;
    uint64_t draws;   /* of the sample, if they are free and change parameters; else 1 */
    uint64_t fixed;   /* the offset of all that is fixed */
    uint64_t *starts; /* their offsets */
    uint64_t start_count;
} Grid;

/* `slice` is as `locate_slice` gives it. */
Grid *grid_create(const Sweep *sweep, const uint64_t *slice);
void grid_destroy(Grid *grid);

/* These take an axis by its place in `axes`. A line's offset leaves out that axis and the start. */
uint64_t grid_line_count(const Grid *grid, int axis);
uint64_t grid_line(const Grid *grid, int axis, uint64_t number);
uint64_t grid_offset(const Grid *grid, int axis, uint64_t rank);
uint64_t grid_rank(const Grid *grid, int axis, uint64_t offset);

/* The rank of the last point at or below a value, kept within the cells of the axis. */
uint64_t grid_cell(const Grid *grid, int axis, double value);

#endif
