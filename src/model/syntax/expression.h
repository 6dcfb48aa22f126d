/* A parsed expression, and the building of it into nodes of a graph. */
#ifndef ECOSWEEP_MODEL_SYNTAX_EXPRESSION_H
#define ECOSWEEP_MODEL_SYNTAX_EXPRESSION_H

#include "model/syntax/function.h"

#include <stddef.h>

typedef enum {
    MENTION_VALUE,
    MENTION_CALL,  /* of the model's own function, or an array with its subscripts */
    MENTION_INDEX, /* over which a reduction runs */
    /* These two are ambiguous if the model has that name. */
    MENTION_FUNCTION, /* Sin(1 - x) */
    MENTION_EXPONENT, /* the d1 of 2d1 */
} MentionKind;

typedef struct {
    char *key; /* see token_key */
    size_t offset;
    MentionKind kind;
    int call;     /* if it is a whole argument of a MENTION_CALL, that mention; else -1 */
    int argument; /* and which, from 0 */
} Mention;

/* The steps from `first` up to `end`, which work out one value. */
typedef struct {
    int first;
    int end;
} Span;

/* A "local" is an argument of the function or a subscript of the entry that the expression defines,
 * and after those the index of each reduction that is open. */
typedef struct {
    const Function *function;
    int mention;    /* of its index */
    int local;      /* that holds its index */
    Span condition; /* empty if there is none */
    Span body;
} Reduction;

typedef enum {
    STEP_NUMBER,
    STEP_NAME,      /* mention `index`, with `count` arguments or subscripts */
    STEP_LOCAL,     /* local `index` */
    STEP_FUNCTION,  /* of `count` arguments; for a draw, `index` is its place among the draws */
    STEP_BRANCH,    /* opens branch `count`, 1 or 2, of an `if`; it ends before step `index` */
    STEP_REDUCTION, /* opens reduction `index` */
} StepKind;

typedef struct {
    StepKind kind;
    int index;
    int count;
    union {
        double number;
        const Function *function;
    };
} ExpressionStep;

typedef struct {
    ExpressionStep *steps; /* in postfix order */
    int step_count;
    Mention *mentions; /* in the order written */
    int mention_count;
    Reduction *reductions;
    int reduction_count;
    int local_count;
    int draw_count;
} Expression;

void expression_destroy(Expression *expression);

/* What gives names their meaning. The first three return NODE_NONE to stop the building. Those
 * that an expression does not need may be NULL. */
typedef struct ExpressionHost {
    Node (*name)(struct ExpressionHost *host, int mention, const Node *arguments, int count);
    Node (*reduce)(struct ExpressionHost *host, int reduction);
    Node (*uniform)(struct ExpressionHost *host, int draw);
    /* A node's value if it never changes, else NaN. An `if` on such a node builds one branch. */
    double (*known)(struct ExpressionHost *host, Node node);
    Graph *graph;
    Node *locals;
} ExpressionHost;

/* Takes linear time, and recurses only through the host. NODE_NONE if the host stopped it. */
Node expression_run(const Expression *expression, Span span, ExpressionHost *host);

/* For an expression that was parsed with no vocabulary. `named` has a node for each mention of a
 * value, at that mention's place. */
Node expression_build(const Expression *expression, Graph *graph, const Node *named);

#endif
