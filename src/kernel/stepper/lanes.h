/* The memory that the program and a compiled stepper share. A block is several groups; a group is
 * a list of vectors, laid out as below; and each lane of those vectors is one instance. */
#ifndef ECOSWEEP_KERNEL_STEPPER_LANES_H
#define ECOSWEEP_KERNEL_STEPPER_LANES_H

#include <stdbool.h>

enum {
    SEGMENT_STEPS = 48, /* tried in one call; the record has a row for the start and for each */
    SERIES_ORDER = 12,  /* of the HPM stepper: about the fastest for any tolerance below 1e-7 */
    SERIES_ROWS = 2,    /* that one of its steps fills, while the evidence reads them */
    DECIMATION = 4,     /* fixed steps to a row, where they are much finer than the record needs */
};

/* An error in ln N is relative already. Only a vast depth, which rounds, adds to what is allowed.
 */
#define LOGARITHM_ERROR_SHARE 1e-4

enum {
    LANE_TIME,
    LANE_STEP,          /* the next to try */
    LANE_CEILING,       /* on the step */
    LANE_TOLERANCE,     /* on its error, relative to the floor plus the size of each variable */
    LANE_ROW_TOLERANCE, /* likewise for the cubics through the rows, where that is not implied */
    LANE_STOP,          /* a time not to pass */
    LANE_ALLOWANCE,     /* of steps to try; 0 leaves a lane as it is */
    LANE_TAKEN,         /* the steps that the last segment kept */
    LANE_STATE,
};

/* A row's step is the one that led to it, and 0 if that was rejected. After the state come its
 * rates, then each variable's integral since row 0: that of |N| where the state is ln|N|. */
enum {
    ROW_TIME,
    ROW_STEP,
    ROW_STATE,
};

/* Places in a group. `low`, `high` and `falls` sum up the last segment, for each variable. The
 * dimension is the number of variables, doubled where a tangent vector follows them. */
typedef struct {
    int variable_count;
    int dimension;
    int constant_count;
    int floor;
    int low;
    int high;
    int falls; /* bit r of its bits is set if the rate in row r is negative */
    int constants;
    int record;
    int row_size;
    int group_size;
} LaneLayout;

static inline LaneLayout lane_layout(int variable_count, int dimension, int constant_count) {
    LaneLayout layout = {
        .variable_count = variable_count, .dimension = dimension, .constant_count = constant_count};
    layout.floor = LANE_STATE + dimension;
    layout.low = layout.floor + dimension;
    layout.high = layout.low + variable_count;
    layout.falls = layout.high + variable_count;
    layout.constants = layout.falls + variable_count;
    layout.record = layout.constants + constant_count;
    layout.row_size = ROW_STATE + 2 * dimension + variable_count;
    layout.group_size = layout.record + (SEGMENT_STEPS + 1) * layout.row_size;
    return layout;
}

/* A sparse LU factorisation: for each pivot, the entries below it and then those to its right. */
typedef struct {
    int variable; /* the entry's row if it lies below the pivot, else its column */
    int cell;
} Entry;

typedef struct {
    int variable;
    int cell;
    const Entry *below;
    const Entry *right;
    const Entry *end;
} Pivot;

typedef struct {
    const Pivot *pivots;
    const int *cells; /* of each row and column */
    int entry_count;  /* the first cells, which the Jacobian fills */
    int cell_count;
} Elimination;

/* What the stiff stepper evaluates at a point. */
typedef enum {
    STIFF_RATES,
    STIFF_SLOPES, /* ∂f/∂t, then the Jacobian's entries */
    STIFF_TANGENT,
} StiffRoutine;

enum {
    STIFF_WORK_VECTORS = 27 /* for each variable, besides the cells */
};

typedef struct Lanes {
    double *memory;
    LaneLayout layout;
    int busy_groups; /* the first so many are stepped */
    bool is_map;
    bool fixed_step;
    bool checks_defect;
    bool has_cutoffs;
    bool holds_point;
    const bool *is_population; /* for each variable */
    /* The plain evaluator, for a stepper that has no compiled model. */
    void (*evaluate)(void *context, const double *constants, double time, const double *state,
                     double *rates);
    void *context;
    /* For the stiff stepper. The first is its plain evaluator; the second is the point stepper's
     * `rates`, which saves compiling the tangent equations twice. */
    void (*evaluate_stiff)(void *context, StiffRoutine routine, const double *constants,
                           double time, const double *point, double *results);
    void (*tangent_rates)(const struct Lanes *lanes, const void *constants, const void *time,
                          const void *point, void *rates);
    const Elimination *elimination;
    double *work;
    /* For the HPM stepper. */
    void (*evaluate_series)(void *context, const double *constants, double time,
                            const double *state, double *terms);
    int rows_in_step;
} Lanes;

typedef struct {
    int width;
    int groups; /* in a block */
    /* Tries SEGMENT_STEPS steps in each lane, and records and sums up the path. */
    void (*advance)(const Lanes *lanes);
    /* Sums up a record that was written by other means. */
    void (*sum_up)(const Lanes *lanes);
    /* Takes `count` steps of one size, and records nothing. May be NULL. */
    void (*run_unrecorded)(const Lanes *lanes, double step, int count);
    /* A segment of such steps, DECIMATION to a row. NULL along with `run_unrecorded`. */
    void (*run_decimated)(const Lanes *lanes, double step);
    /* The model's rates, on vectors of this width. */
    void (*rates)(const Lanes *lanes, const void *constants, const void *time, const void *state,
                  void *rates);
} Stepper;

#endif
