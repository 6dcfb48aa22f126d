/* What an XPP file declares. Formulas wait as text until every name is known. */
#ifndef ECOSWEEP_IMPORT_XPP_LISTING_H
#define ECOSWEEP_IMPORT_XPP_LISTING_H

#include "base/names.h"
#include "import/draft/tree.h"
#include "import/xpp/lines.h"

typedef enum {
    NAME_VARIABLE,
    NAME_FIXED,
    NAME_PARAMETER,
    NAME_DERIVED,
    NAME_AUXILIARY,
    NAME_FUNCTION,
    NAME_TABLE,
    NAME_NETWORK,
    NAME_KIND_COUNT,
} NameKind;

typedef enum {
    BODY_UNREAD,
    BODY_BEING_READ,
    BODY_READ,
    BODY_INLINE, /* it is read anew at each call, since a subscript in it needs the arguments */
} BodyState;

typedef struct {
    NameKind kind;
    int place; /* among those of its kind */
    Entry *entry;
    Span formula;
    BodyState state;     /* of a function or a table */
    struct Table *table; /* once it is used */
    struct Network *network;
} Name;

typedef struct {
    Name **names;
    int count;
} NameList;

/* A statement that is read after the declarations. */
typedef struct {
    Line line;
    Span name; /* of x(0)=..., else with no text */
    Span rest;
} Statement;

typedef struct {
    Statement *statements;
    int count;
} StatementList;

typedef struct {
    Draft *draft;
    NameTable table; /* by lower-case name */
    NameList lists[NAME_KIND_COUNT];
    StatementList starts, globals, options;
    const Tree *time; /* XPP's t, which need not start at 0 */
} Listing;

/* NULL if unknown. Letter case is ignored. */
Name *listing_find(const Listing *listing, const char *text, size_t length);

/* The name is the whole of `name`. */
Name *listing_declare(Listing *listing, NameKind kind, Span name, const Line *line);

/* The name that XPP stores `steps` after this one, or NULL. Fixed quantities follow variables. */
Name *listing_shift(const Listing *listing, const Name *name, long steps);

void listing_add_statement(Draft *draft, StatementList *list, Statement statement);

/* Takes the next `name=value` or lone name from a list with commas or spaces between its items.
 * False at the end. A lone name's value is empty. */
bool listing_next_item(Draft *draft, Span *list, Span *name, Span *value);

/* The number that a value starts with, or 0. XPP passes over the rest, so that gets a warning. */
double listing_number(Draft *draft, Span value);

#endif
