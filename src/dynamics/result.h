/* What is known of one instance when it is done. The numbers of outcomes and reasons are stored in
 * result files: add to the ends of these lists, and never renumber. */
#ifndef ECOSWEEP_DYNAMICS_RESULT_H
#define ECOSWEEP_DYNAMICS_RESULT_H

#include <stdint.h>

typedef enum {
    OUTCOME_PENDING,
    OUTCOME_EXTINCT,
    OUTCOME_EQUILIBRIUM,
    OUTCOME_CYCLE,
    OUTCOME_TORUS,
    OUTCOME_CHAOS,
    OUTCOME_HETEROCLINIC,
    OUTCOME_UNBOUNDED,
    OUTCOME_UNDECIDED,
    OUTCOME_FAILED,
    OUTCOME_COUNT,
} Outcome;

typedef enum {
    REASON_NONE,
    REASON_STILL_MOVING,
    REASON_STILL_OSCILLATING,
    REASON_STILL_GROWING,
    REASON_UNSTABLE_POINT,
    REASON_APERIODIC_FORCING,
    REASON_END_TIME,
    REASON_STEP_TOO_LARGE,
    REASON_NOT_FINITE_AT_START,
    REASON_SINGULARITY,
    REASON_ELIMINATED_SHARE,
    REASON_EVENTS_PILE_UP,
    REASON_ROUNDING,
    REASON_COUNT,
} Reason;

typedef struct {
    const char *name;   /* one word, as in `flag_meanings` */
    const char *advice; /* what happened and what to do, in one line */
} ReasonFacts;

extern const char *const outcome_names[OUTCOME_COUNT];
extern const ReasonFacts reason_facts[REASON_COUNT];

/* The arrays have one entry for each variable. A value that does not apply is NaN. */
typedef struct {
    uint8_t outcome;
    uint8_t reason;
    uint8_t stiff;    /* 1 if the implicit stepper took part */
    const char *test; /* the outcome test that decided, or NULL; this and `margin` are not stored */
    double margin;    /* the leading eigenvalue, Floquet or Lyapunov exponent; 0 if neutral */
    uint8_t *survives;
    double *state;
    double *minimum;
    double *maximum;
    double *mean;
    double *growth_rate;
    double eigenvalue_real;
    double eigenvalue_imag;
    double period;
    double lyapunov;
    double decision_time;
    int64_t steps;
    double hpm_gap;
    double hpm_residual;
    double recursive_residual;
    double recursive_horizon;
    /* How far each mean may be from the attractor's own: for chaos its standard error, and 0 where
     * the solver's accuracy is the only limit. It is infinite where the mean changes with the start
     * along a neutral family, and NaN if nothing is known. NULL stands for all NaN. */
    double *mean_error;
    /* One entry for each observable, on the attractor. NULL stands for all NaN. */
    double *observed_mean;
    double *observed_minimum;
    double *observed_maximum;
} Result;

#endif
