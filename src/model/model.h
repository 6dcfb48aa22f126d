/* A model as its author wrote it: names, and expressions with every `define` put in place. */
#ifndef ECOSWEEP_MODEL_MODEL_H
#define ECOSWEEP_MODEL_MODEL_H

#include "model/graph/graph.h"

enum {
    MODEL_VARIABLE_LIMIT = 10000
};

typedef enum {
    EVENT_EVERY,
    EVENT_AT,
    EVENT_WHEN,
} EventKind;

typedef struct {
    int variable;
    Node value; /* of the parameters, the time, and the variables as they were before the event */
} Assignment;

/* Nodes that its kind does not use are NODE_NONE. Times depend on the parameters alone. */
typedef struct {
    EventKind kind;
    Node interval; /* EVENT_EVERY: it fires at first + k·interval, for k = 0, 1, 2, ... */
    Node first;
    Node *times; /* EVENT_AT: as written, so in any order, and some may lie before the start */
    int time_count;
    Node condition;          /* EVENT_WHEN: worth 1 or 0; it fires as that turns from 0 to 1 */
    bool at_start;           /* and at the start, if it is 1 there */
    Assignment *assignments; /* each to another variable */
    int assignment_count;
} Event;

/* Owns its graph, names and lists. */
typedef struct {
    Graph *graph;
    int variable_count;
    char **variable_names;
    Node *equations; /* the time derivatives; for a map, the values in the next generation */
    bool is_map;
    bool has_indices;
    struct ArrayForm
        *arrays; /* NULL unless it is too large to write out and compile; see matrix.h */
    int parameter_count;
    char **parameter_names;
    int definition_count;
    char **definition_names;
    Node *definitions;

    Event *events; /* those that fall at one time run in this order */
    int event_count;
    /* Each of these lists is NULL unless the model uses it, and then has an entry for each
     * variable, with NODE_NONE where there is none. Their nodes depend on the parameters alone. */
    Node *thresholds;    /* of extinction */
    Node *phase_periods; /* after which the equations repeat in that variable; of either sign */
    bool *is_total;      /* nothing but totals and observables depends on a total */
    bool has_population_threshold;
    Node population_threshold; /* for every population */

    int observable_count;
    char **observable_names;
    Node *observables;
} Model;

/* The equations, and then the condition and the new values of each event. The caller frees them. */
NodeList model_dynamic_nodes(const Model *model);

/* Adds a copy of a name to one of a model's lists, and returns its place. */
int model_add_name(char ***names, int *count, const char *name);

void model_destroy(Model *model);

#endif
