/* A model as its author wrote it: names, and expressions with every `define` put in place. */
#ifndef ECOSWEEP_MODEL_MODEL_H
#define ECOSWEEP_MODEL_MODEL_H

#include "model/graph.h"

enum {
    MODEL_VARIABLE_LIMIT = 1024
};

/* Owns its graph, names and lists. */
typedef struct {
    Graph *graph;
    int variable_count;
    char **variable_names;
    Node *equations;
    int parameter_count;
    char **parameter_names;
    int definition_count;
    char **definition_names;
    Node *definitions;
} Model;

void model_destroy(Model *model);

#endif
