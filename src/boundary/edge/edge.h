/* The edges between neighbouring points along which the long run may change. */
#ifndef ECOSWEEP_BOUNDARY_EDGE_EDGE_H
#define ECOSWEEP_BOUNDARY_EDGE_EDGE_H

#include "boundary/edge/grid.h"
#include "boundary/edge/records.h"
#include "boundary/orbit/long_run.h"
#include "boundary/orbit/transect.h"

/* The attractors that one start reaches at the lower and the upper end follow it in its record. */
typedef struct {
    uint64_t line;
    uint64_t start;    /* its offset */
    uint64_t ranks[2]; /* of the ends; any points between them have no answer */
    int axis;          /* of the grid */
    bool goes_on[2];   /* other starts reach this end's attractor at the other end too */
} Edge;

Records edge_list(const Grid *grid);
const LongRun *edge_run(const Edge *edge, int end);
Transect edge_transect(const Grid *grid, const Edge *edge);

/* The distinct attractors of one point. It owns its lists and what they hold. */
typedef struct {
    uint64_t rank;
    int count;
    LongRun **runs;
    int *reached; /* for each start, a place in `runs`, or -1 */
} Point;

void edge_release_point(Point *point);

/* Adds an edge between two points' attractors. It fills in the start and `goes_on`. */
void edge_add(const Grid *grid, Edge edge, const Point ends[2], const int pair[2], Records *edges);

/* Adds the edges that need a closer look between `points[1]` and `points[2]`. The outer two are
 * their neighbours on the line, with no attractors where there is none. */
void edge_screen(const Grid *grid, int axis, uint64_t line, const Point points[4], Records *edges);

#endif
