/* Models for the tests of the mathematics: written out, or drawn at random. */
#ifndef ECOSWEEP_TESTS_SAMPLE_MODELS_H
#define ECOSWEEP_TESTS_SAMPLE_MODELS_H

#include "model/system.h"

#include <gsl/gsl_rng.h>

enum {
    SAMPLE_VARIABLES = 3,  /* x, y, z */
    SAMPLE_PARAMETERS = 3, /* a, b, c */
    SAMPLE_INPUTS = SAMPLE_PARAMETERS + SAMPLE_VARIABLES,
};

/* Values of the parameters, and then a positive sign for each variable. */
extern const double sample_inputs[SAMPLE_INPUTS];

/* A group of tests' set-up and tear-down: their state is a seeded generator. */
int sample_seed(void **state);
int sample_release(void **state);

Node sample_parse(Graph *graph, const char *text);

/* The parameters are known: `a` and `b` are as in `sample_inputs`, and `c` is zero. */
System *sample_system(const char *x_rate, const char *y_rate, const char *z_rate);

/* May hold any operation. It is finite and of moderate size wherever its leaves are. */
Node sample_expression(Graph *graph, gsl_rng *random, int depth);

/* x and y are populations, though not written as products. Every parameter varies. */
System *sample_random_system(gsl_rng *random, int depth);

/* Between 0.2 and 1.2. */
void sample_fill(gsl_rng *random, double *values, int count);

/* With `sample_inputs` as the parameters. */
double sample_value(const Graph *graph, Node node, double time, const double *variables);

/* The error is relative to `floor` plus the size of `expected`. A NaN is never close. */
void assert_close(double found, double expected, double tolerance, double floor, const char *what);

#endif
