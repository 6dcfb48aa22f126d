/* Follows t through the terms of a program, for one instance's parameters.
 *
 * A term "drifts" with slope s if it is s·t plus something periodic. A sine of it, or its whole
 * part, adds a period; so mod(t, 7), which is t − 7·floor(t/7), has slope 0 and period 7. */
#ifndef ECOSWEEP_DYNAMICS_JUMPS_DRIFT_H
#define ECOSWEEP_DYNAMICS_JUMPS_DRIFT_H

#include "model/evaluator/program.h"

typedef struct {
    bool is_steady; /* from now on, at `value` */
    bool is_needed;
    bool is_output;
    int variable; /* that the term equals, or −1 */
    double value;
    double slope;  /* NaN if it neither repeats nor drifts */
    double period; /* that this term adds, or 0 */
} Drift;

/* How hard to look for terms that never repeat, but have stopped changing. */
typedef enum {
    LOOK_NOW,
    LOOK_FAR,
    LOOK_THROUGHOUT,
} Look;

typedef struct {
    const Program *program;
    const double *inputs;
    const bool *gone; /* the variables that stay zero */
    int variable_count;
    double time;
    Look look;
} DriftQuery;

/* One for each step of the program. */
void drift_follow(DriftQuery query, Drift *drifts);

/* Marks the terms that the marked ones change with. */
void drift_spread_need(const Program *program, Drift *drifts);

#endif
