/* The steps of a large program, sorted into runs of one operation. The species of a community take
 * the same steps, so a run is a loop across them, and nothing has to be compiled. */
#ifndef ECOSWEEP_MODEL_EVALUATOR_SCHEDULE_H
#define ECOSWEEP_MODEL_EVALUATOR_SCHEDULE_H

#include "model/evaluator/matrix.h"

/* How a list of places runs. */
typedef enum {
    ACCESS_SCATTERED,
    ACCESS_IN_ORDER,
    ACCESS_SAME,
} Access;

Access access_of(const int *places, int count);
void access_gather(Access access, const double *source, const int *places, int count,
                   double *target);

typedef struct {
    Operation operation;
    int first; /* step */
    int count;
    Access access[2]; /* of its first two operands; for rows, of their numbers and of the vector */
    /* For rows, which are all of one matrix and one vector: */
    int matrix;
    int *inputs; /* the steps of the keys and then of the vector's entries */
} Run;

typedef struct {
    const ArrayForm *arrays;
    Run *runs;
    int run_count;
    int first_late_run;
    int *operands[3]; /* of each step; for a leaf its index, and for a row its number, in the first
                       */
    double *numbers;  /* of the constants, which are the first run */
} Schedule;

/* Reorders the steps, of which the first is the constant 0, and renumbers `outputs` to match. Steps
 * that use a variable from `first_late` on come after all the others. */
Schedule *schedule_create(const ArrayForm *arrays, Term *steps, int step_count, int *outputs,
                          int output_count, int first_late);
void schedule_destroy(Schedule *schedule);

/* The runs from `first` on. */
void schedule_evaluate(const Schedule *schedule, int first, const double *parameters, double time,
                       const double *variables, double *values);

/* For a run of rows, the sum of the sizes of each one's terms. */
void schedule_row_magnitudes(const Schedule *schedule, const Run *run, const double *values,
                             double *magnitudes);

#endif
