/* Follows a system through time with one scheme: chooses the steps, moves to ln N when a population
 * gets too small for doubles, hands a stiff system on, and says why it cannot go further. */
#ifndef ECOSWEEP_TRACE_MARCH_H
#define ECOSWEEP_TRACE_MARCH_H

#include "base/error.h"
#include "trace/scheme.h"

typedef struct {
    double end;        /* how far the caller means to go */
    double step;       /* fixed, or 0 for step control */
    double tolerance;  /* relative error of a controlled step */
    int64_t max_steps; /* controlled steps, not counting those cut short to land on a time */
    int terms;         /* of a series */
} MarchSettings;

/* A system other than the model's own. Its variable i stands for the model's i modulo their count,
 * which is how messages name it. */
typedef struct {
    int count;
    Node *rates;
    double *initial;
} Auxiliary;

typedef struct March March;

/* Follows `auxiliary`, or the problem itself if that is NULL. Both are borrowed. */
March *march_create(const Problem *problem, const Auxiliary *auxiliary, const Scheme *scheme,
                    MarchSettings settings);
void march_destroy(March *march);

/* One step, which ends at `limit` if it can reach that. */
bool march_step(March *march, double limit, Error *error);

double march_time(const March *march);

/* The variables as they are held: if `march_is_logarithmic`, each population as ln|N|. */
const double *march_state(const March *march);
bool march_is_logarithmic(const March *march);

/* The defect of those variables at the end of the last step; zero before the first. */
void march_defect(March *march, double *defect);

/* One place can be kept and gone back to. The same steps from there give the same results. */
void march_mark(March *march);
void march_return(March *march);

#endif
