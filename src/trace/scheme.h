/* Ways to take one step of a system of equations. Choosing the steps is the job of march.h. */
#ifndef ECOSWEEP_TRACE_SCHEME_H
#define ECOSWEEP_TRACE_SCHEME_H

#include "invariant/roots/problem.h"

/* The equations that are stepped: the model's, their ln N form, or an approximation's. */
typedef struct {
    const Problem *problem;
    int count;
    const Node *nodes;
    Evaluable *rates;
    int terms;       /* of a series */
    bool controlled; /* every step is asked for its error */
} Equations;

typedef struct {
    double time;
    const double *state;
    double length;
} Stride;

typedef struct Scheme Scheme;

/* A step that cannot be taken leaves values that are not finite. */
struct Scheme {
    /* `equations` is borrowed until `destroy`. */
    void *(*create)(const Equations *equations);
    void (*destroy)(void *work);

    /* Under step control `error` gets an estimate, and the power of the step in it is returned. */
    int (*step)(void *work, Stride stride, double *next, double *error);

    /* approximation′ − f(approximation) at the end of that step. */
    void (*defect)(void *work, Stride stride, double *defect);

    const Scheme *when_stiff; /* takes over on a stiff system; or NULL */
    int cost;                 /* of a step, against solver.max_steps */
};

extern const Scheme scheme_rk4;    /* the classic method; its error is found by step doubling */
extern const Scheme scheme_series; /* multistage homotopy perturbation */
extern const Scheme scheme_gsl; /* Prince–Dormand of order 8, then Bader–Deuflhard if stiff */

#endif
