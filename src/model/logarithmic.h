/* The system with each population N held as ln|N|, in which 1e-3000 is an ordinary number. */
#ifndef ECOSWEEP_MODEL_LOGARITHMIC_H
#define ECOSWEEP_MODEL_LOGARITHMIC_H

#include "model/system.h"

/* What stands for ln 0. It is finite, so that differences of two of them are too. */
#define LOGARITHM_OF_ZERO (-1e300)

/* results[i] is the rate of ln|N| for a population, and the plain rate of any other variable.
 * Parameter `parameter_count + i` is the sign of population i: 1, −1, or 0 if it is absent. An
 * absent population's result is its rate of invasion, which may be undefined.
 *
 * Returns the number of ratios, powers and logarithms of quantities that vanish with the
 * populations. They are worked out from the logarithms, so they hold where N underflows; if there
 * are any, the rates may have no limit as populations tend to zero. */
int logarithmic_rates(const System *system, Node *results);

/* A value as mantissa·exp(exponent), beside its plain form. Whatever vanishes with the populations
 * or is an exponential goes into the exponent. */
typedef struct {
    Node plain;
    Node mantissa;
    Node exponent;
} LogarithmicForm;

/* Of any expressions in the variables, as functions of the point. */
void logarithmic_forms(const System *system, const Node *roots, int count, LogarithmicForm *forms);

#endif
