#include "import/sbml/operators.h"

#include "import/draft/supplied.h"

#include <math.h>

typedef struct {
    ASTNodeType_t type;
    int count; /* of arguments */
    const char *name;
} Named;

static const Named named_functions[] = {
    {AST_FUNCTION_ABS, 1, "abs"},
    {AST_FUNCTION_EXP, 1, "exp"},
    {AST_FUNCTION_LN, 1, "ln"},
    {AST_FUNCTION_FACTORIAL, 1, "factorial"},
    {AST_FUNCTION_FLOOR, 1, "floor"},
    {AST_FUNCTION_CEILING, 1, "ceil"},
    {AST_FUNCTION_SIN, 1, "sin"},
    {AST_FUNCTION_ARCSIN, 1, "asin"},
    {AST_FUNCTION_COS, 1, "cos"},
    {AST_FUNCTION_ARCCOS, 1, "acos"},
    {AST_FUNCTION_TAN, 1, "tan"},
    {AST_FUNCTION_ARCTAN, 1, "atan"},
    {AST_FUNCTION_SEC, 1, "sec"},
    {AST_FUNCTION_ARCSEC, 1, "asec"},
    {AST_FUNCTION_CSC, 1, "csc"},
    {AST_FUNCTION_ARCCSC, 1, "acsc"},
    {AST_FUNCTION_COT, 1, "cot"},
    {AST_FUNCTION_ARCCOT, 1, "acot"},
    {AST_FUNCTION_SINH, 1, "sinh"},
    {AST_FUNCTION_ARCSINH, 1, "asinh"},
    {AST_FUNCTION_COSH, 1, "cosh"},
    {AST_FUNCTION_ARCCOSH, 1, "acosh"},
    {AST_FUNCTION_TANH, 1, "tanh"},
    {AST_FUNCTION_ARCTANH, 1, "atanh"},
    {AST_FUNCTION_SECH, 1, "sech"},
    {AST_FUNCTION_ARCSECH, 1, "asech"},
    {AST_FUNCTION_CSCH, 1, "csch"},
    {AST_FUNCTION_ARCCSCH, 1, "acsch"},
    {AST_FUNCTION_COTH, 1, "coth"},
    {AST_FUNCTION_ARCCOTH, 1, "acoth"},
    {AST_FUNCTION_QUOTIENT, 2, "quotient"},
    {AST_FUNCTION_REM, 2, "rem"},
};

typedef struct {
    ASTNodeType_t type;
    TreeKind kind;
    double empty; /* its value with no arguments; NaN if it needs exactly two */
} Operation;

static const Operation operations[] = {
    {AST_PLUS, TREE_ADD, 0},
    {AST_TIMES, TREE_MULTIPLY, 1},
    {AST_LOGICAL_AND, TREE_AND, 1},
    {AST_LOGICAL_OR, TREE_OR, 0},
    {AST_MINUS, TREE_SUBTRACT, NAN},
    {AST_DIVIDE, TREE_DIVIDE, NAN},
    {AST_POWER, TREE_POWER, NAN},
    {AST_FUNCTION_POWER, TREE_POWER, NAN},
    {AST_RELATIONAL_NEQ, TREE_UNEQUAL, NAN},
    {AST_RELATIONAL_EQ, TREE_EQUAL, 1},
    {AST_RELATIONAL_LT, TREE_LESS, 1},
    {AST_RELATIONAL_LEQ, TREE_AT_MOST, 1},
    {AST_RELATIONAL_GT, TREE_GREATER, 1},
    {AST_RELATIONAL_GEQ, TREE_AT_LEAST, 1},
};

/* With no piece that holds and no otherwise, the value is undefined. */
static const Tree *read_piecewise(Draft *draft, const Tree **parts, int count) {
    const Tree *value = count % 2 ? parts[count - 1] : tree_number(draft, NAN);
    for (int piece = count - count % 2 - 2; piece >= 0; piece -= 2) {
        value = tree_if(draft, parts[piece + 1], parts[piece], value);
    }
    return value;
}

/* The degree or base comes first, if there is one. */
static const Tree *read_root(Draft *draft, const Tree **parts, int count) {
    if (count == 1 || tree_equals(parts[0], 2)) {
        return tree_builtin(draft, "sqrt", &parts[count - 1], 1);
    }
    return tree_binary(draft, TREE_POWER, parts[1],
                       tree_binary(draft, TREE_DIVIDE, tree_number(draft, 1), parts[0]));
}

static const Tree *read_logarithm(Draft *draft, const Tree **parts, int count) {
    if (count == 1 || tree_equals(parts[0], 10)) {
        return tree_builtin(draft, "log10", &parts[count - 1], 1);
    }
    return tree_binary(draft, TREE_DIVIDE, tree_builtin(draft, "ln", &parts[1], 1),
                       tree_builtin(draft, "ln", &parts[0], 1));
}

static const Tree *truth_of(Draft *draft, const Tree *tree) {
    bool is_truth = tree->kind == TREE_NOT || tree->kind >= TREE_LESS;
    return is_truth ? tree : tree_binary(draft, TREE_UNEQUAL, tree, tree_number(draft, 0));
}

static const Tree *read_parity(Draft *draft, const Tree **parts, int count) {
    const Tree *parity = count ? truth_of(draft, parts[0]) : tree_number(draft, 0);
    for (int part = 1; part < count; part++) {
        parity = supplied_call(draft, "xor", (const Tree *[]){parity, parts[part]}, 2);
    }
    return parity;
}

/* a < b < c means a < b and b < c. */
static const Tree *read_chain(Draft *draft, TreeKind kind, const Tree **parts, int count) {
    const Tree *chain = tree_number(draft, 1);
    for (int part = 1; part < count; part++) {
        const Tree *link = tree_binary(draft, kind, parts[part - 1], parts[part]);
        chain = part > 1 ? tree_binary(draft, TREE_AND, chain, link) : link;
    }
    return chain;
}

static const Tree *read_operation(Draft *draft, Operation operation, const Tree **parts,
                                  int count) {
    if (isnan(operation.empty) && count != 2) {
        return NULL;
    }
    if (operation.kind >= TREE_LESS && operation.kind <= TREE_UNEQUAL) {
        return read_chain(draft, operation.kind, parts, count);
    }
    if (operation.kind == TREE_POWER && tree_is_builtin(parts[0], "exp") &&
        tree_equals(parts[0]->parts[0], 1)) {
        return tree_builtin(draft, "exp", &parts[1], 1);
    }
    if (count == 1 && operation.kind >= TREE_AND) {
        return truth_of(draft, parts[0]);
    }
    const Tree *result = count ? parts[0] : tree_number(draft, operation.empty);
    for (int part = 1; part < count; part++) {
        result = tree_binary(draft, operation.kind, result, parts[part]);
    }
    return result;
}

static const Tree *read_listed(Draft *draft, ASTNodeType_t type, const Tree **parts, int count) {
    for (size_t place = 0; place < sizeof operations / sizeof *operations; place++) {
        if (operations[place].type == type) {
            return read_operation(draft, operations[place], parts, count);
        }
    }
    for (size_t place = 0; place < sizeof named_functions / sizeof *named_functions; place++) {
        if (named_functions[place].type == type && named_functions[place].count == count) {
            return supplied_call(draft, named_functions[place].name, parts, count);
        }
    }
    return NULL;
}

const Tree *operators_apply(Draft *draft, ASTNodeType_t type, const Tree **parts, int count) {
    if (count == 1 && (type == AST_MINUS || type == AST_LOGICAL_NOT)) {
        return tree_unary(draft, type == AST_MINUS ? TREE_NEGATE : TREE_NOT, parts[0]);
    }
    if (count && (type == AST_FUNCTION_MIN || type == AST_FUNCTION_MAX)) {
        const char *name = type == AST_FUNCTION_MIN ? "min" : "max";
        return count == 1 ? parts[0] : tree_builtin(draft, name, parts, count);
    }
    if ((count == 1 || count == 2) && (type == AST_FUNCTION_ROOT || type == AST_FUNCTION_LOG)) {
        return (type == AST_FUNCTION_ROOT ? read_root : read_logarithm)(draft, parts, count);
    }
    if (count == 2 && type == AST_LOGICAL_IMPLIES) {
        return tree_binary(draft, TREE_OR, tree_unary(draft, TREE_NOT, parts[0]), parts[1]);
    }
    if (type == AST_LOGICAL_XOR) {
        return read_parity(draft, parts, count);
    }
    return type == AST_FUNCTION_PIECEWISE ? read_piecewise(draft, parts, count)
                                          : read_listed(draft, type, parts, count);
}
