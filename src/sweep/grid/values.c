#include "sweep/grid/values.h"

void values_follow(const SweepValues *values, double *parameters, double *initial) {
    const Program *program = values->derived;
    double room[program->step_count + program->output_count + 1]; /* see LIMIT_DERIVED_STEPS */
    double *outputs = room + program->step_count;
    program_evaluate(program, parameters, 0, initial, room, outputs);
    for (int output = 0; output < program->output_count; output++) {
        Target target = values->derived_targets[output];
        (target.is_initial ? initial : parameters)[target.index] = outputs[output] + 0.0;
    }
}
