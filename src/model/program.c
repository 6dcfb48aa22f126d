#include "model/program.h"

#include "base/memory.h"

#include <stdlib.h>

Program *program_create(const Graph *graph, const Node *outputs, int count) {
    NodeList list = graph_reach(graph, outputs, count);
    int *place_of = memory_resize(NULL, graph->count, sizeof(int));
    Program *program = memory_allocate(1, sizeof *program);
    *program = (Program){memory_allocate(list.count, sizeof(Term)), list.count,
                         memory_allocate(count, sizeof(int)), count};
    for (int place = 0; place < list.count; place++) {
        Term step = graph->terms[list.nodes[place]];
        for (int side = 0; side < 3 && step.operand[side] != NODE_NONE; side++) {
            step.operand[side] = place_of[step.operand[side]];
        }
        program->steps[place] = step;
        place_of[list.nodes[place]] = place;
    }
    for (int output = 0; output < count; output++) {
        program->outputs[output] = place_of[outputs[output]];
    }
    free(place_of);
    free(list.nodes);
    return program;
}

void program_destroy(Program *program) {
    if (program) {
        free(program->steps);
        free(program->outputs);
        free(program);
    }
}

static double operand_value(const Term *step, int side, const double *values) {
    return step->operand[side] == NODE_NONE ? 0 : values[step->operand[side]];
}

void program_evaluate(const Program *program, const double *parameters, double time,
                      const double *variables, double *values, double *outputs) {
    for (int place = 0; place < program->step_count; place++) {
        const Term *step = &program->steps[place];
        switch (step->operation) {
        case OPERATION_CONSTANT:
            values[place] = step->value;
            break;
        case OPERATION_PARAMETER:
            values[place] = parameters[step->index];
            break;
        case OPERATION_VARIABLE:
            values[place] = variables[step->index];
            break;
        case OPERATION_TIME:
            values[place] = time;
            break;
        case OPERATION_ADD:
            values[place] = values[step->operand[0]] + values[step->operand[1]];
            break;
        case OPERATION_MULTIPLY:
            values[place] = values[step->operand[0]] * values[step->operand[1]];
            break;
        default:
            values[place] =
                operation_apply(step->operation, values[step->operand[0]],
                                operand_value(step, 1, values), operand_value(step, 2, values));
        }
    }
    for (int output = 0; output < program->output_count; output++) {
        outputs[output] = values[program->outputs[output]];
    }
}
