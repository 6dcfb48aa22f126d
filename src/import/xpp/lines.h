/* An XPP file as statements: continued lines joined, comments set aside, arrays written out. */
#ifndef ECOSWEEP_IMPORT_XPP_LINES_H
#define ECOSWEEP_IMPORT_XPP_LINES_H

#include "import/draft/draft.h"

/* Text, and where in the file each of its bytes came from. Both go on to the text's NUL. */
typedef struct {
    const char *text;
    const size_t *offsets;
} Span;

typedef struct {
    Span span;           /* never blank; its only blanks are spaces, and none comes first */
    const char *heading; /* the comments above it, or NULL */
    const char *comment; /* the one beside it, or NULL */
    bool is_of_array;
} Line;

/* Up to `done`. The comments that open the file become the draft's notes. */
Line *lines_read(Draft *draft, const char *text, int *count);

Span span_after(Span span, size_t length);

/* A copy of the first `length` bytes without their spaces, which mean nothing in a formula. */
Span span_squeeze(Draft *draft, Span span, size_t length);

/* Of the name that starts the text, or 0. */
size_t xpp_name_length(const char *text);

/* Of the plain decimal number that starts the text, or 0. It may have a sign. */
size_t xpp_number_length(const char *text);

#endif
