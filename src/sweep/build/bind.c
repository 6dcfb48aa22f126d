#include "sweep/build/bind.h"

#include "model/syntax/token.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/indices.h"
#include "sweep/outline/listed.h"
#include "sweep/outline/symbols.h"

static bool fail_orphan(Outline *outline, const Symbol *exception, const Symbol *array) {
    const Heading *heading = &exception->setting.heading;
    for (int part = 0; part < heading->count; part++) {
        const Value *name = heading->parts[part];
        if (token_read(name->text, 0).kind == TOKEN_NAME &&
            !name->text[token_read(name->text, 0).end] && !symbols_find(outline, name->text)) {
            return report_error(outline->report, name->place,
                                "'%s' is not under 'indices'; add it there with its size, as in "
                                "'indices: {%s: 10}'",
                                name->text, name->text);
        }
    }
    if (array) {
        return report_error(outline->report, exception->setting_place, "'%s' has no subscripts",
                            array->name);
    }
    return report_error(
        outline->report, exception->setting_place,
        "unknown array '%s': an entry for some elements needs one for all, such as %s[i]%s",
        heading->name, heading->name,
        report_suggestion(outline->report, symbols_nearest(outline, heading->name, ANY_SYMBOL)));
}

static bool check_arity(Outline *outline, const Symbol *symbol, const Symbol *array) {
    int count = symbol->setting.heading.count;
    return count == array->arity ||
           report_error(outline->report, symbol->setting_place, "'%s' takes %d subscript%s, not %d",
                        array->name, array->arity, array->arity == 1 ? "" : "s", count);
}

/* An exception goes when a later layer makes something else of its array. */
static bool attach(Outline *outline, Symbol *exception) {
    Symbol *array = symbols_find(outline, exception->setting.heading.name);
    SymbolKind kind = exception->kind == SYMBOL_EQUATION ? SYMBOL_VARIABLE : exception->kind;
    if (array && array->kind != kind &&
        (array->setting_layer > exception->setting_layer ||
         array->equation_layer > exception->setting_layer)) {
        exception->kind = SYMBOL_REPLACED;
        return true;
    }
    if (!array || !symbol_is_array(array)) {
        return fail_orphan(outline, exception, array);
    }
    if (array->kind != kind) {
        return report_error(
            outline->report, exception->setting_place, "'%s' is %s, so its elements belong %s",
            array->name, symbol_kind_name(array->kind),
            array->kind == SYMBOL_VARIABLE ? "under 'initial'" : "in the same section");
    }
    exception->owner = array;
    exception->next_exception = array->array.exceptions;
    array->array.exceptions = exception;
    return check_arity(outline, exception, array);
}

static bool attach_exceptions(Outline *outline) {
    Symbol *fault = NULL;
    for (int place = outline->symbol_count - 1; place >= 0; place--) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->is_exception && symbol->kind != SYMBOL_REPLACED && !attach(outline, symbol)) {
            fault = symbol; /* going on leaves the message about the first that was written */
        }
    }
    return !fault;
}

static bool take_shape(Outline *outline, Symbol *array) {
    const SweepFormula *general =
        array->kind == SYMBOL_VARIABLE ? &array->equation : &array->setting;
    array->array.shape = general->subscripts;
    for (int part = 0; part < array->arity; part++) {
        if (!general->subscripts[part].index) {
            const Value *name = general->heading.parts[part];
            return report_error(outline->report, name->place, "'%s' is no longer an index",
                                name->text);
        }
    }
    return true;
}

static bool parse_symbol(Outline *outline, Symbol *symbol) {
    SweepFormula *setting = &symbol->setting;
    bool is_start = symbol->kind == SYMBOL_VARIABLE && !symbol->is_exception && setting->value;
    if (is_start && !setting->heading.count) {
        setting->heading = symbol->equation.heading;
        symbol->free_count = symbol->arity;
    }
    if (symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_PARAMETER) {
        setting->drawn_as = symbol->owner ? symbol->owner->name : symbol->name;
    }
    setting->is_size = symbol->kind == SYMBOL_INDEX;
    return (!is_start || check_arity(outline, symbol, symbol)) &&
           formula_parse(outline, &symbol->equation) && formula_parse(outline, setting) &&
           (!symbol_is_array(symbol) || take_shape(outline, symbol)) &&
           (!symbol_is_listed(symbol) || listed_parse(outline, symbol));
}

bool bind_parse_symbols(Outline *outline) {
    bool is_good = indices_read_labels(outline) && attach_exceptions(outline);
    for (int place = 0; is_good && place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        is_good = symbol->kind == SYMBOL_REPLACED || parse_symbol(outline, symbol);
    }
    return is_good;
}

static bool bind_symbol(Outline *outline, Symbol *symbol) {
    if (symbol->column) {
        symbol->setting.expression = NULL;
    }
    bool is_good = formula_bind(outline, &symbol->equation, NULL) &&
                   formula_bind(outline, &symbol->setting, symbol->owner);
    for (int item = 0; is_good && item < symbol->item_count; item++) {
        is_good = formula_bind(outline, &symbol->items[item].formula, NULL);
    }
    return is_good;
}

bool bind_symbols(Outline *outline) {
    bool is_good = true;
    for (int place = 0; is_good && place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        is_good = symbol->kind == SYMBOL_REPLACED || bind_symbol(outline, symbol);
    }
    for (int place = 0; is_good && place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_VARIABLE && !symbol->arity && !symbol->setting.value &&
            !symbol->column) {
            return report_error(outline->report, symbol->place,
                                "'%s' has no start; give it one under 'initial', such as '%s: 1'",
                                symbol->name, symbol->name);
        }
    }
    return is_good;
}
