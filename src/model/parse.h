/* From the text of an expression to nodes of a graph, in two steps, so that the caller can look the
 * names up and order its expressions in between. Both take linear time and never recurse. */
#ifndef ECOSWEEP_MODEL_PARSE_H
#define ECOSWEEP_MODEL_PARSE_H

#include "model/graph.h"

#include <stddef.h>

enum {
    EXPRESSION_NESTING_LIMIT = 1000, /* brackets within brackets */
    EXPRESSION_NAME_LIMIT = 200,     /* bytes */
    EXPRESSION_FAULT_SIZE = 1024,
};

/* Only the first kind stands for a value. The others are ambiguous if the model has that name. */
typedef enum {
    MENTION_VALUE,
    MENTION_FUNCTION, /* Sin(1 - x) */
    MENTION_EXPONENT, /* the d1 of 2d1 */
} MentionKind;

typedef struct {
    char *key; /* see token_key */
    size_t offset;
    MentionKind kind;
} Mention;

typedef struct {
    struct ExpressionStep *steps; /* in postfix order */
    int step_count;
    Mention *mentions; /* in the order written */
    int mention_count;
} Expression;

typedef struct {
    size_t offset; /* in bytes */
    char cause[EXPRESSION_FAULT_SIZE];
} ExpressionFault;

/* NULL, with `fault` filled, if the text is no expression. */
Expression *expression_parse(const char *text, ExpressionFault *fault);
void expression_destroy(Expression *expression);

/* `named` has a node for each mention of a value, at that mention's place. */
Node expression_build(const Expression *expression, Graph *graph, const Node *named);

#endif
