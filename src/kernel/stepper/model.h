/* What the stepper knows of its model. A compiled kernel has a generated file in place of this one,
 * with constants and straight-line code. This one serves any model through the plain evaluator. */
#ifndef ECOSWEEP_KERNEL_STEPPER_MODEL_H
#define ECOSWEEP_KERNEL_STEPPER_MODEL_H

#include "lanes.h"
#include "vector.h"

#define MODEL_STEPPER evaluator_stepper
#define MODEL_STIFF_STEPPER evaluator_stiff_stepper
#define MODEL_PAIR_STEPPER evaluator_pair_stepper
#define MODEL_SERIES_STEPPER evaluator_series_stepper
#define MODEL_IS_MAP(lanes) ((lanes)->is_map)
#define MODEL_GROUPS 1
#define MODEL_FIXED_STEPS true
#define MODEL_RUNS_UNRECORDED true
#define MODEL_UNRECORDED_GROUPS 1
#define MODEL_DIMENSION(lanes) ((lanes)->layout.dimension)
#define MODEL_LAYOUT(lanes) ((lanes)->layout)
#define MODEL_CHECKS_DEFECT(lanes) ((lanes)->checks_defect)
#define MODEL_HAS_CUTOFFS(lanes) ((lanes)->has_cutoffs)
#define MODEL_HOLDS_POINT(lanes) ((lanes)->holds_point)
#define MODEL_IS_POPULATION(lanes, variable) ((lanes)->is_population[variable])
#define MODEL_RATES(lanes, constants, time, state, rates)                                          \
    (lanes)->evaluate((lanes)->context, constants, time, state, rates)
#define MODEL_FORCING_COUNT 0
#define MODEL_FORCING(constants, time, terms) (void)(constants)
#define MODEL_CALL(lanes, ...) (lanes)->evaluate_stiff((lanes)->context, __VA_ARGS__)
#define MODEL_SERIES(lanes, ...) (lanes)->evaluate_series((lanes)->context, __VA_ARGS__)
#define MODEL_UNROLL

#endif
