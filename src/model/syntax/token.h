/* The words of an expression, as typed or as pasted from a paper. All text is UTF-8. */
#ifndef ECOSWEEP_MODEL_SYNTAX_TOKEN_H
#define ECOSWEEP_MODEL_SYNTAX_TOKEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_SIGN,        /* one of + - * / ^ < > , or a bracket, or a SIGN_ value, in `sign` */
    TOKEN_SUPERSCRIPT, /* a whole power such as ² or ⁻¹, in `number` */
    TOKEN_OUT_OF_RANGE,
    TOKEN_UNKNOWN,
} TokenKind;

/* The signs that have no one character. */
enum {
    SIGN_AT_MOST = 'L',
    SIGN_AT_LEAST = 'G',
    SIGN_EQUAL = '=',
    SIGN_UNEQUAL = '#',
};

typedef struct {
    TokenKind kind;
    size_t start; /* in bytes */
    size_t end;
    char sign;
    double number;
    size_t doubtful_exponent; /* where the d of 2d1 or 2d-1 stands, which may be a name; else 0 */
} Token;

/* The first token at or after `offset`. */
Token token_read(const char *text, size_t offset);

/* True if all of `text` is one number, perhaps with a sign. */
bool token_read_number(const char *text, double *number);

/* The character at `text`, and its size in bytes. A broken sequence gives -1 and size 1. */
int32_t token_character(const char *text, size_t *size);

/* Spaces of every width, and the invisible characters that come with pasted text. */
bool token_is_blank(int32_t character);

/* A name in the form that is shown and stored (NFC). The caller frees it. */
char *token_spelling(const char *bytes, size_t length);

/* A name in the form that is compared (NFKC), so that N₁ is N1 and the two mu signs are one. The
 * caller frees it. */
char *token_key(const char *bytes, size_t length);

bool token_same_name(const char *first, const char *second); /* by their keys */

#endif
