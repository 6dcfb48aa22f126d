#include "invariant/roots/evaluable.h"

#include "base/memory.h"
#include "model/evaluator/rounding.h"
#include "model/graph/derivative.h"

#include <math.h>
#include <stdlib.h>

struct Evaluable {
    Program *program;
    const double *parameters;
    double *values;
    double *magnitudes;
};

Evaluable *evaluable_create(const Graph *graph, const Node *outputs, int count,
                            const double *parameters) {
    Program *program = program_create(graph, outputs, count);
    Evaluable evaluable = {program, parameters,
                           memory_allocate(program->step_count, sizeof(double)),
                           memory_allocate(program->step_count, sizeof(double))};
    return memory_copy(&evaluable, 1, sizeof evaluable);
}

Evaluable *evaluable_create_jacobian(Graph *graph, const Node *rates, int count,
                                     const double *parameters) {
    Node *entries = memory_allocate((size_t)count * count, sizeof(Node));
    derivative_jacobian(graph, rates, count, entries);
    Evaluable *evaluable = evaluable_create(graph, entries, count * count, parameters);
    free(entries);
    return evaluable;
}

void evaluable_destroy(Evaluable *evaluable) {
    if (evaluable) {
        program_destroy(evaluable->program);
        free(evaluable->values);
        free(evaluable->magnitudes);
        free(evaluable);
    }
}

bool evaluable_evaluate(Evaluable *evaluable, double time, const double *variables,
                        double *outputs) {
    program_evaluate(evaluable->program, evaluable->parameters, time, variables, evaluable->values,
                     outputs);
    for (int output = 0; output < evaluable->program->output_count; output++) {
        if (!isfinite(outputs[output])) {
            return false;
        }
    }
    return true;
}

void evaluable_magnitudes(Evaluable *evaluable, double *magnitudes) {
    const Program *program = evaluable->program;
    rounding_magnitudes(program, evaluable->values, evaluable->magnitudes);
    for (int output = 0; output < program->output_count; output++) {
        magnitudes[output] = evaluable->magnitudes[program->outputs[output]];
    }
}

bool evaluable_depends(const Evaluable *evaluable, unsigned flags) {
    for (int place = 0; place < evaluable->program->step_count; place++) {
        if (evaluable->program->steps[place].depends & flags) {
            return true;
        }
    }
    return false;
}

bool evaluable_applies(const Evaluable *evaluable, Operation operation) {
    for (int place = 0; place < evaluable->program->step_count; place++) {
        const Term *step = &evaluable->program->steps[place];
        if (step->operation == operation && (step->depends & DEPENDS_ON_VARIABLE)) {
            return true;
        }
    }
    return false;
}
