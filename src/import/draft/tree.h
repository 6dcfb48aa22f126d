/* Formulas as their authors wrote them, less what a person would leave out: terms of 0, factors of
 * 1, double signs. Unlike a model's graph, a tree keeps names, calls and the order of its parts. */
#ifndef ECOSWEEP_IMPORT_DRAFT_TREE_H
#define ECOSWEEP_IMPORT_DRAFT_TREE_H

#include "import/draft/draft.h"

typedef enum {
    TREE_NUMBER, /* never negative */
    TREE_TIME,
    TREE_PI,
    TREE_ENTRY,    /* a name, or with parts a call */
    TREE_ARGUMENT, /* of the function whose body this is */
    TREE_BUILTIN,  /* a function of the sweep language */
    TREE_NEGATE,
    TREE_NOT,
    TREE_POWER,
    TREE_MULTIPLY,
    TREE_DIVIDE,
    TREE_ADD,
    TREE_SUBTRACT,
    TREE_LESS,
    TREE_AT_MOST,
    TREE_GREATER,
    TREE_AT_LEAST,
    TREE_EQUAL,
    TREE_UNEQUAL,
    TREE_AND,
    TREE_OR,
} TreeKind;

/* Never changed once made, so parts may be shared. */
struct Tree {
    TreeKind kind;
    int depth;
    int count;
    union {
        double number;
        Entry *entry;
        int argument;
        const char *builtin;
    };
    const Tree *parts[];
};

const Tree *tree_number(Draft *draft, double number);
const Tree *tree_leaf(Draft *draft, TreeKind kind); /* the time, or pi */
const Tree *tree_entry(Draft *draft, Entry *entry);
const Tree *tree_argument(Draft *draft, int argument);
const Tree *tree_unary(Draft *draft, TreeKind kind, const Tree *part);
const Tree *tree_binary(Draft *draft, TreeKind kind, const Tree *left, const Tree *right);
const Tree *tree_call(Draft *draft, Entry *function, const Tree *const *parts, int count);
const Tree *tree_builtin(Draft *draft, const char *name, const Tree *const *parts, int count);
const Tree *tree_if(Draft *draft, const Tree *condition, const Tree *then, const Tree *otherwise);

/* The same operation on other parts. */
const Tree *tree_rebuild(Draft *draft, const Tree *tree, const Tree *const *parts);

/* True for a plain number, with or without a sign. */
bool tree_is_number(const Tree *tree, double *number);
bool tree_equals(const Tree *tree, double number);
bool tree_is_comparison(const Tree *tree);
bool tree_is_builtin(const Tree *tree, const char *name);

#endif
