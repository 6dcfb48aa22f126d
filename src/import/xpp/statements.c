#include "import/xpp/statements.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_ARGUMENTS = 20 /* as in XPP */
};

typedef struct {
    const char *start; /* XPP looks at no more of a keyword than this */
    void (*read)(Listing *listing, const Line *line, Span rest);
    const char *refusal; /* with neither, the statement has no bearing on the equations */
} Keyword;

static Span squeeze_all(Draft *draft, Span span) {
    return span_squeeze(draft, span, strlen(span.text));
}

static void read_parameters(Listing *listing, const Line *line, Span rest) {
    Span name;
    Span value;
    /* XPP takes any word for a name, so a remark after the list does no harm there. */
    for (; listing_next_item(listing->draft, &rest, &name, &value) && *name.text != '%';
         line = NULL) {
        if (*value.text || xpp_name_length(name.text) == strlen(name.text)) {
            listing_declare(listing, NAME_PARAMETER, name, line)->entry->value =
                tree_number(listing->draft, listing_number(listing->draft, value));
        }
    }
}

static void read_starts(Listing *listing, const Line *line, Span rest) {
    listing_add_statement(listing->draft, &listing->starts, (Statement){*line, .rest = rest});
}

static void read_global(Listing *listing, const Line *line, Span rest) {
    listing_add_statement(listing->draft, &listing->globals, (Statement){*line, .rest = rest});
}

static void read_named(Listing *listing, NameKind kind, const Line *line, Span rest, char mark) {
    Draft *draft = listing->draft;
    const char *end = strchr(rest.text, mark);
    if (!end) {
        draft_refuse(draft, *rest.offsets, "a name and its formula should follow here");
        return;
    }
    size_t length = (size_t)(end - rest.text);
    Span formula = span_after(rest, length + 1);
    listing_declare(listing, kind, span_squeeze(draft, rest, length), line)->formula =
        kind == NAME_TABLE ? formula : squeeze_all(draft, formula);
}

static void read_auxiliary(Listing *listing, const Line *line, Span rest) {
    read_named(listing, NAME_AUXILIARY, line, rest, '=');
}

static void read_network(Listing *listing, const Line *line, Span rest) {
    read_named(listing, NAME_NETWORK, line, rest, '=');
}

static void read_table(Listing *listing, const Line *line, Span rest) {
    read_named(listing, NAME_TABLE, line, rest, ' ');
}

static const Keyword keywords[] = {
    {"p", .read = read_parameters},
    {"n", .read = read_parameters},
    {"i", .read = read_starts},
    {"au", .read = read_auxiliary},
    {"gr", .refusal = "a group of statements is not read"},
    {"g", .read = read_global},
    {"ta", .read = read_table},
    {"sp", .read = read_network},
    {"w", .refusal = "a wiener variable is noise, which ecosweep does not run"},
    {"ma", .refusal = "a markov variable is noise, which ecosweep does not run"},
    {"v", .refusal = "this is a Volterra integral equation, which ecosweep does not solve"},
    {"so", .refusal = "solve is for algebraic equations, which ecosweep does not solve"},
    {"ex", .refusal = "export calls compiled code, which ecosweep does not load"},
    {"mk", .refusal = "mksol belongs to the pH tools, an extension of XPP that is not read"},
    {.start = "b"},  /* bndry */
    {.start = "se"}, /* set */
    {.start = "o"},  /* only, options */
    {0},
};

static void read_keyword(Listing *listing, const Line *line, size_t length, Span rest) {
    Draft *draft = listing->draft;
    Span span = line->span;
    const Keyword *keyword = keywords;
    while (keyword->start && strncasecmp(span.text, keyword->start, strlen(keyword->start)) != 0) {
        keyword++;
    }
    if (*rest.text && strchr("'/(", *rest.text) && strchr(rest.text, '=')) {
        draft_refuse(draft, span.offsets[length],
                     "XPP would take '%.*s' for a keyword; remove the space after it", (int)length,
                     span.text);
    } else if (isdigit((unsigned char)*span.text) && !listing->lists[NAME_VARIABLE].count &&
               !*rest.text) {
        draft_refuse(draft, *span.offsets,
                     "this is XPP's old form of file; 'xppaut -convert' writes the new one");
    } else if (keyword->read) {
        keyword->read(listing, line, rest);
    } else if (keyword->refusal) {
        draft_refuse(draft, *span.offsets, "%s", keyword->refusal);
    } else if (!keyword->start) {
        draft_warn(draft, *span.offsets,
                   "'%.*s' is no keyword, so as in XPP the line is passed over", (int)length,
                   span.text);
    }
}

/* `list` starts after the opening bracket. */
static void read_arguments(Draft *draft, Entry *function, Span list) {
    for (bool goes_on = true; goes_on;) {
        size_t length = xpp_name_length(list.text);
        goes_on = list.text[length] == ',';
        if (!length || function->argument_count == MOST_ARGUMENTS ||
            !(goes_on || strcmp(list.text + length, ")") == 0)) {
            draft_refuse(draft, *list.offsets, "a function has from 1 to %d names as arguments",
                         MOST_ARGUMENTS);
            return;
        }
        function->arguments = draft_grow(draft, (void *)function->arguments,
                                         function->argument_count, sizeof(char *));
        function->arguments[function->argument_count++] =
            arena_text(&draft->arena, list.text, length);
        list = span_after(list, length + 1);
    }
}

/* The left side has no spaces, and `length` is that of its first word. */
static void read_equation(Listing *listing, const Line *line, Span left, size_t length,
                          Span formula) {
    Draft *draft = listing->draft;
    const char *ending = left.text + length;
    bool is_fraction =
        tolower((unsigned char)*left.text) == 'd' && strncasecmp(ending, "/d", 2) == 0;
    bool is_next = strcasecmp(ending, "(t+1)") == 0;
    size_t first = is_fraction || (*left.text == '!' && !*ending);
    Span name = span_squeeze(draft, span_after(left, first), length - first);
    draft->is_map |= is_next;
    if (strcmp(left.text, "0") == 0) {
        draft_refuse(draft, *left.offsets,
                     "this is an algebraic equation, which ecosweep does not solve");
    } else if (strcasestr(formula.text, "int{") || strcasestr(formula.text, "int[")) {
        draft_refuse(draft, *left.offsets,
                     "this has a Volterra integral, int{...}, which ecosweep does not solve");
    } else if (is_fraction || is_next || strcmp(ending, "'") == 0) {
        listing_declare(listing, NAME_VARIABLE, name, line)->formula = formula;
    } else if (!*ending) {
        listing_declare(listing, first ? NAME_DERIVED : NAME_FIXED, name, line)->formula = formula;
    } else if (strcmp(ending, "(0)") == 0) {
        listing_add_statement(draft, &listing->starts, (Statement){*line, name, formula});
    } else if (*ending == '(') {
        Name *function = listing_declare(listing, NAME_FUNCTION, name, line);
        function->formula = formula;
        read_arguments(draft, function->entry, span_after(left, length + 1));
    } else {
        draft_refuse(draft, *left.offsets, "an equation starts with x'=, dx/dt= or x(t+1)=");
    }
}

void statements_read(Listing *listing, const Line *line) {
    Draft *draft = listing->draft;
    Span span = line->span;
    size_t length = strcspn(span.text, " =/'(");
    Span rest = span_after(span, length + strspn(span.text + length, " "));
    const char *equals = strchr(span.text, '=');
    if (*span.text == '@') {
        listing_add_statement(draft, &listing->options,
                              (Statement){*line, .rest = span_after(span, 1)});
    } else if (!span.text[length] || (span.text[length] == ' ' && *rest.text != '=')) {
        read_keyword(listing, line, length, rest);
    } else if (equals) {
        size_t left = (size_t)(equals - span.text);
        read_equation(listing, line, span_squeeze(draft, span, left), length,
                      squeeze_all(draft, span_after(span, left + 1)));
    } else {
        draft_refuse(draft, *span.offsets, "this line has no '=', and starts with no keyword");
    }
}
