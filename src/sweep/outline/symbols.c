#include "sweep/outline/symbols.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/syntax/token.h"
#include "sweep/text/limits.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_NAMES_LISTED = 20
};

const char *symbol_kind_name(SymbolKind kind) {
    static const char *const names[] = {"a variable", "a definition", "a parameter", "an index",
                                        "a function", "an equation",  "gone"};
    return names[kind];
}

/* Blanks between subscripts do not count. */
static char *key_of(const char *name, size_t length) {
    char *key = token_key(name, length);
    char *kept = strchr(key, '[');
    for (const char *letter = kept; letter && (*kept = *letter); letter++) {
        kept += *letter != ' ';
    }
    return key;
}

Symbol *symbols_find(const Outline *outline, const char *name) {
    char *key = key_of(name, strlen(name));
    Symbol *symbol = name_table_find(&outline->table, key);
    free(key);
    return symbol;
}

static Symbol *find_affixed(const Outline *outline, const char *name, const char *prefix,
                            const char *suffix, SymbolKind kind) {
    size_t length = strlen(name);
    size_t affixes = strlen(prefix) + strlen(suffix);
    if (length <= affixes || strncasecmp(name, prefix, strlen(prefix)) != 0 ||
        strcmp(name + length - strlen(suffix), suffix) != 0) {
        return NULL;
    }
    char *key = key_of(name + strlen(prefix), length - affixes);
    Symbol *symbol = name_table_find(&outline->table, key);
    free(key);
    return symbol && symbol->kind == kind && !symbol->arity && !symbol->free_count ? symbol : NULL;
}

Symbol *symbols_find_quantity(const Outline *outline, const char *name) {
    static const struct {
        const char *prefix, *suffix;
        SymbolKind kind;
    } forms[] = {
        {"initial_", "", SYMBOL_VARIABLE},
        {"parameter_", "", SYMBOL_PARAMETER},
        {"", "", SYMBOL_PARAMETER},
        {"initial.", "", SYMBOL_VARIABLE},
        {"parameters.", "", SYMBOL_PARAMETER},
        {"", "(0)", SYMBOL_VARIABLE},
        {"", "", SYMBOL_VARIABLE},
    };
    Symbol *symbol = NULL;
    for (size_t form = 0; form < sizeof forms / sizeof *forms && !symbol; form++) {
        symbol =
            find_affixed(outline, name, forms[form].prefix, forms[form].suffix, forms[form].kind);
    }
    return symbol;
}

const char *symbols_nearest(const Outline *outline, const char *typed, unsigned kinds) {
    Nearest nearest = {.typed = typed};
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (kinds >> symbol->kind & 1U && !symbol->is_exception &&
            strcmp(symbol->name, typed) != 0) {
            nearest_consider(&nearest, symbol->name);
        }
    }
    return nearest.name;
}

const char *symbols_advice(const Outline *outline, const char *typed, SymbolKind kind) {
    const char *names[MOST_NAMES_LISTED + 1] = {0};
    int count = 0;
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == kind && !symbol->is_exception && strcmp(symbol->name, typed) != 0 &&
            count++ < MOST_NAMES_LISTED) {
            names[count - 1] = symbol->name;
        }
    }
    return count && count <= MOST_NAMES_LISTED
               ? report_choices(outline->report, names, typed)
               : report_suggestion(outline->report, symbols_nearest(outline, typed, 1U << kind));
}

const char *symbol_subject(const Outline *outline, const Symbol *symbol) {
    const char *prefix = symbol->kind == SYMBOL_VARIABLE ? "the start of " : "";
    return arena_adopt(&outline->report->arena, text_format("%s'%s'", prefix, symbol->name));
}

static bool is_one_value(const Symbol *symbol) {
    return symbol->setting.value && symbol->kind != SYMBOL_INDEX && !symbol->free_count;
}

bool symbol_is_array(const Symbol *symbol) {
    return symbol->arity && symbol->kind != SYMBOL_FUNCTION;
}

bool symbol_is_listed(const Symbol *symbol) {
    return symbol->free_count && symbol->setting.value->kind != VALUE_TEXT;
}

bool symbol_varies(const Symbol *symbol) {
    return symbol->column || (is_one_value(symbol) && symbol->setting.value->kind != VALUE_TEXT);
}

bool symbol_is_axis(const Symbol *symbol) {
    const Value *value = symbol->setting.value;
    if (!is_one_value(symbol) || symbol->column) {
        return false;
    }
    for (size_t item = 0; value->kind == VALUE_MAP && item < value->count; item += 2) {
        if (strcasecmp(value->items[item]->text, "points") == 0) {
            return !value->items[item + 1]->is_null;
        }
    }
    return value->kind == VALUE_LIST;
}

bool symbols_check_name(Report *report, const char *name, Place place) {
    Token token = token_read(name, 0);
    if (token.kind != TOKEN_NAME || token.start || name[token.end]) {
        return report_error(report, place,
                            "'%.80s' cannot be a name: a name is a letter and then any letters, "
                            "digits and underscores",
                            name);
    }
    return strlen(name) <= EXPRESSION_NAME_LIMIT ||
           report_error(report, place, "this name is longer than the limit of %d bytes",
                        EXPRESSION_NAME_LIMIT);
}

Symbol *symbols_declare(Outline *outline, SymbolKind kind, const char *name, Place place) {
    Report *report = outline->report;
    if (!symbols_check_name(report, arena_adopt(&report->arena, token_spelling(name, strlen(name))),
                            place)) {
        return NULL;
    }
    if (token_same_name(name, "t")) {
        report_error(report, place, "'t' is the time; give this %s another name",
                     strchr(symbol_kind_name(kind), ' ') + 1);
        return NULL;
    }
    return symbols_add(outline, kind, name, place);
}

Symbol *symbols_add(Outline *outline, SymbolKind kind, const char *name, Place place) {
    Report *report = outline->report;
    const char *spelling = arena_adopt(&report->arena, token_spelling(name, strlen(name)));
    const char *key = arena_adopt(&report->arena, key_of(name, strlen(name)));
    if (outline->symbol_count == LIMIT_NAMES) {
        report_error(report, place, "more than the limit of %d names", LIMIT_NAMES);
        return NULL;
    }
    Symbol *symbol = arena_allocate(&report->arena, 1, sizeof *symbol);
    *symbol = (Symbol){.kind = kind, .name = spelling, .place = place};
    Symbol *old = name_table_find(&outline->table, key);
    if (old) {
        symbol->was_definition = old->kind == SYMBOL_DEFINITION;
        old->kind = SYMBOL_REPLACED;
    }
    symbol->is_added = outline->layer > 1;
    name_table_set(&outline->table, key, symbol);
    outline->symbols = memory_grow(outline->symbols, outline->symbol_count, sizeof(Symbol *));
    outline->symbols[outline->symbol_count++] = symbol;
    return symbol;
}
