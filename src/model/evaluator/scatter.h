/* Values at which to probe an expression for an identity. */
#ifndef ECOSWEEP_MODEL_EVALUATOR_SCATTER_H
#define ECOSWEEP_MODEL_EVALUATOR_SCATTER_H

#include <math.h>

/* Between 0.5 and 1.5. The factors are irrational, so no two inputs keep step with each other. */
static inline double scattered(int probe, int index) {
    return 0.5 + fmod((probe + 1) * 0.7548776662466927 * (index + 1.5698402909980532), 1);
}

#endif
