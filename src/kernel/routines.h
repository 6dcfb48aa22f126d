/* Every function of a model that a run needs, as programs for the plain evaluator. The kernel is
 * these same programs, compiled. */
#ifndef ECOSWEEP_KERNEL_ROUTINES_H
#define ECOSWEEP_KERNEL_ROUTINES_H

#include "kernel/jumps/jumps.h"
#include "model/structure/stoichiometry.h"
#include "model/system.h"

enum {
    SERIES_CHECK_TERMS = 7
};

/* With n variables. A "point" holds ln|N| for each population; a "state" holds N. An instance's
 * "inputs" are its parameters and then the sign of each variable. The "rates" of a map are its next
 * values, except that the terms of a population are divided by it. */
typedef enum {
    /* These take the constants as their parameters. */
    ROUTINE_STATE_RATES,   /* state → n rates */
    ROUTINE_LANE_RATES,    /* the same; but if steps are by the pair, N′/N for a population */
    ROUTINE_STATE_TANGENT, /* state, the point's tangent → those, then the tangent's n rates */
    ROUTINE_HELD_RATES,    /* point → n rates; an absent population's is zero */
    ROUTINE_SLOPES,        /* point → their n slopes in t, then their Jacobian's entries */
    ROUTINE_POINT_TANGENT, /* point, tangent → 2n rates; an absent population's are zero */
    ROUTINE_POINT_RATES,   /* point → n rates */
    ROUTINE_JACOBIAN,      /* point → n rates, then their n×n Jacobian */
    ROUTINE_STATE_SERIES,  /* state, step → n changes by the HPM series, then its n defects */
    ROUTINE_POINT_SERIES,  /* the same for a point */
    ROUTINE_RECURSIVE,     /* U, V, state → the rates of each */
    ROUTINE_STATE_GUARDS,  /* state, a change of it and of t → the guards; see jumps.h */
    ROUTINE_POINT_GUARDS,  /* the same for a point */
    ROUTINE_EVENTS,        /* point, a change of it and of t → what the events would set */
    ROUTINE_OBSERVABLES,   /* state → the observables */
    ROUTINE_SERIES_TERMS,  /* state, step → n terms of each degree from 1 to SERIES_ORDER */
    /* These take the inputs. */
    ROUTINE_CONSTANTS,    /* → what the routines above need that does not change along a path */
    ROUTINE_FREQUENCIES,  /* → the angular frequency of each periodic term in t */
    ROUTINE_TIME_TERMS,   /* → each term in t that may be a pulse; see time_terms.h */
    ROUTINE_COEFFICIENTS, /* → those of the stoichiometry */
    ROUTINE_LEVELS,       /* → the level of each invariant plane */
    ROUTINE_POINT_TERMS,  /* as POINT_RATES, but term by term as written */
    ROUTINE_STATE_TERMS,  /* the same rates from a state */
    ROUTINE_COUNT,
} Routine;

/* Whether the HPM series is to be a stepper. */
typedef enum {
    SERIES_NEVER,
    SERIES_IF_FASTER,
    SERIES_ALWAYS,
} SeriesUse;

typedef struct {
    int variable_count;
    int parameter_count;
    int mode_count; /* inputs after the signs; see jumps.h */
    bool *is_population;
    int population_count;
    bool *is_total;
    bool *is_phase;
    bool has_totals;
    bool can_die_out; /* see Resets */
    bool is_map;
    Jumps *jumps;    /* NULL for a flow with no switch, event, threshold or phase */
    bool has_arrays; /* the model is in its array form, which runs without being compiled */
    bool has_time;
    bool has_aperiodic_time; /* t occurs other than as the phase of a sine, cosine or tangent */
    bool has_kinks;
    bool has_cutoffs; /* a rate that is no population's may level off, or switch off, within a step
                       */
    bool is_singular_at_zero; /* see logarithmic_rates */
    bool fixed_steps;         /* are needed; steppers that leave them out compile sooner */
    bool steps_by_series;
    bool steps_by_pair; /* that of Dormand and Prince, in place of RK4 */
    bool *is_sum;       /* no population, and no rate depends on it */
    int sum_count;
    int *divisor_groups; /* see divisors.h */
    int *slope_places;   /* row·n + column of each entry of the Jacobian that is not always zero */
    int slope_count;
    int fleeting_term_count;
    Incidence *incidences; /* of each coefficient */
    int term_count;
    bool *plane_members;
    int plane_count;
    Program *programs[ROUTINE_COUNT];
    /* Each routine needs only the first so many constants. */
    int constant_counts[ROUTINE_CONSTANTS];
    int largest_program; /* in steps */
} Routines;

/* The inputs end with a flag for each invariant plane: whether the start lies on it. */
static inline int routines_plane_flags(const Routines *routines) {
    return routines->parameter_count + routines->variable_count + routines->mode_count;
}

/* Whether it is a model of very many patches or classes, each with a few neighbours. */
bool routines_are_vast_and_sparse(const Routines *routines);

/* Adds nodes to the system's graph, but does not keep it. */
Routines *routines_create(const System *as_written, SeriesUse use, bool may_use_pair);
void routines_destroy(Routines *routines);

#endif
