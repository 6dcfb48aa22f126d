/* A model with what is known of its parameters put to use: which variables are populations. */
#ifndef ECOSWEEP_MODEL_SYSTEM_H
#define ECOSWEEP_MODEL_SYSTEM_H

#include "model/resets.h"

/* Has its own copy of the model's graph, in which the model's nodes keep their numbers. */
typedef struct {
    Graph *graph;
    int variable_count;
    int parameter_count;
    Node *rates;      /* the equations as written */
    Node *per_capita; /* rate/variable for a population, else NODE_NONE */
    bool is_map;      /* the rates are then the next values, after the events that recur */
    Resets resets;
    int observable_count;
    Node *observables;
    int *array_ends; /* for each variable, the first one after its array */
} System;

/* `known` holds each parameter's value, or NaN where it varies. Only zeros and exponents are put
 * into the expressions, so that one kernel serves other values of the rest. */
System *system_create(const Model *model, const double *known);
void system_destroy(System *system);

static inline bool system_is_population(const System *system, int variable) {
    return system->per_capita[variable] != NODE_NONE;
}

#endif
