/* What turns an index into an instance. Private to sweep/. */
#ifndef ECOSWEEP_SWEEP_GRID_VALUES_H
#define ECOSWEEP_SWEEP_GRID_VALUES_H

#include "model/evaluator/program.h"
#include "sweep/grid/sample.h"
#include "sweep/grid/series.h"

typedef struct {
    bool is_initial;
    int index;
} DerivedTarget;

typedef struct SweepValues {
    ValueSeries *axes;
    ValueSeries *sampled; /* lists for a table, else the ranges that `sample` draws from */
    Sample sample;
    int draw_parameter;    /* the parameter that holds the number of the draw, or -1 */
    double *fixed_initial; /* NaN for starts that differ between instances */
    Program *derived;      /* expressions of the axes and sampled quantities */
    DerivedTarget *derived_targets;
    bool *may_be_zero; /* for each parameter */
    struct Fact *facts;
    int fact_count;
} SweepValues;

/* Works out the derived parameters and starts from the others. */
void values_follow(const SweepValues *values, double *parameters, double *initial);

#endif
