/* The functions and operators of expressions. A new function is one entry in function.c. */
#ifndef ECOSWEEP_MODEL_SYNTAX_FUNCTION_H
#define ECOSWEEP_MODEL_SYNTAX_FUNCTION_H

#include "model/graph/graph.h"

typedef enum {
    FUNCTION_PLAIN,
    FUNCTION_FOLD,      /* `binary` over two arguments or more */
    FUNCTION_CHOICE,    /* `if` */
    FUNCTION_REDUCTION, /* `binary` over an index, from `identity` */
    FUNCTION_DRAW,      /* its last operand is a uniform number, which is not written */
} FunctionKind;

/* Exactly one of `operation`, `unary`, `binary` and `ternary` says how to build it. */
typedef struct {
    const char *name;
    Node (*unary)(Graph *graph, Node argument);
    Node (*binary)(Graph *graph, Node first, Node second);
    Node (*ternary)(Graph *graph, Node first, Node second, Node third);
    Operation operation;
    FunctionKind kind;
    double identity;
} Function;

/* Ends with a NULL name. */
extern const Function functions[];

/* In any letter case; NULL if there is none. */
const Function *function_find(const char *name);

/* The number of arguments that are written; for a fold, the least. */
int function_arity(const Function *function);

Node function_build(const Function *function, Graph *graph, const Node *arguments, int count);

/* The signs of the operators that are no token's. */
enum {
    SIGN_NEGATE = '~',
    SIGN_NOT = '!',
    SIGN_AND = '&',
    SIGN_OR = '|',
};

/* From the loosest to the tightest. */
typedef enum {
    BINDING_NONE,
    BINDING_OR,
    BINDING_AND,
    BINDING_NOT,
    BINDING_COMPARISON,
    BINDING_SUM,
    BINDING_PRODUCT,
    BINDING_NEGATION,
    BINDING_POWER,
} Binding;

typedef struct {
    Binding binding;
    Function function;
} Operator;

/* For any sign; its binding is BINDING_NONE if that is no operator. */
const Operator *function_operator(char sign);

#endif
