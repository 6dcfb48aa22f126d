#include "sweep/grid/values.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    MOST_ON_THE_STACK = 2048
};

void values_follow(const SweepValues *values, double *parameters, double *initial) {
    const Program *program = values->derived;
    size_t size = (size_t)program->step_count + (size_t)program->output_count;
    double stack_room[MOST_ON_THE_STACK];
    double *heap_room = size > MOST_ON_THE_STACK ? memory_resize(NULL, size, sizeof(double)) : NULL;
    double *room = heap_room ? heap_room : stack_room;
    double *outputs = room + program->step_count;
    program_evaluate(program, parameters, 0, initial, room, outputs);
    for (int output = 0; output < program->output_count; output++) {
        DerivedTarget target = values->derived_targets[output];
        (target.is_initial ? initial : parameters)[target.index] = outputs[output] + 0.0;
    }
    free(heap_room);
}
