#include "model/evaluator/program.h"

#include "base/memory.h"
#include "base/scratch.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* A schedule needs the constant 0 as its first step. */
static NodeList reach_from_zero(const Graph *graph, const Node *outputs, int count) {
    Node *roots = memory_allocate(count + 1, sizeof(Node));
    for (int output = 0; output < count; output++) {
        roots[output + 1] = outputs[output];
    }
    NodeList list = graph_reach(graph, roots, count + 1);
    free(roots);
    return list;
}

static Program *create(const Graph *graph, const Node *outputs, int count, int first_late) {
    NodeList list = (graph->arrays ? reach_from_zero : graph_reach)(graph, outputs, count);
    int *place_of = memory_resize(NULL, graph->count, sizeof(int));
    Program *program = memory_allocate(1, sizeof *program);
    *program = (Program){.steps = memory_allocate(list.count, sizeof(Term)),
                         .step_count = list.count,
                         .outputs = memory_allocate(count, sizeof(int)),
                         .output_count = count};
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
    if (graph->arrays) {
        program->schedule = schedule_create(graph->arrays, program->steps, list.count,
                                            program->outputs, count, first_late);
        program->output_access = access_of(program->outputs, count);
    }
    return program;
}

Program *program_create(const Graph *graph, const Node *outputs, int count) {
    return create(graph, outputs, count, INT_MAX);
}

Program *program_create_jacobian(const Graph *graph, const Node *outputs, int size,
                                 bool is_packed) {
    Program *program = create(graph, outputs, 2 * size, size);
    program->jacobian_size = size;
    program->is_packed = is_packed;
    program->sparsity = sparsity_create(graph, outputs + size, size);
    return program;
}

int *program_jacobian_places(const Program *program, int *count) {
    const Sparsity *sparsity = program->sparsity;
    int size = program->jacobian_size;
    *count = sparsity ? sparsity->starts[size] : size * size;
    int *places = memory_allocate(*count, sizeof(int));
    for (int entry = 0, row = 0; entry < *count; entry++) {
        while (sparsity && entry >= sparsity->starts[row + 1]) {
            row++;
        }
        places[entry] = sparsity ? row * size + sparsity->columns[entry] : entry;
    }
    return places;
}

void program_destroy(Program *program) {
    if (program) {
        schedule_destroy(program->schedule);
        sparsity_destroy(program->sparsity);
        free(program->steps);
        free(program->outputs);
        free(program);
    }
}

static double operand_value(const Term *step, int side, const double *values) {
    return step->operand[side] == NODE_NONE ? 0 : values[step->operand[side]];
}

static void evaluate_steps(const Program *program, const double *parameters, double time,
                           const double *variables, double *values) {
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
}

static void store_group(const Program *program, const double *values, int group, double *jacobian) {
    const Sparsity *sparsity = program->sparsity;
    ptrdiff_t size = program->jacobian_size;
    const int *changes = program->outputs + size;
    for (int row = 0; !sparsity && row < size; row++) {
        jacobian[row * size + group] = values[changes[row]];
    }
    for (int row = 0; sparsity && row < size; row++) {
        for (int entry = sparsity->starts[row]; entry < sparsity->starts[row + 1]; entry++) {
            if (sparsity->group_of[sparsity->columns[entry]] == group) {
                jacobian[program->is_packed ? entry : row * size + sparsity->columns[entry]] =
                    values[changes[row]];
            }
        }
    }
}

/* The rates are worked out once, and only their change again for each group of columns. */
static void evaluate_jacobian(const Program *program, const double *parameters, double time,
                              const double *variables, double *values, double *outputs) {
    const Sparsity *sparsity = program->sparsity;
    size_t size = program->jacobian_size;
    SCRATCH(point, 2 * size);
    memcpy(point, variables, size * sizeof(double));
    if (sparsity && !program->is_packed) {
        memset(outputs + size, 0, size * size * sizeof(double));
    }
    memset(point + size, 0, size * sizeof(double));
    for (int group = 0; group < (sparsity ? sparsity->group_count : (int)size); group++) {
        for (size_t column = 0; sparsity && column < size; column++) {
            point[size + column] = sparsity->group_of[column] == group;
        }
        if (!sparsity) {
            point[size + (group ? group - 1 : 0)] = 0;
            point[size + group] = 1;
        }
        schedule_evaluate(program->schedule, group ? program->schedule->first_late_run : 0,
                          parameters, time, point, values);
        store_group(program, values, group, outputs + size);
    }
}

void program_evaluate(const Program *program, const double *parameters, double time,
                      const double *variables, double *values, double *outputs) {
    if (program->jacobian_size) {
        evaluate_jacobian(program, parameters, time, variables, values, outputs);
    } else if (program->schedule) {
        schedule_evaluate(program->schedule, 0, parameters, time, variables, values);
    } else {
        evaluate_steps(program, parameters, time, variables, values);
    }
    int count = program->jacobian_size ? program->jacobian_size : program->output_count;
    access_gather(program->output_access, values, program->outputs, count, outputs);
}
