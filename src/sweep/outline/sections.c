#include "sweep/outline/sections.h"

#include "base/text.h"
#include "model/syntax/token.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"

#include <string.h>
#include <strings.h>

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
                     "'%s' is a variable, so it cannot be %s too; its start is %s%s", name,
                     symbol_kind_name(kind),
                     outline->is_overriding ? "initial." : "given under 'initial'",
                     outline->is_overriding ? name : "");
    } else if (in_this_layer) {
        report_error(outline->report, key->place, "'%s' is already %s, on line %zu", name,
                     symbol_kind_name(symbol->kind), place_line(symbol->place));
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

/* The x of dx/dt, d(x)/dt, x', x(t+1) and their like. */
static const char *variable_of(Report *report, const char *key) {
    static const char *const forms[][2] = {
        {"d(", ")/dt"}, {"d[", "]/dt"}, {"d", "(t)/dt"}, {"d", "/dt"}, {"∂", "/∂t"},
        {"d/dt(", ")"}, {"d/dt", ""},   {"", "'"},       {"", "’"},    {"", "′"},
        {"", "´"},      {"", "'(t)"},   {"", "(t+1)"},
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

/* Round brackets mean something only under `define`. */
static Heading read_subscripts(Outline *outline, const Value *key, const char *text) {
    Heading heading = heading_read(outline->report, key, text);
    return heading.is_square ? heading : (Heading){.name = text};
}

static int first_alike(const Heading *heading, int part) {
    int first = 0;
    while (!token_same_name(heading->parts[first]->text, heading->parts[part]->text)) {
        first++;
    }
    return first;
}

static int count_free(const Outline *outline, const Heading *heading) {
    int count = 0;
    for (int part = 0; part < heading->count; part++) {
        const Symbol *named = symbols_find(outline, heading->parts[part]->text);
        count += named && named->kind == SYMBOL_INDEX && first_alike(heading, part) == part;
    }
    return count;
}

static bool is_exception(const Outline *outline, const Heading *heading) {
    return count_free(outline, heading) < heading->count;
}

static bool add_exception(Outline *outline, SymbolKind kind, Heading heading, const Value *key,
                          const Value *value) {
    const char *name = heading_text(outline->report, &heading);
    if (kind == SYMBOL_EQUATION) {
        name = arena_adopt(&outline->report->arena, text_format("%s'", name));
    }
    Symbol *symbol = symbols_find(outline, name);
    if (symbol && symbol->setting_layer == outline->layer) {
        return fields_fail_duplicate(outline->report, key, symbol->setting_place);
    }
    if (!symbol || symbol->kind != kind) {
        symbol = symbols_add(outline, kind, name, key->place);
    }
    if (!symbol) {
        return false;
    }
    symbol->is_exception = true;
    symbol->setting.heading = heading;
    symbol->free_count = count_free(outline, &heading);
    return set(outline, symbol, key, value);
}

static bool set_arity(Outline *outline, Symbol *symbol, const Heading *heading) {
    symbol->arity = heading->count;
    return heading->count <= LIMIT_SUBSCRIPTS ||
           report_error(outline->report, symbol->place, "more than the limit of %d subscripts",
                        LIMIT_SUBSCRIPTS);
}

/* An array's name alone stands for all its elements. */
static bool add_setting(Outline *outline, SymbolKind kind, const Value *key, const Value *value) {
    Heading heading = read_subscripts(outline, key, key->text);
    if (is_exception(outline, &heading)) {
        return add_exception(outline, kind, heading, key, value);
    }
    const Symbol *old = symbols_find(outline, heading.name);
    if (!heading.count && old && old->kind != SYMBOL_VARIABLE && symbol_is_array(old)) {
        heading = old->setting.heading;
    }
    Symbol *symbol = claim(outline, kind, heading.name, key);
    if (!symbol || !set_arity(outline, symbol, &heading) || !set(outline, symbol, key, value)) {
        return false;
    }
    symbol->setting.heading = heading;
    symbol->free_count = heading.count;
    return true;
}

static bool add_equation(Outline *outline, const Value *key, const Value *value) {
    Heading heading = read_subscripts(outline, key, variable_of(outline->report, key->text));
    outline->has_equations = true;
    if (is_exception(outline, &heading)) {
        return check_expression(outline->report, key, value) &&
               add_exception(outline, SYMBOL_EQUATION, heading, key, value);
    }
    Symbol *symbol = claim(outline, SYMBOL_VARIABLE, heading.name, key);
    if (!symbol) {
        return false;
    }
    if (heading.count || !symbol->arity) {
        symbol->equation.heading = heading;
    }
    symbol->equation.value = value;
    symbol->equation_layer = outline->layer;
    return set_arity(outline, symbol, &symbol->equation.heading) &&
           check_expression(outline->report, key, value);
}

static bool add_function(Outline *outline, Heading heading, const Value *key, const Value *value) {
    for (int part = 0; part < heading.count; part++) {
        const Value *argument = heading.parts[part];
        if (!symbols_check_name(outline->report, argument->text, argument->place)) {
            return false;
        }
        if (first_alike(&heading, part) < part) {
            return report_error(outline->report, argument->place,
                                "'%s' has two arguments named '%s'", heading.name, argument->text);
        }
    }
    Symbol *symbol = claim(outline, SYMBOL_FUNCTION, heading.name, key);
    if (!symbol) {
        return false;
    }
    symbol->setting.heading = heading;
    symbol->arity = heading.count;
    return set(outline, symbol, key, value);
}

static bool add_definition(Outline *outline, const Value *key, const Value *value) {
    Heading heading = heading_read(outline->report, key, key->text);
    return check_expression(outline->report, key, value) &&
           (heading.count && !heading.is_square
                ? add_function(outline, heading, key, value)
                : add_setting(outline, SYMBOL_DEFINITION, key, value));
}

static bool add_parameter(Outline *outline, const Value *key, const Value *value) {
    return add_setting(outline, SYMBOL_PARAMETER, key, value);
}

static bool add_start(Outline *outline, const Value *key, const Value *value) {
    Report *report = outline->report;
    Text text = {0};
    text_append(&text, "%s", key->text);
    strip(&text, "", "(0)");
    Heading heading = read_subscripts(outline, key, arena_adopt(&report->arena, text.bytes));
    Symbol *symbol = symbols_find(outline, heading.name);
    if (!symbol && !is_exception(outline, &heading)) {
        return report_error(report, key->place, "unknown variable '%.80s': it has no equation%s",
                            heading.name, symbols_advice(outline, heading.name, SYMBOL_VARIABLE));
    }
    if (symbol && symbol->kind != SYMBOL_VARIABLE) {
        return report_error(report, key->place, "'%s' is %s, and only a variable has a start",
                            symbol->name, symbol_kind_name(symbol->kind));
    }
    if (!symbol || is_exception(outline, &heading)) {
        return add_exception(outline, SYMBOL_VARIABLE, heading, key, value);
    }
    if (symbol->setting_layer == outline->layer) {
        return fields_fail_duplicate(report, key, symbol->setting_place);
    }
    symbol->setting.heading = heading.count ? heading : symbol->equation.heading;
    symbol->free_count = symbol->setting.heading.count;
    return set(outline, symbol, key, value);
}

static bool add_index(Outline *outline, const Value *key, const Value *value) {
    Symbol *symbol = claim(outline, SYMBOL_INDEX, key->text, key);
    outline->has_indices = true;
    return symbol && set(outline, symbol, key, value) &&
           (value->kind != VALUE_MAP ||
            report_error(outline->report, value->place,
                         "an index runs from 1, and takes its size or a list of names"));
}

static bool add_each(Outline *outline, const Value *section, const char *what, const char *example,
                     bool (*add)(Outline *, const Value *, const Value *)) {
    bool is_good = !section || fields_check_map(outline->report, section, what, example);
    for (size_t item = 0; is_good && section && item < section->count; item += 2) {
        is_good = add(outline, section->items[item], section->items[item + 1]);
    }
    return is_good;
}

bool sections_add_indices(Outline *outline, const Value *section) {
    return add_each(outline, section, "'indices'", "i: 10", add_index);
}

bool sections_add_equations(Outline *outline, const Value *section) {
    return add_each(outline, section, outline->is_map ? "'next'" : "'equations'", "x: r*x*(1 - x)",
                    add_equation);
}

bool sections_add_definitions(Outline *outline, const Value *section) {
    return add_each(outline, section, "'define'", "eaten: a*x*y", add_definition);
}

bool sections_add_parameters(Outline *outline, const Value *section) {
    return add_each(outline, section, "'parameters'", "r: 0.5", add_parameter);
}

bool sections_add_starts(Outline *outline, const Value *section) {
    return add_each(outline, section, "'initial'", "x: 0.5", add_start);
}
