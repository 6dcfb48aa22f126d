#include "sweep/outline/symbols.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/model.h"
#include "model/token.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_NAMES_LISTED = 20
};

static const char *const kind_names[] = {"variable", "definition", "parameter"};

Symbol *symbols_find(const Outline *outline, const char *name) {
    char *key = token_key(name, strlen(name));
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
    char *key = token_key(name + strlen(prefix), length - affixes);
    Symbol *symbol = name_table_find(&outline->table, key);
    free(key);
    return symbol && symbol->kind == kind ? symbol : NULL;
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
        if (kinds >> symbol->kind & 1U && strcmp(symbol->name, typed) != 0) {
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
        if (symbol->kind == kind && strcmp(symbol->name, typed) != 0 &&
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

bool symbol_varies(const Symbol *symbol) {
    return symbol->column || (symbol->setting.value && symbol->setting.value->kind != VALUE_TEXT);
}

bool symbol_is_axis(const Symbol *symbol) {
    const Value *value = symbol->setting.value;
    if (!value || symbol->column) {
        return false;
    }
    for (size_t item = 0; value->kind == VALUE_MAP && item < value->count; item += 2) {
        if (strcasecmp(value->items[item]->text, "points") == 0) {
            return !value->items[item + 1]->is_null;
        }
    }
    return value->kind == VALUE_LIST;
}

static bool check_name(Report *report, const char *name, Place place) {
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
    const char *spelling = arena_adopt(&report->arena, token_spelling(name, strlen(name)));
    const char *key = arena_adopt(&report->arena, token_key(name, strlen(name)));
    if (!check_name(report, spelling, place)) {
        return NULL;
    }
    if (strcmp(key, "t") == 0) {
        report_error(report, place, "'t' is the time; give this %s another name", kind_names[kind]);
        return NULL;
    }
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

/* The symbol that an entry of the current layer is for, made if need be. NULL on error. */
static Symbol *claim(Outline *outline, SymbolKind kind, const char *name, const Value *key) {
    Symbol *symbol = symbols_find(outline, name);
    if (!symbol) {
        return symbols_declare(outline, kind, name, key->place);
    }
    bool is_variable = symbol->kind == SYMBOL_VARIABLE;
    bool in_this_layer =
        (is_variable ? symbol->equation_layer : symbol->setting_layer) == outline->layer;
    if (symbol->kind == kind && in_this_layer) {
        fields_fail_duplicate(outline->report, key, symbol->place);
    } else if (symbol->kind == kind) {
        symbol->place = key->place;
        return symbol;
    } else if (is_variable) {
        report_error(outline->report, key->place,
                     "'%s' is a variable, so it cannot be a %s too; its start is %s%s", name,
                     kind_names[kind],
                     outline->is_overriding ? "initial." : "given under 'initial'",
                     outline->is_overriding ? name : "");
    } else if (in_this_layer) {
        report_error(outline->report, key->place, "'%s' is already a %s, on line %zu", name,
                     kind_names[symbol->kind], place_line(symbol->place));
    } else {
        return symbols_declare(outline, kind, name, key->place);
    }
    return NULL;
}

static bool strip(Text *text, const char *prefix, const char *suffix) {
    size_t front = strlen(prefix);
    size_t back = strlen(suffix);
    if (text->length <= front + back || strncasecmp(text->bytes, prefix, front) != 0 ||
        strcasecmp(text->bytes + text->length - back, suffix) != 0) {
        return false;
    }
    text->length -= front + back;
    memmove(text->bytes, text->bytes + front, text->length);
    text->bytes[text->length] = '\0';
    return true;
}

/* The x of dx/dt, d(x)/dt, x' and their like. */
static const char *variable_of(Report *report, const char *key) {
    static const char *const forms[][2] = {
        {"d(", ")/dt"}, {"d[", "]/dt"}, {"d", "(t)/dt"}, {"d", "/dt"}, {"∂", "/∂t"}, {"d/dt(", ")"},
        {"d/dt", ""},   {"", "'"},      {"", "’"},       {"", "′"},    {"", "´"},    {"", "'(t)"},
    };
    Text text = {0};
    text_append_bytes(&text, "", 0);
    for (const char *letter = key; *letter; letter++) {
        text_append_bytes(&text, letter, *letter != ' ');
    }
    bool is_derivative = false;
    for (size_t form = 0; form < sizeof forms / sizeof *forms && !is_derivative; form++) {
        is_derivative = strip(&text, forms[form][0], forms[form][1]);
    }
    arena_adopt(&report->arena, text.bytes);
    return is_derivative ? text.bytes : key;
}

static bool check_expression(Report *report, const Value *key, const Value *value) {
    if (value->is_null) {
        return report_error(report, key->place, "'%.80s' has no expression", key->text);
    }
    return value->kind == VALUE_TEXT ||
           report_error(report, value->place,
                        "expected an expression; one that starts with '[' or '{' needs quotes");
}

static bool add_equation(Outline *outline, const Value *key, const Value *value) {
    Symbol *symbol = claim(outline, SYMBOL_VARIABLE, variable_of(outline->report, key->text), key);
    if (!symbol) {
        return false;
    }
    symbol->equation.value = value;
    symbol->equation_layer = outline->layer;
    return check_expression(outline->report, key, value);
}

static bool set(Outline *outline, Symbol *symbol, const Value *key, const Value *value) {
    if (value->is_null) {
        return report_error(outline->report, key->place, "%s has no value",
                            symbol_subject(outline, symbol));
    }
    bool varied = symbol_varies(symbol);
    outline->has_fixed_a_draw |= varied && !symbol_is_axis(symbol);
    if (!(varied && outline->is_overriding)) {
        symbol->rank = ++outline->rank_count;
    }
    symbol->setting.value = value;
    symbol->setting_layer = outline->layer;
    symbol->setting_place = key->place;
    symbol->is_overridden = outline->is_overriding;
    return true;
}

static bool add_definition(Outline *outline, const Value *key, const Value *value) {
    Symbol *symbol = claim(outline, SYMBOL_DEFINITION, key->text, key);
    return symbol && check_expression(outline->report, key, value) &&
           set(outline, symbol, key, value);
}

static bool add_parameter(Outline *outline, const Value *key, const Value *value) {
    Symbol *symbol = claim(outline, SYMBOL_PARAMETER, key->text, key);
    return symbol && set(outline, symbol, key, value);
}

static bool add_start(Outline *outline, const Value *key, const Value *value) {
    Report *report = outline->report;
    Symbol *symbol = symbols_find(outline, key->text);
    symbol = symbol ? symbol : find_affixed(outline, key->text, "", "(0)", SYMBOL_VARIABLE);
    if (!symbol) {
        return report_error(report, key->place, "unknown variable '%.80s': it has no equation%s",
                            key->text, symbols_advice(outline, key->text, SYMBOL_VARIABLE));
    }
    if (symbol->kind != SYMBOL_VARIABLE) {
        return report_error(report, key->place, "'%s' is a %s, and only a variable has a start",
                            symbol->name, kind_names[symbol->kind]);
    }
    if (symbol->setting_layer == outline->layer) {
        return fields_fail_duplicate(report, key, symbol->setting_place);
    }
    return set(outline, symbol, key, value);
}

static bool add_each(Outline *outline, const Value *section, const char *what, const char *example,
                     bool (*add)(Outline *, const Value *, const Value *)) {
    bool is_good = !section || fields_check_map(outline->report, section, what, example);
    for (size_t item = 0; is_good && section && item < section->count; item += 2) {
        is_good = add(outline, section->items[item], section->items[item + 1]);
    }
    return is_good;
}

bool symbols_add_equations(Outline *outline, const Value *section) {
    if (!add_each(outline, section, "'equations'", "x: r*x*(1 - x)", add_equation)) {
        return false;
    }
    int count = 0;
    for (int place = 0; section && place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_VARIABLE && ++count > MODEL_VARIABLE_LIMIT) {
            return report_error(outline->report, symbol->place,
                                "more than the limit of %d variables", MODEL_VARIABLE_LIMIT);
        }
    }
    return true;
}

bool symbols_add_definitions(Outline *outline, const Value *section) {
    return add_each(outline, section, "'define'", "eaten: a*x*y", add_definition);
}

bool symbols_add_parameters(Outline *outline, const Value *section) {
    return add_each(outline, section, "'parameters'", "r: 0.5", add_parameter);
}

bool symbols_add_starts(Outline *outline, const Value *section) {
    return add_each(outline, section, "'initial'", "x: 0.5", add_start);
}
