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

/* A time, with the terms that depend on it alone. */
typedef struct {
    Vector time;
    Vector terms[MODEL_FORCING_COUNT ? MODEL_FORCING_COUNT : 1];
} Instant;

VECTOR_INLINE void set_instant(Instant *instant, const Vector *constants, Vector time) {
    instant->time = time;
    MODEL_FORCING(constants, time, instant->terms);
}

VECTOR_INLINE const Vector *constants_of(const Lanes *lanes, const Vector *group) {
    (void)lanes;
    return group + MODEL_LAYOUT(lanes).constants;
}

VECTOR_INLINE void evaluate_at(const Lanes *lanes, const Vector *constants, const Instant *instant,
                               const Vector *state, Vector *rates) {
    (void)lanes;
#if MODEL_FORCING_COUNT
    Vector inputs[MODEL_DIMENSION(lanes) + MODEL_FORCING_COUNT];
    UNROLLED_FOR(index, MODEL_DIMENSION(lanes) + MODEL_FORCING_COUNT) {
        inputs[index] = index < MODEL_DIMENSION(lanes)
                            ? state[index]
                            : instant->terms[index - MODEL_DIMENSION(lanes)];
    }
    state = inputs;
#endif
    MODEL_RATES(lanes, constants, instant->time, state, rates);
}

VECTOR_INLINE void evaluate(const Lanes *lanes, const Vector *group, Vector time,
                            const Vector *state, Vector *rates) {
    Instant instant;
    set_instant(&instant, constants_of(lanes, group), time);
    evaluate_at(lanes, constants_of(lanes, group), &instant, state, rates);
}

static __attribute__((unused)) void give_rates(const Lanes *lanes, const void *constants,
                                               const void *time, const void *state, void *rates) {
    Instant instant;
    set_instant(&instant, constants, *(const Vector *)time);
    evaluate_at(lanes, constants, &instant, state, rates);
}

VECTOR_INLINE bool is_logarithm(const Lanes *lanes, int index) {
    return MODEL_HOLDS_POINT(lanes) && index < MODEL_LAYOUT(lanes).variable_count &&
           MODEL_IS_POPULATION(lanes, index);
}

#endif
