/* One instance of a model: its parameters, its start, and the scales that follow from them. Every
 * default for a trace or an equilibrium comes from those scales, so none depends on the units. */
#ifndef ECOSWEEP_INVARIANT_ROOTS_PROBLEM_H
#define ECOSWEEP_INVARIANT_ROOTS_PROBLEM_H

#include "invariant/roots/evaluable.h"
#include "model/system.h"

/* Whoever works on a problem adds nodes to its graph, so it belongs to one thread. */
typedef struct {
    const Model *model; /* borrowed */
    int count;          /* of variables */
    System *system;
    System present;     /* on the same graph, with populations that start at zero held there */
    double *parameters; /* the model's, then the sign of each start, for `logarithmic_rates` */
    double *initial;
    double *scales;        /* a positive, typical size for each variable */
    double fast_time;      /* the shortest time scale at the start */
    double slow_time;      /* the time scale of the slowest variable there */
    double forcing_period; /* of the slowest sine or cosine of t, or 0 */
    bool forced;           /* the equations hold t */
} Problem;

Problem *problem_create(const Model *model, const double *parameters, const double *initial);
void problem_destroy(Problem *problem);

Evaluable *problem_evaluable(const Problem *problem, const Node *outputs, int count);

#endif
