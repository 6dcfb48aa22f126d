#include "import/xpp/formula.h"

#include "import/draft/inspect.h"
#include "import/xpp/builtins.h"
#include "import/xpp/network.h"
#include "import/xpp/table.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    NESTING_LIMIT = 300, /* of brackets and of functions that call others */
    LARGEST_SUBSCRIPT = 1000000,
};

typedef struct {
    Listing *listing;
    Draft *draft;
    Span rest;
    const Entry *function;        /* whose body this is, or NULL */
    const Tree *const *arguments; /* their values, if the body is being written out at a call */
    bool *needs_arguments;        /* or else set if it has to be */
    const Tree *index;            /* i' within a sum, else NULL */
    int depth;
    bool follows_arithmetic; /* the last symbol taken was such an operator */
} Parser;

typedef struct {
    const char *symbol;
    TreeKind kind;
} Operator;

enum {
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_POWER,
    LEVEL_COUNT,
};

static const Operator levels[LEVEL_COUNT][9] = {
    {{"+", TREE_ADD}, {"-", TREE_SUBTRACT}, {"|", TREE_OR}},
    {{"*", TREE_MULTIPLY}, {"/", TREE_DIVIDE}, {"&", TREE_AND}},
    {{"^", TREE_POWER},
     {"**", TREE_POWER},
     {"<=", TREE_AT_MOST},
     {">=", TREE_AT_LEAST},
     {"==", TREE_EQUAL},
     {"!=", TREE_UNEQUAL},
     {"<", TREE_LESS},
     {">", TREE_GREATER}},
};

static const Tree *read_level(Parser *parser, int level);

static const Tree *nothing(const Parser *parser) {
    return tree_number(parser->draft, 0);
}

static bool take(Parser *parser, const char *symbol) {
    bool is_there =
        !draft_is_refused(parser->draft) && !strncasecmp(parser->rest.text, symbol, strlen(symbol));
    parser->rest = span_after(parser->rest, is_there ? strlen(symbol) : 0);
    parser->follows_arithmetic =
        is_there ? strchr("+-*/", *symbol) != NULL : parser->follows_arithmetic;
    return is_there;
}

static void expect(Parser *parser, const char *symbol) {
    if (!take(parser, symbol)) {
        draft_refuse(parser->draft, *parser->rest.offsets, "expected '%s' here", symbol);
    }
}

static const Tree *read_closed(Parser *parser, const char *closer) {
    const Tree *tree = read_level(parser, LEVEL_SUM);
    expect(parser, closer);
    return tree;
}

static const Tree *read_whole(Parser *parser) {
    const Tree *tree = read_level(parser, LEVEL_SUM);
    if (*parser->rest.text) {
        draft_refuse(parser->draft, *parser->rest.offsets, "expected an operator here");
    }
    return tree;
}

static Search find_parameter(const Tree *node, void *context) {
    (void)context;
    return node->kind == TREE_ENTRY && node->entry->kind == ENTRY_PARAMETER ? SEARCH_FOUND
                                                                            : SEARCH_ON;
}

/* A subscript or a bound, which decides what is written out and so must be known now. */
static long whole_number(Parser *parser, const Tree *tree, size_t offset) {
    Draft *draft = parser->draft;
    double value = inspect_value(draft, tree);
    if (isnan(value) && parser->needs_arguments) {
        *parser->needs_arguments = true;
        return 0;
    }
    if (!(fabs(value) <= LARGEST_SUBSCRIPT)) {
        return draft_refuse(draft, offset, "this subscript or bound must be a constant number");
    }
    const Tree *parameter = inspect_search(draft, tree, find_parameter, NULL);
    if (parameter) {
        draft_warn(draft, offset, "this is written out for the file's '%s', and will not follow it",
                   parameter->entry->name);
    }
    return (long)value;
}

static long read_whole_number(Parser *parser, const char *closer) {
    size_t offset = *parser->rest.offsets;
    return whole_number(parser, read_closed(parser, closer), offset);
}

static const Tree *read_sum(Parser *parser) {
    long first = read_whole_number(parser, ",");
    long last = read_whole_number(parser, ")");
    expect(parser, "of(");
    Span term = parser->rest;
    const Tree *outer = parser->index;
    const Tree *sum = nothing(parser);
    /* An empty sum's term is read once too, to get past it. */
    for (long index = first; index == first || (index <= last && draft_work(parser->draft, 1));
         index++) {
        parser->rest = term;
        parser->index = tree_number(parser->draft, (double)index);
        const Tree *added = read_closed(parser, ")");
        sum = index <= last ? tree_binary(parser->draft, TREE_ADD, sum, added) : sum;
    }
    parser->index = outer;
    return sum;
}

static const Tree *read_shift(Parser *parser) {
    Span start = parser->rest;
    size_t length = xpp_name_length(start.text);
    const Name *name = listing_find(parser->listing, start.text, length);
    parser->rest = span_after(start, length);
    expect(parser, ",");
    long steps = read_whole_number(parser, ")");
    name = name ? listing_shift(parser->listing, name, steps) : NULL;
    if (!name) {
        draft_refuse(parser->draft, *start.offsets, "no name is declared %ld places after '%.*s'",
                     steps, (int)length, start.text);
    }
    return name ? tree_entry(parser->draft, name->entry) : nothing(parser);
}

static const Tree *read_if(Parser *parser) {
    const Tree *condition = read_closed(parser, ")");
    expect(parser, "then(");
    const Tree *then = read_closed(parser, ")");
    expect(parser, "else(");
    return tree_if(parser->draft, condition, then, read_closed(parser, ")"));
}

static const Tree **read_arguments(Parser *parser, int count) {
    const Tree **parts = arena_allocate(&parser->draft->arena, count + 1, sizeof(Tree *));
    for (int part = 0; part < count; part++) {
        parts[part] = read_closed(parser, part + 1 < count ? "," : ")");
    }
    return parts;
}

static const Tree *call_function(const Parser *caller, Name *function, const Tree *const *parts) {
    Entry *entry = function->entry;
    Parser body = {caller->listing, caller->draft, function->formula, entry,
                   .depth = caller->depth};
    if (function->state == BODY_BEING_READ) {
        draft_refuse(caller->draft, entry->offset, "the function '%s' calls itself", entry->name);
    } else if (function->state == BODY_UNREAD) {
        bool needs_arguments = false;
        body.needs_arguments = &needs_arguments;
        function->state = BODY_BEING_READ;
        const Tree *value = read_whole(&body);
        function->state = needs_arguments ? BODY_INLINE : BODY_READ;
        entry->kind = needs_arguments ? ENTRY_OMITTED : ENTRY_FUNCTION;
        entry->value = needs_arguments ? NULL : value;
    }
    if (function->state != BODY_INLINE) {
        return tree_call(caller->draft, entry, parts, entry->argument_count);
    }
    body.rest = function->formula;
    body.arguments = parts;
    body.needs_arguments = caller->needs_arguments;
    body.index = caller->index;
    return read_whole(&body);
}

/* A table's formula is a function of t. */
static void open_table(const Parser *caller, Name *table) {
    if (table->state == BODY_BEING_READ) {
        draft_refuse(caller->draft, table->entry->offset, "the table '%s' uses itself",
                     table->entry->name);
    } else if (table->state == BODY_UNREAD) {
        table->state = BODY_BEING_READ;
        Parser body = {caller->listing, caller->draft, .depth = caller->depth};
        Entry *function = xpp_table_open(caller->draft, table, &body.rest);
        body.function = function;
        function->value = read_whole(&body);
        table->state = BODY_READ;
    }
}

static const Tree *read_element(Parser *parser, Name *name) {
    size_t offset = *parser->rest.offsets;
    long element = read_whole_number(parser, ")");
    Network *network = network_open(parser->listing, name);
    if (!network) {
        return nothing(parser);
    }
    open_table(parser, network->weights);
    return network_element(parser->listing, name, element, offset);
}

static const Tree *read_own_call(Parser *parser, Name *name) {
    if (name->kind == NAME_FUNCTION) {
        return call_function(parser, name, read_arguments(parser, name->entry->argument_count));
    }
    if (name->kind == NAME_TABLE) {
        open_table(parser, name);
        return xpp_table_look_up(parser->draft, name, read_closed(parser, ")"));
    }
    return read_element(parser, name);
}

static const Tree *read_builtin(Parser *parser, const char *name, size_t offset) {
    int count = builtins_count(parser->draft, name, offset);
    return count ? builtins_call(parser->draft, name, read_arguments(parser, count), offset)
                 : nothing(parser);
}

static const Tree *find_argument(const Parser *parser, const char *name) {
    for (int place = 0; parser->function && place < parser->function->argument_count; place++) {
        if (strcasecmp(parser->function->arguments[place], name) == 0) {
            return parser->arguments ? parser->arguments[place]
                                     : tree_argument(parser->draft, place);
        }
    }
    return NULL;
}

static const Tree *read_value(Parser *parser, const char *word, const Name *name, size_t offset) {
    Draft *draft = parser->draft;
    const Tree *argument = find_argument(parser, word);
    if (argument) {
        return argument;
    }
    if (name && name->kind < NAME_FUNCTION) {
        return tree_entry(draft, name->entry);
    }
    if (strcasecmp(word, "t") == 0) {
        return parser->listing->time;
    }
    if (name) {
        draft_refuse(draft, offset, "'%s' needs its arguments, in brackets", word);
    } else if (strcasecmp(word, "pi") != 0) {
        draft_refuse(draft, offset, "unknown name '%s'", word);
    }
    return tree_leaf(draft, TREE_PI);
}

static const Tree *read_name(Parser *parser) {
    size_t offset = *parser->rest.offsets;
    size_t length = xpp_name_length(parser->rest.text);
    const char *word = arena_text(&parser->draft->arena, parser->rest.text, length);
    Name *name = listing_find(parser->listing, word, length);
    parser->rest = span_after(parser->rest, length);
    draft_work(parser->draft, length);
    if (!take(parser, "(")) {
        return read_value(parser, word, name, offset);
    }
    if (name && name->kind >= NAME_FUNCTION) {
        return read_own_call(parser, name);
    }
    if (strcasecmp(word, "if") == 0) {
        return read_if(parser);
    }
    if (strcasecmp(word, "sum") == 0) {
        return read_sum(parser);
    }
    return strcasecmp(word, "shift") == 0 ? read_shift(parser) : read_builtin(parser, word, offset);
}

static const Tree *read_index(Parser *parser, size_t offset) {
    if (!parser->index && parser->needs_arguments) {
        *parser->needs_arguments = true;
    } else if (!parser->index) {
        draft_refuse(parser->draft, offset, "i' has a meaning only within a sum");
    }
    return parser->index ? parser->index : nothing(parser);
}

static const Tree *read_primary(Parser *parser) {
    Span start = parser->rest;
    size_t length = xpp_number_length(start.text);
    if (length) {
        parser->rest = span_after(start, length);
        return tree_number(
            parser->draft,
            listing_number(parser->draft, span_squeeze(parser->draft, start, length)));
    }
    if (take(parser, "(")) {
        return read_closed(parser, ")");
    }
    if (take(parser, "i'")) {
        return read_index(parser, *start.offsets);
    }
    if (xpp_name_length(start.text)) {
        return read_name(parser);
    }
    draft_refuse(parser->draft, *start.offsets, "%s",
                 *start.text == '['
                     ? "a subscript is [3], or in an array [j], [j+3], [j-3] or [j*3]"
                     : "expected a number, a name or '(' here");
    return nothing(parser);
}

/* With the spaces gone, `not x` looks like one name. */
static bool take_not(Parser *parser) {
    const char *text = parser->rest.text;
    size_t length = xpp_name_length(text);
    return strncasecmp(text, "not", 3) == 0 && !listing_find(parser->listing, text, length) &&
           !find_argument(parser, arena_text(&parser->draft->arena, text, length)) &&
           take(parser, "not");
}

/* A sign or `not` binds like *. XPP takes neither just after another operator; there they apply to
 * the operand that follows. */
static const Tree *read_operand(Parser *parser, int level) {
    Draft *draft = parser->draft;
    if (!draft_work(draft, 1) || parser->depth > LEVEL_COUNT * NESTING_LIMIT) {
        draft_refuse(draft, *parser->rest.offsets, "this formula is nested too deeply");
        return nothing(parser);
    }
    parser->depth++;
    const Tree *tree = NULL;
    if (level > LEVEL_SUM && take(parser, "-")) {
        tree = tree_unary(draft, TREE_NEGATE, read_operand(parser, level));
    } else if (level > LEVEL_SUM && take_not(parser)) {
        tree = tree_unary(draft, TREE_NOT, read_operand(parser, level));
    } else if (take(parser, "+")) {
        tree = read_operand(parser, level);
    } else {
        tree = level == LEVEL_POWER ? read_primary(parser) : read_level(parser, level + 1);
    }
    parser->depth--;
    return tree;
}

/* People write t>a+b for t>(a+b), and XPP adds b to the comparison. */
static void check_comparison(Parser *parser, size_t offset, bool follows_arithmetic) {
    char after = *parser->rest.text;
    if (follows_arithmetic || (after && strchr("+-*/^", after))) {
        draft_warn(parser->draft, offset,
                   "as in XPP, this comparison binds more tightly than the arithmetic beside it");
    }
}

static const Tree *read_level(Parser *parser, int level) {
    bool follows_arithmetic = parser->follows_arithmetic;
    const Tree *tree = read_operand(parser, level);
    for (const Operator *form = levels[level]; form->symbol;) {
        size_t offset = *parser->rest.offsets;
        if (!take(parser, form->symbol)) {
            form++;
            continue;
        }
        tree = tree_binary(parser->draft, form->kind, tree, read_operand(parser, level));
        if (level == LEVEL_POWER && form->kind != TREE_POWER) {
            check_comparison(parser, offset, follows_arithmetic);
        }
        form = levels[level];
    }
    return tree;
}

const Tree *xpp_formula_read(Listing *listing, Span span) {
    Parser parser = {.listing = listing, .draft = listing->draft, .rest = span};
    listing->draft->offset = *span.offsets;
    return read_whole(&parser);
}
