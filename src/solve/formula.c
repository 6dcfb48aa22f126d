#include "solve/formula.h"

#include "base/memory.h"
#include "model/derivative.h"
#include "model/rounding.h"

#include <math.h>
#include <stdlib.h>

struct Formula {
    Program *program;
    const double *parameters;
    double *values;
    double *magnitudes;
};

Formula *formula_create(const Graph *graph, const Node *outputs, int count,
                        const double *parameters) {
    Program *program = program_create(graph, outputs, count);
    Formula formula = {program, parameters, memory_allocate(program->step_count, sizeof(double)),
                       memory_allocate(program->step_count, sizeof(double))};
    return memory_copy(&formula, 1, sizeof formula);
}

Formula *formula_create_jacobian(Graph *graph, const Node *rates, int count,
                                 const double *parameters) {
    Node *entries = memory_allocate((size_t)count * count, sizeof(Node));
    derivative_jacobian(graph, rates, count, entries);
    Formula *formula = formula_create(graph, entries, count * count, parameters);
    free(entries);
    return formula;
}

void formula_destroy(Formula *formula) {
    if (formula) {
        program_destroy(formula->program);
        free(formula->values);
        free(formula->magnitudes);
        free(formula);
    }
}

bool formula_evaluate(Formula *formula, double time, const double *variables, double *outputs) {
    program_evaluate(formula->program, formula->parameters, time, variables, formula->values,
                     outputs);
    for (int output = 0; output < formula->program->output_count; output++) {
        if (!isfinite(outputs[output])) {
            return false;
        }
    }
    return true;
}

void formula_magnitudes(Formula *formula, double *magnitudes) {
    const Program *program = formula->program;
    rounding_magnitudes(program, formula->values, formula->magnitudes);
    for (int output = 0; output < program->output_count; output++) {
        magnitudes[output] = formula->magnitudes[program->outputs[output]];
    }
}

bool formula_depends(const Formula *formula, unsigned flags) {
    for (int place = 0; place < formula->program->step_count; place++) {
        if (formula->program->steps[place].depends & flags) {
            return true;
        }
    }
    return false;
}

bool formula_has_corners(const Formula *formula) {
    for (int place = 0; place < formula->program->step_count; place++) {
        const Term *step = &formula->program->steps[place];
        if (step->operation == OPERATION_SELECT && (step->depends & DEPENDS_ON_VARIABLE)) {
            return true;
        }
    }
    return false;
}
