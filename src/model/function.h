/* The functions that an expression may call. A new one is one entry in function.c. */
#ifndef ECOSWEEP_MODEL_FUNCTION_H
#define ECOSWEEP_MODEL_FUNCTION_H

#include "model/graph.h"

/* Exactly one of `operation`, `unary` and `binary` says how to build it. */
typedef struct {
    const char *name;
    Node (*unary)(Graph *graph, Node argument);
    Node (*binary)(Graph *graph, Node first, Node second);
    Operation operation;
    bool folds; /* takes two arguments or more */
} Function;

/* Ends with a NULL name. */
extern const Function functions[];

/* In any letter case; NULL if there is none. */
const Function *function_find(const char *name);

Node function_build(const Function *function, Graph *graph, const Node *arguments, int count);

#endif
