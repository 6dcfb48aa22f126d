/* One place where a line of the grid crosses a boundary. */
#ifndef ECOSWEEP_BOUNDARY_EDGE_ROW_H
#define ECOSWEEP_BOUNDARY_EDGE_ROW_H

#include "boundary/edge/grid.h"
#include "boundary/edge/records.h"
#include "boundary/orbit/kind.h"
#include "dynamics/result.h"

typedef struct {
    bool survives[2]; /* on the lower and the upper side */
    bool is_named;    /* it invades or is lost */
} RowVariable;

typedef struct {
    uint64_t line;
    int axis;      /* of the grid */
    uint64_t cell; /* the rank of the point below it */
    double value;
    double width;
    double period;
    Kind kind;
    Outcome outcomes[2];
    /* The two sides of a boundary differ in a way that holds all along it. This is 1 or -1 by
     * which of them is the upper one, or 0 if that is not known. */
    int sense;
    uint64_t curve;
    RowVariable variables[];
} Row;

static inline Records row_list(const Grid *grid) {
    size_t bytes = sizeof(Row) + (size_t)grid->sweep->model->variable_count * sizeof(RowVariable);
    return (Records){.size = (bytes + sizeof(double) - 1) / sizeof(double) * sizeof(double)};
}

#endif
