#include "import/xpp/table.h"

#include "import/draft/inspect.h"

#include <math.h>
#include <string.h>

enum {
    MOST_POINTS = 100000
};

typedef struct Table {
    long count;
    double first, spacing;
    Entry *formula;
    Entry **points; /* each is made when first needed */
} Table;

static void make_function(Draft *draft, Entry *entry, const char *argument) {
    entry->kind = ENTRY_FUNCTION;
    entry->arguments = arena_allocate(&draft->arena, 1, sizeof(char *));
    entry->arguments[0] = argument;
    entry->argument_count = 1;
}

static Entry *add_function(Draft *draft, const Name *name, const char *ending,
                           const char *argument) {
    Entry *entry = draft_add_made_up(draft, ENTRY_FUNCTION,
                                     draft_format(draft, "%s_%s", name->entry->name, ending),
                                     name->entry->offset);
    make_function(draft, entry, argument);
    return entry;
}

static Span take_word(Draft *draft, Span *rest) {
    Span start = span_after(*rest, strspn(rest->text, " "));
    size_t length = strcspn(start.text, " ");
    *rest = span_after(start, length);
    return span_squeeze(draft, start, length);
}

Entry *xpp_table_open(Draft *draft, Name *name, Span *formula) {
    Span rest = name->formula;
    if (*take_word(draft, &rest).text != '%') {
        draft_refuse(draft, name->entry->offset,
                     "the table '%s' is in another file, which is not read; give it as a formula",
                     name->entry->name);
    }
    double count = trunc(listing_number(draft, take_word(draft, &rest)));
    double first = listing_number(draft, take_word(draft, &rest));
    double last = listing_number(draft, take_word(draft, &rest));
    if (!(count >= 2 && count <= MOST_POINTS) || !(last > first) || !isfinite(last - first)) {
        draft_refuse(draft, name->entry->offset,
                     "a table needs from 2 to %d points, over a range that rises", MOST_POINTS);
        count = 2;
    }
    draft_work(draft, (size_t)count);
    Table *table = name->table = arena_allocate(&draft->arena, 1, sizeof *table);
    *table = (Table){(long)count, first, (last - first) / (count - 1),
                     add_function(draft, name, "formula", "t"),
                     arena_allocate(&draft->arena, (size_t)count, sizeof(Entry *))};
    *formula = span_squeeze(draft, rest, strlen(rest.text));
    return table->formula;
}

static const Tree *call(Draft *draft, Entry *function, const Tree *argument) {
    return tree_call(draft, function, &argument, 1);
}

/* The point at which the line for x begins. */
static Entry *define_point_below(Draft *draft, const Name *name) {
    const Table *table = name->table;
    const Tree *first = tree_number(draft, table->first);
    const Tree *spacing = tree_number(draft, table->spacing);
    const Tree *place =
        tree_binary(draft, TREE_DIVIDE,
                    tree_binary(draft, TREE_SUBTRACT, tree_argument(draft, 0), first), spacing);
    place = tree_builtin(draft, "floor", &place, 1);
    place = tree_builtin(draft, "max", (const Tree *[]){place, tree_number(draft, 0)}, 2);
    place = tree_builtin(draft, "min",
                         (const Tree *[]){place, tree_number(draft, (double)table->count - 2)}, 2);
    Entry *below = add_function(draft, name, "point_below", "x");
    below->value =
        tree_binary(draft, TREE_ADD, first, tree_binary(draft, TREE_MULTIPLY, spacing, place));
    return below;
}

const Tree *xpp_table_look_up(Draft *draft, Name *name, const Tree *argument) {
    Entry *entry = name->entry;
    if (!entry->value) {
        const Tree *x = tree_argument(draft, 0);
        const Tree *spacing = tree_number(draft, name->table->spacing);
        const Tree *below = call(draft, define_point_below(draft, name), x);
        const Tree *low = call(draft, name->table->formula, below);
        const Tree *high =
            call(draft, name->table->formula, tree_binary(draft, TREE_ADD, below, spacing));
        const Tree *rise =
            tree_binary(draft, TREE_MULTIPLY, tree_binary(draft, TREE_SUBTRACT, high, low),
                        tree_binary(draft, TREE_SUBTRACT, x, below));
        make_function(draft, entry, "x");
        entry->value =
            tree_binary(draft, TREE_ADD, low, tree_binary(draft, TREE_DIVIDE, rise, spacing));
    }
    return call(draft, entry, argument);
}

const Tree *xpp_table_point(Draft *draft, Name *name, long point) {
    Table *table = name->table;
    if (point >= table->count) {
        draft_refuse(draft, name->entry->offset,
                     "the table '%s' has too few points for its network", name->entry->name);
        return tree_number(draft, 0);
    }
    if (!table->points[point]) {
        table->points[point] = draft_add_made_up(
            draft, ENTRY_DEFINITION, draft_format(draft, "%s_%ld", name->entry->name, point),
            name->entry->offset);
        table->points[point]->value =
            call(draft, table->formula,
                 tree_number(draft, table->first + table->spacing * (double)point));
    }
    return tree_entry(draft, table->points[point]);
}

void xpp_table_check(Draft *draft, const Name *name) {
    if (name->table && inspect_varies(draft, name->table->formula->value)) {
        draft_refuse(draft, name->entry->offset,
                     "the table '%s' depends on a variable, but XPP fills it only once",
                     name->entry->name);
    }
}
