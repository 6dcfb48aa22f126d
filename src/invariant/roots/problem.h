/* One instance of a model: its parameters, its start, and the scales that follow from them. Every
 * default for a trace or an equilibrium comes from those scales, so none depends on the units. */
#ifndef ECOSWEEP_INVARIANT_ROOTS_PROBLEM_H
#define ECOSWEEP_INVARIANT_ROOTS_PROBLEM_H

#include "invariant/roots/evaluable.h"
#include "model/system.h"

#include <math.h>

/* Whoever works on a problem adds nodes to its graph, so it belongs to one thread. */
typedef struct {
    const Model *model; /* borrowed */
    int count;          /* of variables */
    /* The equations between events, with their switches as written. For a map they are the changes
     * in one generation, so that its fixed points are their roots too. */
    System *system;
    System present;     /* on the same graph, with populations that start at zero held there */
    double *parameters; /* the model's, then the sign of each start, for `logarithmic_rates` */
    double *initial;
    double *scales;        /* a positive, typical size for each variable */
    double *periods;       /* of each phase, and 0 for any other variable */
    double fast_time;      /* the shortest time scale at the start */
    double slow_time;      /* the time scale of the slowest variable there */
    double forcing_period; /* of the slowest sine, cosine or `mod` of t, or 0 */
    bool forced;           /* the equations hold t */
    bool jumps_in_time;    /* and t enters a switch */
} Problem;

Problem *problem_create(const Model *model, const double *parameters, const double *initial);
void problem_destroy(Problem *problem);

Evaluable *problem_evaluable(const Problem *problem, const Node *outputs, int count);

/* The times at which to test whether something holds at all times; no two are a period apart. */
int problem_test_time_count(const Problem *problem);
double problem_test_time(const Problem *problem, int index);

/* Sets each total to 0, and brings each phase into its first period. One that is within `blur`, if
 * that is given, of the period's end goes to 0. */
void problem_normalise(const Problem *problem, double *state, const double *blur);

/* A large community's Jacobian is too big to write out, and a search would take minutes. */
enum {
    PROBLEM_COMMUNITY_LIMIT = 400
};

static inline bool problem_is_large_community(const Model *model) {
    return model->arrays && model->variable_count > PROBLEM_COMMUNITY_LIMIT;
}

/* A running total need not be at rest at an equilibrium. */
static inline bool problem_is_total(const Problem *problem, int variable) {
    return problem->model->is_total && problem->model->is_total[variable];
}

/* From the second value of a variable to the first, and for a phase by the shorter way round. */
static inline double problem_difference(const Problem *problem, int variable, double first,
                                        double second) {
    double period = problem->periods[variable];
    return period > 0 ? remainder(first - second, period) : first - second;
}

#endif
