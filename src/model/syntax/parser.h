/* The parser's state, and the moves that all its parts make. Private to this folder. */
#ifndef ECOSWEEP_MODEL_SYNTAX_PARSER_H
#define ECOSWEEP_MODEL_SYNTAX_PARSER_H

#include "model/syntax/expression.h"
#include "model/syntax/token.h"
#include "model/syntax/vocabulary.h"

/* An operator, or an open bracket. */
typedef struct {
    size_t offset;
    const Function *function; /* whose arguments the bracket holds */
    int call;                 /* or 1 + the mention of the model's own function or array */
    int arguments;
    int opening; /* the step that opened the reduction, or the present branch of the `if` */
    char sign;
} Waiting;

typedef struct {
    const char *text;
    const Vocabulary *vocabulary;
    Token token;
    Token previous;
    bool wants_operand;
    Expression *expression;
    Waiting *stack;
    int depth;
    int brackets;
    const char **locals;
    int local_count;
    ExpressionFault *fault;
} Parser;

enum {
    LONGEST_QUOTED = 40
};

/* The arguments for "%.*s". */
#define QUOTE(parser, token) parser_quoted_length(token), (parser)->text + (token).start

static inline int parser_quoted_length(Token token) {
    return token.end - token.start < LONGEST_QUOTED ? (int)(token.end - token.start)
                                                    : LONGEST_QUOTED;
}

static inline bool sign_opens(char sign) {
    return sign == '(' || sign == '[' || sign == '{';
}

static inline bool sign_closes(char sign) {
    return sign == ')' || sign == ']' || sign == '}';
}

/* Returns false. */
bool parser_fail(Parser *parser, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

void parser_advance(Parser *parser);
Token parser_after(const Parser *parser, Token token);
void parser_emit(Parser *parser, ExpressionStep step);
void parser_push(Parser *parser, Waiting waiting);

/* Emits the waiting operators that bind at least so tightly. */
void parser_unwind(Parser *parser, Binding least);

/* Valid until the next one. NULL on error. */
Mention *parser_mention(Parser *parser, Token name, MentionKind kind);

Meaning parser_look_up(const Parser *parser, const char *name);

#endif
