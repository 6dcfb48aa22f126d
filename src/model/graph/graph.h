/* Expressions as one shared graph. Equal subexpressions are one node, and a node's operands always
 * come before it, so every pass is a loop and none recurses. Building is not thread-safe. */
#ifndef ECOSWEEP_MODEL_GRAPH_GRAPH_H
#define ECOSWEEP_MODEL_GRAPH_GRAPH_H

#include <stdbool.h>
#include <stdint.h>

typedef int32_t Node;

enum {
    NODE_NONE = -1,
    NODE_ZERO = 0,
    NODE_ONE = 1,
};

typedef enum {
    OPERATION_CONSTANT,
    OPERATION_PARAMETER,
    OPERATION_VARIABLE,
    OPERATION_TIME,
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_POWER,
    OPERATION_NEGATE,
    OPERATION_EXP,
    OPERATION_LOG,
    OPERATION_SQRT,
    OPERATION_SIN,
    OPERATION_COS,
    OPERATION_TAN,
    OPERATION_TANH,
    OPERATION_SELECT, /* first >= 0 ? second : third; `abs`, `min` and `max` are made of it */
    OPERATION_ASIN,
    OPERATION_ACOS,
    OPERATION_ATAN,
    OPERATION_SINH,
    OPERATION_COSH,
    OPERATION_ERF,
    /* Every discontinuity is one of these two, whose slope is 0. See switches.h. */
    OPERATION_STEP, /* 1 if its operand >= 0, else 0 */
    OPERATION_FLOOR,
    /* These two are found only in the values of parameters and starts. See random.h. */
    OPERATION_RANDOM,
    OPERATION_PROBIT,
    /* These three are found only in the array form of a model. See matrix.h. */
    OPERATION_LOOKUP, /* entry `third` of the `second` listed numbers that start at `first` */
    OPERATION_LIST,   /* two halves of a vector; it has no value of its own */
    OPERATION_ROW,    /* row `third` of a matrix with the keys `first`, times the vector `second` */
    OPERATION_COUNT,
} Operation;

enum {
    DEPENDS_ON_PARAMETER = 1,
    DEPENDS_ON_VARIABLE = 2,
    DEPENDS_ON_TIME = 4,
};

typedef struct {
    Operation operation;
    Node operand[3];  /* NODE_NONE where unused */
    int index;        /* of a parameter or variable */
    unsigned depends; /* DEPENDS_ON_ flags */
    double value;     /* of a constant */
} Term;

/* The hash is kept beside the node, since in a large graph each look at a term misses the cache. */
typedef struct {
    Node node;
    uint32_t hash;
} GraphSlot;

/* `terms` moves as the graph grows: copy a Term before building more nodes. */
typedef struct {
    Term *terms;
    int count;
    int capacity;
    GraphSlot *table;
    const struct ArrayForm *arrays; /* not owned; NULL unless the model is in its array form */
} Graph;

typedef struct {
    int arity;
    const char *name;           /* in generated code */
    double (*function)(double); /* for the elementary functions */
} OperationFacts;

extern const OperationFacts operation_facts[OPERATION_COUNT];

static inline bool operation_jumps(Operation operation) {
    return operation == OPERATION_STEP || operation == OPERATION_FLOOR;
}

double operation_apply(Operation operation, double first, double second, double third);

Graph *graph_create(void);
Graph *graph_copy(const Graph *graph); /* nodes keep their numbers */
void graph_destroy(Graph *graph);

Node graph_constant(Graph *graph, double value);
Node graph_parameter(Graph *graph, int index);
Node graph_variable(Graph *graph, int index);
Node graph_time(Graph *graph);

/* Builds a node, folding constants and identities such as 0*x and x^2 = x*x. */
Node graph_apply(Graph *graph, Operation operation, Node first, Node second, Node third);

/* The operation of `term` on `image[operand]` for each of its operands. */
Node graph_rebuild(Graph *graph, Term term, const Node *image);

Node graph_unary(Graph *graph, Operation operation, Node operand);
Node graph_add(Graph *graph, Node first, Node second);
Node graph_subtract(Graph *graph, Node first, Node second);
Node graph_multiply(Graph *graph, Node first, Node second);
Node graph_divide(Graph *graph, Node first, Node second);
Node graph_power(Graph *graph, Node base, Node exponent);
Node graph_scale(Graph *graph, double factor, Node operand);
Node graph_select(Graph *graph, Node test, Node not_negative, Node negative);
Node graph_absolute(Graph *graph, Node operand);
Node graph_minimum(Graph *graph, Node first, Node second);
Node graph_maximum(Graph *graph, Node first, Node second);

/* The nodes that `roots` need, operands first, in an order that follows the expressions alone.
 * The caller frees `nodes`. */
typedef struct {
    Node *nodes;
    int count;
} NodeList;

NodeList graph_reach(const Graph *graph, const Node *roots, int count);

/* The same, but an OPERATION_ROW counts as a leaf. */
NodeList graph_reach_rows(const Graph *graph, const Node *roots, int count);

/* A vector as a balanced tree of OPERATION_LIST, in which NODE_ZERO stands for any run of zeros.
 * The first half has (count + 1)/2 entries, and a vector of one entry is that entry. */
Node graph_list(Graph *graph, const Node *entries, int count);

/* What to put in place of each leaf. A NULL table or a NODE_NONE entry keeps the leaf. */
typedef struct {
    const Node *parameters;
    const Node *variables;
    const Node *time;
} Leaves;

/* `results` may be `roots`. */
void graph_substitute(Graph *graph, const Node *roots, int count, Leaves leaves, Node *results);

#endif
