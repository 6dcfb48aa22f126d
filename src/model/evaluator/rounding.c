#include "model/evaluator/rounding.h"

#include <math.h>

static double magnitude_of(const Term *step, double own, const double *values,
                           const double *magnitudes) {
    const Node *operand = step->operand;
    switch (step->operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
        return magnitudes[operand[0]] + magnitudes[operand[1]];
    case OPERATION_MULTIPLY:
        return fmax(magnitudes[operand[0]] * fabs(values[operand[1]]),
                    fabs(values[operand[0]]) * magnitudes[operand[1]]);
    case OPERATION_DIVIDE:
        return fmax(magnitudes[operand[0]], own * magnitudes[operand[1]]) /
               fabs(values[operand[1]]);
    case OPERATION_NEGATE:
        return magnitudes[operand[0]];
    case OPERATION_SELECT:
        return magnitudes[operand[values[operand[0]] >= 0 ? 1 : 2]];
    case OPERATION_LOG:
        return own + 1;
    case OPERATION_SIN:
    case OPERATION_COS:
    case OPERATION_TAN:
    case OPERATION_TANH:
    case OPERATION_ASIN:
    case OPERATION_ATAN:
    case OPERATION_SINH:
    case OPERATION_ERF:
        return fmax(own, fmin(1, magnitudes[operand[0]]));
    default:
        return own;
    }
}

static void measure_steps(const Program *program, int first, int count, const double *values,
                          double *magnitudes) {
    for (int place = first; place < first + count; place++) {
        magnitudes[place] =
            magnitude_of(&program->steps[place], fabs(values[place]), values, magnitudes);
    }
}

void rounding_magnitudes(const Program *program, const double *values, double *magnitudes) {
    const Schedule *schedule = program->schedule;
    if (!schedule) {
        measure_steps(program, 0, program->step_count, values, magnitudes);
        return;
    }
    for (const Run *run = schedule->runs; run < schedule->runs + schedule->run_count; run++) {
        if (run->operation == OPERATION_ROW) {
            schedule_row_magnitudes(schedule, run, values, magnitudes);
        } else {
            measure_steps(program, run->first, run->count, values, magnitudes);
        }
    }
}
