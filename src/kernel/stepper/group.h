/* The stepper's view of a group of lanes. */
#ifndef ECOSWEEP_KERNEL_STEPPER_GROUP_H
#define ECOSWEEP_KERNEL_STEPPER_GROUP_H

#include "model.h"

#include <stddef.h>

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declared name cannot have them. */
#define UNROLLED_FOR(index, count) MODEL_UNROLL for (int index = 0; (index) < (count); (index)++)

VECTOR_INLINE Vector *group_at(const Lanes *lanes, int group) {
    return (Vector *)lanes->memory + (ptrdiff_t)group * MODEL_LAYOUT(lanes).group_size;
}

VECTOR_INLINE Vector *row_at(const Lanes *lanes, Vector *group, int row) {
    return group + MODEL_LAYOUT(lanes).record + (ptrdiff_t)row * MODEL_LAYOUT(lanes).row_size;
}

VECTOR_INLINE void evaluate(const Lanes *lanes, const Vector *group, Vector time,
                            const Vector *state, Vector *rates) {
    (void)lanes;
    MODEL_RATES(lanes, group + MODEL_LAYOUT(lanes).constants, time, state, rates);
}

VECTOR_INLINE bool is_logarithm(const Lanes *lanes, int index) {
    return MODEL_HOLDS_POINT(lanes) && index < MODEL_LAYOUT(lanes).variable_count &&
           MODEL_IS_POPULATION(lanes, index);
}

#endif
