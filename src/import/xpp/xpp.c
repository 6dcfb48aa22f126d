/* The stages of reading an XPP file, in order. Where its manual is silent or wrong, this folder
 * does what xppaut 6.11 was seen to do. */
#include "import/xpp/xpp.h"

#include "import/draft/inspect.h"
#include "import/xpp/formula.h"
#include "import/xpp/globals.h"
#include "import/xpp/statements.h"
#include "import/xpp/table.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* Files give 2 pi to a few digits. */
static const double TURN_TOLERANCE = 5e-3;

typedef struct {
    bool is_discrete;
    double start_time;
    size_t start_time_offset;
    double period;
} Options;

static void read_option(Listing *listing, Span name, Span value, Options *options) {
    Draft *draft = listing->draft;
    if (strncasecmp(name.text, "meth", strlen("meth")) == 0) {
        options->is_discrete = tolower((unsigned char)*value.text) == 'd';
    } else if (strcasecmp(name.text, "t0") == 0) {
        options->start_time = listing_number(draft, value);
        options->start_time_offset = *name.offsets;
    } else if (strcasecmp(name.text, "tor_per") == 0) {
        options->period = listing_number(draft, value);
    } else if (strcasecmp(name.text, "dt") == 0 && *value.text == '-') {
        draft_warn(draft, *name.offsets, "XPP would run this model backward; a sweep runs forward");
    } else if (strcasecmp(name.text, "fold") == 0) {
        Name *angle = listing_find(listing, value.text, strlen(value.text));
        if (angle && angle->kind == NAME_VARIABLE) {
            angle->entry->period = listing->time; /* a mark, until the period is known */
        }
    }
}

static void read_options(Listing *listing) {
    Draft *draft = listing->draft;
    Options options = {.period = 2 * M_PI};
    listing->time = tree_leaf(draft, TREE_TIME);
    for (int place = 0; place < listing->options.count; place++) {
        Span rest = listing->options.statements[place].rest;
        for (Span name, value; listing_next_item(draft, &rest, &name, &value);) {
            read_option(listing, name, value, &options);
        }
    }
    draft->is_map |= options.is_discrete;
    const Tree *period =
        fabs(options.period - 2 * M_PI) < TURN_TOLERANCE
            ? tree_binary(draft, TREE_MULTIPLY, tree_number(draft, 2), tree_leaf(draft, TREE_PI))
            : tree_number(draft, options.period);
    for (Entry *entry = draft->entries; entry; entry = entry->next) {
        entry->period = entry->period && options.period > 0 ? period : NULL;
    }
    if (options.start_time != 0) {
        Entry *start = draft_add_made_up(draft, ENTRY_PARAMETER, "t0", options.start_time_offset);
        start->value = tree_number(draft, options.start_time);
        start->comment = "XPP's time at the start; t counts from there";
        listing->time = tree_binary(draft, TREE_ADD, listing->time, tree_entry(draft, start));
    }
}

static void read_formulas(Listing *listing, NameKind kind) {
    const NameList *list = &listing->lists[kind];
    for (int place = 0; place < list->count; place++) {
        list->names[place]->entry->value = xpp_formula_read(listing, list->names[place]->formula);
    }
}

/* `aux x=x` only asks XPP to show x. */
static void omit_repeats(Listing *listing) {
    const NameList *list = &listing->lists[NAME_AUXILIARY];
    for (int place = 0; place < list->count; place++) {
        Entry *entry = list->names[place]->entry;
        if (strcasecmp(entry->name, list->names[place]->formula.text) == 0) {
            entry->kind = ENTRY_OMITTED;
        }
    }
}

static void set_start(Listing *listing, Span name, const Tree *start) {
    Name *variable = listing_find(listing, name.text, strlen(name.text));
    if (!variable || variable->kind != NAME_VARIABLE) {
        draft_refuse(listing->draft, *name.offsets, "'%s' has a start but no equation", name.text);
    } else {
        variable->entry->start = start;
    }
}

/* After x(0)= XPP takes a number, and keeps a formula only as the past of a delay equation. */
static double read_lone_start(Draft *draft, Span value, const char *comment) {
    size_t length = xpp_number_length(value.text);
    char after = (char)(value.text[length] || !comment ? value.text[length] : '#');
    if (*value.text == '-' || (*value.text != '+' && (!after || strchr("+-*/^,)|&<>=", after)))) {
        return listing_number(draft, value);
    }
    draft_warn(draft, *value.offsets, "XPP takes only a number here, so '%.40s%s' is read as 0",
               value.text, comment ? " # ..." : "");
    return 0;
}

static bool is_array_formula(const Statement *statement) {
    return statement->name.text && statement->line.is_of_array;
}

static void read_start(Listing *listing, const Statement *statement) {
    Draft *draft = listing->draft;
    Span rest = statement->rest;
    if (is_array_formula(statement)) {
        set_start(listing, statement->name, xpp_formula_read(listing, rest));
    } else if (statement->name.text) {
        set_start(listing, statement->name,
                  tree_number(draft, read_lone_start(draft, rest, statement->line.comment)));
    } else {
        for (Span name, value; listing_next_item(draft, &rest, &name, &value);) {
            set_start(listing, name, tree_number(draft, listing_number(draft, value)));
        }
    }
}

/* A start is 0 unless given. Those that an array's formula gives are worked out last. */
static void read_starts(Listing *listing) {
    const NameList *variables = &listing->lists[NAME_VARIABLE];
    for (int place = 0; place < variables->count; place++) {
        variables->names[place]->entry->start = tree_number(listing->draft, 0);
    }
    for (int turn = 0; turn < 2; turn++) {
        for (int place = 0; place < listing->starts.count; place++) {
            if (is_array_formula(&listing->starts.statements[place]) == turn) {
                read_start(listing, &listing->starts.statements[place]);
            }
        }
    }
}

static void check_starts(Listing *listing) {
    const NameList *variables = &listing->lists[NAME_VARIABLE];
    for (int place = 0; place < variables->count; place++) {
        const Entry *entry = variables->names[place]->entry;
        if (inspect_varies(listing->draft, entry->start)) {
            draft_refuse(listing->draft, entry->offset,
                         "the start of '%s' may use only numbers and parameters", entry->name);
        }
    }
}

typedef struct {
    const Listing *listing;
    const Name *reader;
} Use;

static const Name *name_at(const Use *use, const Tree *node) {
    const Name *name = node->kind == TREE_ENTRY ? listing_find(use->listing, node->entry->name,
                                                               strlen(node->entry->name))
                                                : NULL;
    return name && name->entry == node->entry ? name : NULL;
}

static Search find_later_fixed(const Tree *node, void *context) {
    const Use *use = context;
    const Name *name = name_at(use, node);
    if (!name || name->kind != NAME_FIXED) {
        return SEARCH_ON;
    }
    return name->place > use->reader->place ? SEARCH_FOUND : SEARCH_SKIP;
}

/* XPP works out fixed quantities in the order written, so one that comes later still has its value
 * from the step before. As the step shrinks that is the value meant, but a map's step does not. */
static void check_order(Listing *listing) {
    Draft *draft = listing->draft;
    const NameList *list = &listing->lists[NAME_FIXED];
    for (int place = 0; place < list->count; place++) {
        const Entry *entry = list->names[place]->entry;
        Use use = {listing, list->names[place]};
        const Tree *later = inspect_search(draft, entry->value, find_later_fixed, &use);
        if (later && draft->is_map) {
            draft_refuse(draft, entry->offset,
                         "'%s' uses '%s' before its line, so XPP takes the last generation's value",
                         entry->name, later->entry->name);
        } else if (later) {
            draft_warn(draft, entry->offset,
                       "'%s' uses '%s' before its line; XPP takes the last step's value, and a "
                       "sweep the present one",
                       entry->name, later->entry->name);
        }
    }
}

static Search find_moving(const Tree *node, void *context) {
    const Name *name = name_at(context, node);
    bool moves = name && (name->kind == NAME_VARIABLE || name->kind == NAME_FIXED);
    return moves || node->kind == TREE_TIME ? SEARCH_FOUND : SEARCH_ON;
}

/* A derived parameter stays a definition only if it follows one that an event sets. */
static void settle_derived(Listing *listing) {
    Draft *draft = listing->draft;
    const NameList *list = &listing->lists[NAME_DERIVED];
    for (int place = 0; place < list->count; place++) {
        Entry *entry = list->names[place]->entry;
        if (inspect_search(draft, entry->value, find_moving, &(Use){.listing = listing})) {
            draft_refuse(draft, entry->offset,
                         "the derived parameter '%s' may use only numbers and parameters",
                         entry->name);
        }
        entry->kind = inspect_varies(draft, entry->value) ? ENTRY_DEFINITION : ENTRY_PARAMETER;
    }
}

static void read_listing(Listing *listing) {
    Draft *draft = listing->draft;
    read_options(listing);
    globals_mark(listing);
    read_formulas(listing, NAME_DERIVED);
    read_formulas(listing, NAME_FIXED);
    read_formulas(listing, NAME_VARIABLE);
    read_formulas(listing, NAME_AUXILIARY);
    read_starts(listing);
    globals_read(listing);
    if (!inspect_check_cycles(draft, false)) {
        return;
    }
    for (int place = 0; place < listing->lists[NAME_TABLE].count; place++) {
        xpp_table_check(draft, listing->lists[NAME_TABLE].names[place]);
    }
    check_order(listing);
    check_starts(listing);
    settle_derived(listing);
    omit_repeats(listing);
    globals_finish(listing);
}

void xpp_read(Draft *draft, const char *text) {
    Listing listing = {.draft = draft};
    int count = 0;
    const Line *lines = lines_read(draft, text, &count);
    for (int place = 0; place < count && !draft_is_refused(draft); place++) {
        statements_read(&listing, &lines[place]);
    }
    if (!listing.lists[NAME_VARIABLE].count) {
        draft_refuse(draft, 0, "this XPP file has no equation, such as x'=-x");
    }
    if (!draft_is_refused(draft)) {
        read_listing(&listing);
    }
    name_table_release(&listing.table);
}
