/* A sweep: a model, the axes and sample that span its instances, and the settings to run it. */
#ifndef ECOSWEEP_SWEEP_GRID_INSTANCES_H
#define ECOSWEEP_SWEEP_GRID_INSTANCES_H

#include "model/model.h"

#include <stdint.h>

/* A parameter or start that varies: an axis of the grid, or a quantity drawn by the sample. */
typedef struct {
    char *name;       /* in the result file: b, initial_x, parameter_period */
    bool is_initial;  /* else a parameter */
    int target;       /* the index of that variable or parameter in the model */
    bool logarithmic; /* spaced or drawn on a log scale */
    uint64_t count;   /* of points; for a sampled quantity, the size of the sample */
} Axis;

typedef enum {
    SOLVER_AUTO,
    SOLVER_RK4,
    SOLVER_HPM,
    SOLVER_STIFF,
} SolverMethod;

typedef struct {
    double tolerance;    /* relative error of a step; 1e-7 */
    int64_t max_steps;   /* for one instance; 2,000,000 */
    double step;         /* fixed RK4 step, or 0 for step control */
    double end_time;     /* or 0 to stop on evidence */
    double patience;     /* multiplies the time for which chaos or a torus is watched; 1 */
    SolverMethod method; /* as written: with a `step`, SOLVER_AUTO stands for SOLVER_RK4 */
} SolverSettings;

/* Read-only once loaded, so threads may share it. */
typedef struct {
    char *name;        /* never NULL: the `name` entry, else the model's or the file's */
    char *description; /* never NULL */
    Model *model;
    Axis *axes; /* in the order written; the last varies fastest, and the sample faster still */
    int axis_count;
    Axis *sampled;
    int sampled_count;
    uint64_t sample_size;         /* 0 with no sample */
    bool sample_moves_parameters; /* by a range, a column or a random draw */
    bool sample_moves_starts;     /* likewise */
    uint64_t instance_count;
    double *fixed_parameters; /* NaN for those that differ between instances */
    SolverSettings solver;
    char **output_names; /* valid result variables; NULL for all */
    int output_count;
    bool counts_equilibria;  /* `output.equilibria` */
    int *richness_variables; /* those whose survivors `richness` counts, in increasing order */
    int richness_count;
    char *resolved; /* the whole sweep as YAML that stands alone and loads to the same sweep */
    char **warnings;
    int warning_count;
    struct SweepValues *values; /* private to sweep/ */
} Sweep;

/* Every parameter and start of one instance. Thread-safe. */
void sweep_instance(const Sweep *sweep, uint64_t index, double *parameters, double *initial);

/* The same, with one axis moved to any value, on the grid or not. */
void sweep_instance_between(const Sweep *sweep, uint64_t index, int axis, double value,
                            double *parameters, double *initial);

double sweep_axis_value(const Sweep *sweep, int axis, uint64_t point);
double sweep_sampled_value(const Sweep *sweep, int quantity, uint64_t draw);

/* False only if the parameter is exactly zero in no instance. */
bool sweep_parameter_may_be_zero(const Sweep *sweep, int parameter);

#endif
