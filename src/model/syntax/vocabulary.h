/* What the parser is told of a model's names, and what it tells of a mistake. */
#ifndef ECOSWEEP_MODEL_SYNTAX_VOCABULARY_H
#define ECOSWEEP_MODEL_SYNTAX_VOCABULARY_H

#include <stdbool.h>
#include <stddef.h>

enum {
    EXPRESSION_NESTING_LIMIT = 1000, /* brackets within brackets */
    EXPRESSION_NAME_LIMIT = 200,     /* bytes */
    EXPRESSION_FAULT_SIZE = 1024,
};

typedef enum {
    WORD_OTHER,
    WORD_FUNCTION,
    WORD_ARRAY,
    WORD_INDEX,
} WordKind;

typedef struct {
    WordKind kind;
    int arity; /* its arguments or subscripts */
} Meaning;

/* All of it may be zero. Names are keys; see token_key. */
typedef struct {
    Meaning (*look_up)(const void *context, const char *name);
    const char *(*nearest)(const void *context, const char *name, WordKind kind); /* or NULL */
    const void *context;
    const char *const *locals; /* these hide all other names; see Reduction */
    int local_count;
    bool has_indices;
    bool allows_draws;
} Vocabulary;

typedef struct {
    size_t offset; /* in bytes */
    char cause[EXPRESSION_FAULT_SIZE];
} ExpressionFault;

#endif
