/* One instance in flight: where it is, and the evidence gathered so far.
 *
 * A "point" holds ln|N| for each population and the plain value of any other variable. All evidence
 * is worked out on points, so that it depends neither on units nor on how deep a trough is. */
#ifndef ECOSWEEP_CLASSIFY_INSTANCE_H
#define ECOSWEEP_CLASSIFY_INSTANCE_H

#include "base/compare.h"
#include "classify/course.h"
#include "classify/equilibrium.h"
#include "classify/fading.h"
#include "classify/forcing.h"
#include "classify/growth.h"
#include "classify/heteroclinic.h"
#include "classify/leap.h"
#include "classify/planar_cycle.h"
#include "classify/returns.h"
#include "classify/section.h"
#include "classify/shooting.h"
#include "classify/torus.h"
#include "classify/watch.h"
#include "classify/widening.h"
#include "classify/workspace.h"
#include "dynamics/result.h"
#include "sweep/sweep.h"

#include <math.h>

struct Instance {
    Workspace *workspace;
    const Routines *routines;
    const SolverSettings *solver;
    int count; /* of variables */
    double *inputs;
    double *signs; /* the end of `inputs` */
    double *constants;
    double *peak;       /* the largest size of each variable so far */
    bool *changes_sign; /* so far */
    Result result;
    Course course;
    Forcing forcing;
    Approach approach;
    Fading fading;
    Growth growth;
    Section section;
    Returns returns;
    Leap leap;
    PlanarCycle planar;
    Shooting shooting;
    Heteroclinic heteroclinic;
    Widening widening;
    Watch watch;
    Torus torus;
};

/* Takes the instance's memory from the arena, once; `instance_begin` reuses it. */
void instance_allocate(Instance *instance, Workspace *workspace, const SolverSettings *solver,
                       Arena *arena);

/* Puts the instance at its start, with no evidence. */
void instance_begin(Instance *instance, const double *parameters, const double *initial);

/* Makes a population absent from now on, with this growth rate as its result. */
void instance_retire(Instance *instance, int variable, double growth_rate);

static inline bool instance_is_population(const Instance *instance, int variable) {
    return instance->routines->is_population[variable];
}

/* False for a variable that is exactly zero and stays so. */
static inline bool instance_has(const Instance *instance, int variable) {
    return instance_is_population(instance, variable) ? instance->signs[variable] != 0
                                                      : instance->peak[variable] > 0;
}

/* The size against which a change in this coordinate of a point is measured. */
static inline double instance_scale(const Instance *instance, int variable) {
    bool plain = !instance_is_population(instance, variable) && instance->peak[variable] > 0;
    return plain ? instance->peak[variable] : 1;
}

/* A variable's value from its coordinate in a point, and the reverse. */
static inline double instance_value(const Instance *instance, int variable, double coordinate) {
    return instance_is_population(instance, variable) ? instance->signs[variable] * exp(coordinate)
                                                      : coordinate;
}

double instance_coordinate(const Instance *instance, int variable, double value);

/* From a number as the lane holds it: the coordinate of a point, or the variable's value. */
static inline double burst_coordinate(const Burst *burst, const Instance *instance, int variable,
                                      double held) {
    return burst->holds_point ? held : instance_coordinate(instance, variable, held);
}

static inline double burst_value(const Burst *burst, const Instance *instance, int variable,
                                 double held) {
    return burst->holds_point ? instance_value(instance, variable, held) : held;
}

/* The variable's integral over time, from row 0. */
static inline double burst_integral(const Burst *burst, const Instance *instance, int row,
                                    int variable) {
    bool is_size = burst->holds_point && instance_is_population(instance, variable);
    return lane_integral(burst->lane, row, variable) * (is_size ? instance->signs[variable] : 1);
}

static inline void instance_call(const Instance *instance, Routine routine, double time,
                                 const double *state, double *results) {
    const double *parameters = routine < ROUTINE_CONSTANTS ? instance->constants : instance->inputs;
    kernel_call(instance->workspace->kernel, routine, parameters, time, state,
                instance->workspace->room, results);
}

/* The rates at a point, and the magnitude of the terms in each: a rate below 1e-14 of that is zero
 * to within rounding. Slow, since it runs through the plain evaluator. */
void instance_rates_with_magnitudes(const Instance *instance, double time, const double *point,
                                    double *rates, double *magnitudes);

/* Sets the workspace's eigenvalues to those of the present variables' Jacobian at a point, and its
 * rates to those there. Returns their number, or 0 if there is no Jacobian. */
int instance_spectrum(const Instance *instance, double time, const double *point);

/* Whether some sum of the variables, such as a total of shares, seems to be constant. A point that
 * is moved by hand must then move in a straight line of values, not of logarithms. */
bool instance_conserves_sum(const Instance *instance, double time, const double *point);

#endif
