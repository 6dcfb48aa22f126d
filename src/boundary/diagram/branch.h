/* The branches of a one-parameter diagram, as rows that straight lines may join. */
#ifndef ECOSWEEP_BOUNDARY_DIAGRAM_BRANCH_H
#define ECOSWEEP_BOUNDARY_DIAGRAM_BRANCH_H

#include "boundary/edge/records.h"
#include "boundary/orbit/ending.h"

typedef struct {
    double minimum;
    double maximum;
} Range;

typedef struct {
    int branch; /* from 1 */
    double value;
    double period; /* of a cycle, or of the one that a Hopf point starts */
    bool is_cycle;
    bool is_stable;  /* on either side, at a special point */
    bool is_special; /* its stability changes here, or the branch ends */
    Kind kind;       /* of a special point */
    Range ranges[];
} BranchRow;

static inline Records branch_list(int variable_count) {
    return (Records){.size = sizeof(BranchRow) + (size_t)variable_count * sizeof(Range)};
}

/* Adds the branch through `continuation->now`, unless `rows` has it. It is followed both ways, or
 * only along its tangent. False if nothing was added. */
bool branch_trace(Continuation *continuation, bool both_ways, Records *rows);

#endif
