/* What turns an index into an instance. Private to this folder. */
#ifndef ECOSWEEP_SWEEP_VALUES_H
#define ECOSWEEP_SWEEP_VALUES_H

#include "model/program.h"
#include "sweep/outline.h"
#include "sweep/sample.h"
#include "sweep/sweep.h"

typedef struct {
    bool is_initial;
    int index;
} Target;

typedef struct SweepValues {
    Series *axes;
    Series *sampled; /* lists for a table, else the ranges that `sample` draws from */
    Sample sample;
    double *fixed_initial; /* NaN for starts that differ between instances */
    Program *derived;      /* expressions of the axes and sampled quantities */
    Target *derived_targets;
    bool *may_be_zero; /* for each parameter */
    struct Fact *facts;
    int fact_count;
} SweepValues;

/* Reads the axes and the sample of a linked outline. */
bool axes_read(Outline *outline, Sweep *sweep, const char *const *result_names);

/* Then sorts the other parameters and starts into fixed and derived. */
bool values_derive(Outline *outline, Sweep *sweep);

/* Works out the derived parameters and starts from the others. */
void values_follow(const SweepValues *values, double *parameters, double *initial);

#endif
