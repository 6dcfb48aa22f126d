/* What the linear part says of an equilibrium. */
#ifndef ECOSWEEP_INVARIANT_ROOTS_STABILITY_H
#define ECOSWEEP_INVARIANT_ROOTS_STABILITY_H

#include "invariant/roots/face.h"
#include "numeric/linear_algebra.h"

typedef enum {
    STABILITY_STABLE,
    STABILITY_UNSTABLE,
    STABILITY_NEUTRAL,  /* the largest real part is zero */
    STABILITY_SINGULAR, /* there is no Jacobian */
    STABILITY_COUNT,
} Stability;

extern const char *const stability_names[STABILITY_COUNT];

typedef struct {
    Stability stability;
    const char
        *type;     /* node, spiral, saddle, centre, degenerate, line, surface, singular or switch */
    bool averaged; /* the Jacobian changes with t, and the eigenvalues are of its mean */
    bool on_switch; /* it rests on one, and the eigenvalues are of the motion along that */
    int eigenvalue_count;
    Eigenvalue *eigenvalues; /* by falling real part; the caller frees them */
} LinearStability;

/* A part of an eigenvalue that rounding could have made is exactly zero. Totals have none. For a
 * map they are its multipliers, by falling modulus. */
LinearStability stability_judge(const Problem *problem, Face *face, const Root *root);

#endif
