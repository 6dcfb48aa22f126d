/* The equations of one instance, and the sizes that its variables have had.
 *
 * A "point" holds ln|N| for each population and the plain value of any other variable. All evidence
 * is worked out on points, so that it depends neither on units nor on how deep a trough is.
 *
 * Only the integrator writes a Dynamics. */
#ifndef ECOSWEEP_DYNAMICS_DYNAMICS_H
#define ECOSWEEP_DYNAMICS_DYNAMICS_H

#include "base/arena.h"
#include "base/compare.h"
#include "base/scratch.h"
#include "dynamics/conservation.h"
#include "kernel/kernel.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef enum {
    FORCING_NONE,
    FORCING_PERIODIC,
    FORCING_QUASIPERIODIC,
    FORCING_APERIODIC, /* so far: it may yet settle into one of the others */
} ForcingKind;

typedef struct {
    ForcingKind kind;
    double period;          /* the least, or for several frequencies the longest of theirs */
    double shortest_period; /* infinite with no periodic term */
    bool has_pulses;        /* so that this alone does not bound the step */
} Forcing;

typedef struct {
    const Kernel *kernel;
    const Routines *routines;
    int count; /* of variables */
    double *inputs;
    double *signs; /* the end of `inputs`; 0 for a population that is absent */
    double *constants;
    double *removal_rate; /* the growth rate of a population when it was removed, else NaN */
    double *peak;         /* the largest size of each variable so far */
    bool *changes_sign;   /* so far */
    bool *is_set_aside; /* a sum that nothing feels; it counts as absent while the rest is judged */
    bool *has_turned;   /* since it was set aside */
    bool has_set_aside;
    bool needs_its_sums; /* they have been brought back */
    Forcing forcing;
    Conservation laws;
} Dynamics;

/* Takes its memory from the arena, once; `dynamics_begin` reuses it. */
void dynamics_allocate(Dynamics *dynamics, const Kernel *kernel, Arena *arena);

/* Declares a copy whose signs, modes and constants may be changed, until the end of the block. */
#define SCRATCH_DYNAMICS(name, dynamics)                                                           \
    SCRATCH(name##_room, dynamics_room(dynamics));                                                 \
    Dynamics name = dynamics_within(name##_room, dynamics)

size_t dynamics_room(const Dynamics *dynamics);
Dynamics dynamics_within(double *room, const Dynamics *dynamics);

/* Leaves the forcing as it is; see forcing.h. */
void dynamics_begin(Dynamics *dynamics, const double *parameters, const double *initial);

/* Makes a population absent from now on. */
void dynamics_remove(Dynamics *dynamics, int variable, double growth_rate);

/* Sets aside the marked variables, or with NULL brings them back for good. */
void dynamics_set_aside(Dynamics *dynamics, const bool *is_marked, const double *point);

static inline bool dynamics_is_left_out(const Dynamics *dynamics, int variable) {
    return dynamics->routines->is_total[variable] || dynamics->is_set_aside[variable];
}

/* Notes that a variable has had these two values. */
static inline void dynamics_include(Dynamics *dynamics, int variable, double first, double second) {
    double low = smaller(first, second);
    double high = larger(first, second);
    dynamics->peak[variable] =
        larger(smaller(larger(-low, high), DBL_MAX), dynamics->peak[variable]);
    dynamics->changes_sign[variable] |= (low < 0) & (high > 0);
}

static inline bool dynamics_is_population(const Dynamics *dynamics, int variable) {
    return dynamics->routines->is_population[variable];
}

/* False for a variable that is exactly zero and stays so. */
static inline bool dynamics_has(const Dynamics *dynamics, int variable) {
    return dynamics_is_population(dynamics, variable) ? dynamics->signs[variable] != 0
                                                      : dynamics->peak[variable] > 0;
}

static inline bool dynamics_has_population(const Dynamics *dynamics, int variable) {
    return dynamics_is_population(dynamics, variable) && dynamics->signs[variable] != 0;
}

/* Whether the path can meet a guard at a time that is not known ahead. */
static inline bool dynamics_locates_guards(const Dynamics *dynamics) {
    return dynamics->routines->jumps && dynamics->routines->jumps->has_located_guards;
}

/* The size against which a change in this coordinate of a point is measured. */
static inline double dynamics_scale(const Dynamics *dynamics, int variable) {
    bool plain = !dynamics_is_population(dynamics, variable) && dynamics->peak[variable] > 0;
    return plain ? dynamics->peak[variable] : 1;
}

static inline double dynamics_log_peak(const Dynamics *dynamics, int variable) {
    return log(dynamics->peak[variable]);
}

/* A variable's value from its coordinate in a point, and the reverse. */
static inline double dynamics_value(const Dynamics *dynamics, int variable, double coordinate) {
    return dynamics_is_population(dynamics, variable) ? dynamics->signs[variable] * exp(coordinate)
                                                      : coordinate;
}

double dynamics_coordinate(const Dynamics *dynamics, int variable, double value);

/* Whether the variable is part of a divisor whose variables have all become faint at a point, so
 * that the rates are near 0/0. */
bool dynamics_divisor_is_faint(const Dynamics *dynamics, const double *point, int variable);

/* Evaluates a routine through the plain evaluator. */
void dynamics_interpret(const Dynamics *dynamics, Routine routine, double time, const double *state,
                        double *results);

static inline void dynamics_call(const Dynamics *dynamics, Routine routine, double time,
                                 const double *state, double *results) {
    CompiledRoutine compiled = dynamics->kernel->compiled[routine];
    if (compiled) {
        compiled(routine < ROUTINE_CONSTANTS ? dynamics->constants : dynamics->inputs, time, state,
                 results);
    } else {
        dynamics_interpret(dynamics, routine, time, state, results);
    }
}

static inline void dynamics_rates(const Dynamics *dynamics, double time, const double *point,
                                  double *rates) {
    dynamics_call(dynamics, ROUTINE_POINT_RATES, time, point, rates);
}

/* Gives the rates at a point and then their Jacobian, which it returns, in `results`. */
static inline double *dynamics_jacobian(const Dynamics *dynamics, double time, const double *point,
                                        double *results) {
    dynamics_call(dynamics, ROUTINE_JACOBIAN, time, point, results);
    return results + dynamics->count;
}

static inline size_t dynamics_jacobian_size(const Dynamics *dynamics) {
    return (size_t)dynamics->count * (dynamics->count + 1);
}

/* The rates at a point, and the magnitude of the terms in each, which bounds its rounding. Slow,
 * since it runs through the plain evaluator. */
void dynamics_terms(const Dynamics *dynamics, double time, const double *point, double *rates,
                    double *magnitudes);

static inline double *dynamics_copy(const Dynamics *dynamics, double *copy, const double *point) {
    return memcpy(copy, point, dynamics->count * sizeof(double));
}

#endif
