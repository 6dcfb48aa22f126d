/* Finds the variables that are a factor of their own equation, however that is written. */
#ifndef ECOSWEEP_MODEL_POPULATION_H
#define ECOSWEEP_MODEL_POPULATION_H

#include "model/graph/graph.h"

#include <math.h>

typedef struct {
    Graph *graph;
    int variable_count;
    int parameter_count;
    const Node *rates;
    Node *per_capita; /* to be filled: rate/variable for a population, else NODE_NONE */
} Factoring;

/* A NaN with its sign set stands for a parameter that varies among negative values. */
#define POPULATION_ANY_NEGATIVE copysign(NAN, -1)

/* `known` holds each parameter's value, or NaN where it varies among positive ones. */
void population_factor(const Factoring *system, const double *known);

/* Of another expression, once `per_capita` is filled: node/variable, or NODE_NONE if the variable
 * is no factor of it; and 1 or −1 if it seems to keep that sign, else 0. */
Node population_quotient(const Factoring *system, const double *known, Node node, int variable);
int population_sign_of(const Factoring *system, const double *known, Node node);

#endif
