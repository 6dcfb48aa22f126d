/* Formulas for one step, which `trace` can put in place of the kernel's RK4. */
#ifndef ECOSWEEP_TRACE_STEPPING_SCHEME_H
#define ECOSWEEP_TRACE_STEPPING_SCHEME_H

#include "dynamics/dynamics.h"

typedef struct {
    const Dynamics *dynamics;
    bool holds_point; /* else `start` holds the variables themselves */
    double time;
    const double *start;
    double length;
} Step;

/* The rates at the step's start plus `change`. Schemes work on that change, whose digits the start
 * would round away. The first argument is a Step. */
void step_rates(const void *context, double time, const double *change, double *rates);

typedef struct {
    /* May be NULL. The system is the kernel's, and is borrowed until `destroy`. */
    void *(*create)(const System *system, int terms);
    void (*destroy)(void *work);

    /* Returns the power of the step's length in `error`, or 0 if the scheme has no estimate and so
     * serves for fixed steps only. A step that cannot be taken leaves values that are not finite.
     */
    int (*step)(void *work, Step step, double *change, double *error);

    /* The spacing of the differences that give the slope at a step's end, as a share of the step.
     * It is 0 if `error` is already the defect times the step. */
    double spacing;
} Scheme;

extern const Scheme scheme_rk4;    /* classical, for fixed steps */
extern const Scheme scheme_series; /* multistage homotopy perturbation */
extern const Scheme scheme_gsl;    /* Prince–Dormand, of order 8 */

/* approximation′ − f(approximation) at the end of the step, where the approximation is the step's
 * result as a function of its length. */
void scheme_defect(const Scheme *scheme, void *work, Step step, double *defect);

#endif
