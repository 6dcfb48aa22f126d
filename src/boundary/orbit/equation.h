/* The equations whose solutions along a transect are one branch of equilibria or cycles: the rates
 * themselves, or single shooting (Kuznetsov, Elements of Applied Bifurcation Theory, chapter 10).
 *
 * A "position" has `size + 2` entries: a point, the logarithm of the period, and the place. The
 * unknowns are those entries that can change, each in units of its scale. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_EQUATION_H
#define ECOSWEEP_BOUNDARY_ORBIT_EQUATION_H

#include "base/arena.h"
#include "boundary/orbit/long_run.h"
#include "boundary/orbit/passage.h"
#include "boundary/orbit/transect.h"

typedef enum {
    ORBIT_EQUILIBRIUM,
    ORBIT_TIMED, /* it repeats after whole periods of the forcing, or whole generations */
    ORBIT_CYCLE, /* its period is unknown */
} OrbitType;

typedef enum {
    ROLE_PRESENT,
    ROLE_ABSENT, /* a lost population, which may invade */
    ROLE_HELD,   /* it stays at zero or is a total, so it does not count toward stability */
} Role;

/* Private to equation.c and residual.c. */
typedef struct {
    double *point;
    double *rates;
    double *matrix;  /* `size` square */
    double *normals; /* orthonormal gradients of the conserved sums, by unknown */
    double *offsets; /* the distance from each level set, along its normal */
    int normal_count;
    double *normal;  /* of a cycle's Poincaré section */
    double *heading; /* the rates at the end of its lap */
    double *nearby_parameters;
    double *shifted; /* the rates, or the lap's change, at a nearby place */
    double *signed_sizes;
    double difference;     /* of place, for the next slope; 0 before the first */
    double restoring_rate; /* toward the level sets; 0 until the first evaluation */
    double forcing_period;
    double settled_time;    /* by which the forcing had taken its lasting form */
    int64_t encounters;     /* in the last lap */
    const FlowFacts *facts; /* of the instance that the flow is set to */
} Workspace;

typedef struct {
    Arena arena;
    Flow *flow;
    Transect transect;
    OrbitType type;
    FlowFacts facts; /* a copy, from the inside of the transect */
    int size;
    double laps;      /* of the forcing, in a timed orbit */
    double time;      /* at the point; in periods of the forcing for a timed orbit */
    double reach;     /* the share by which a cycle's period may be off in the next evaluation */
    double laps_left; /* that may still be run; it is looked at only between steps */
    Role *roles;
    double *signs;
    double *sizes;  /* of the plain variables */
    double *scales; /* for each entry of a position */
    int present_count;
    int count;     /* of equations; there is one more unknown, the place */
    int *unknowns; /* the entry of the position that each one is */
    double *parameters;
    double *initial;
    double *modes;      /* of an equilibrium's switches, which hold all along its branch; or NULL */
    int64_t encounters; /* with switches and conditions in a lap of the branch; -1 until known */

    /* What the last evaluation left. */
    double period;
    bool has_switched; /* the orbit has left those modes, or has other encounters */
    double *residual;
    double *jacobian;  /* `count + 1` square, with the last row left to the caller */
    double *stability; /* `present_count` square: the Jacobian, or the monodromy matrix less one */
    double largest;    /* of its entries, before the trivial multiplier was taken out */
    double *growth;    /* the invasion rate of each absent population, over a lap for a cycle */
    double *velocity;  /* of a cycle at the point, by unknown */
    double *minimum;   /* of each coordinate of the point */
    double *maximum;

    Workspace *workspace;
} Equation;

/* For the branch through `run`, which is at rest or a cycle. `other` is an attractor nearby that
 * helps to set the scales. It writes where `run` is into `position`, as a first guess. */
Equation *equation_create(Flow *flow, const Transect *transect, double place, const LongRun *run,
                          const LongRun *other, double *position);
void equation_destroy(Equation *equation);

/* Sets the flow to the instance at a place, and gives the time of the point there. */
double equation_move(Equation *equation, double place);

/* The plain value of a variable from its coordinate in a point. */
double equation_plain(const Equation *equation, int variable, double coordinate);

#endif
