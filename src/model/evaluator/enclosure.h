/* Interval arithmetic: bounds on every value that a program takes over a span of time. Rounding is
 * not directed, since the bounds only guide the steps. */
#ifndef ECOSWEEP_MODEL_EVALUATOR_ENCLOSURE_H
#define ECOSWEEP_MODEL_EVALUATOR_ENCLOSURE_H

#include "model/evaluator/program.h"

typedef struct {
    double low;
    double high;
} Enclosure;

/* For a program with no variables. `bounds` takes one enclosure for each step. */
void enclosure_evaluate(const Program *program, const double *parameters, Enclosure time,
                        Enclosure *bounds);

#endif
