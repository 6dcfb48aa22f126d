/* Shows a path to some outcome tests alone, with the other rows of the table silenced. */
#ifndef ECOSWEEP_TESTS_MADE_UP_PATH_H
#define ECOSWEEP_TESTS_MADE_UP_PATH_H

#include "dynamics/result.h"

#include <stdbool.h>

typedef struct {
    const char *tests;     /* their names */
    const char *equations; /* the inside of a YAML map */
    /* Likewise `x_path: formula in t` for each variable x, which for a population gives ln x. */
    const char *path;
    double step;   /* between rows, */
    double growth; /* plus this share of t */
    double end;
    bool implicit; /* its rows are as if from the stiff stepper */
    bool stalls;   /* the path can go no further at its end */
} MadeUpPath;

typedef struct {
    Outcome outcome;  /* OUTCOME_PENDING if no test gave a verdict on the way */
    const char *test; /* that gave it, or NULL */
    double margin;
    double period;
    int64_t steps;
} Finding;

/* No integrator takes part, so the path need not solve the equations, and no test may move it. */
Finding made_up_path_show(MadeUpPath path);

/* For tests that ask for trial runs or a tangent: the engine steps the equations from `initial`. */
Finding stepped_path_show(const char *tests, const char *equations, const char *initial,
                          int64_t max_steps);

#endif
