#include "sweep/outline/formula.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/syntax/function.h"
#include "model/syntax/token.h"
#include "sweep/outline/frame.h"
#include "sweep/outline/indices.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/limits.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

int formula_mention_count(const SweepFormula *formula) {
    return formula->expression ? formula->expression->mention_count : 0;
}

static Meaning meaning_of(const Symbol *symbol) {
    if (symbol && symbol->kind == SYMBOL_INDEX) {
        return (Meaning){WORD_INDEX, 0};
    }
    if (!symbol || !symbol->arity) {
        return (Meaning){WORD_OTHER, 0};
    }
    return (Meaning){symbol->kind == SYMBOL_FUNCTION ? WORD_FUNCTION : WORD_ARRAY, symbol->arity};
}

static Meaning look_up(const void *context, const char *name) {
    return meaning_of(name_table_find(&((const Outline *)context)->table, name));
}

static const char *nearest_word(const void *context, const char *name, WordKind kind) {
    const Outline *outline = context;
    Nearest nearest = {.typed = name};
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind != SYMBOL_REPLACED && meaning_of(symbol).kind == kind) {
            nearest_consider(&nearest, symbol->name);
        }
    }
    return nearest.name;
}

/* The names of an index may be any text, so a fixed subscript is parsed only when it is bound. */
static void sort_subscripts(Outline *outline, SweepFormula *formula) {
    Arena *arena = &outline->report->arena;
    formula->subscripts = arena_allocate(arena, formula->heading.count, sizeof(Subscript));
    for (int part = 0; part < formula->heading.count; part++) {
        Subscript *subscript = &formula->subscripts[part];
        Symbol *named = symbols_find(outline, formula->heading.parts[part]->text);
        if (named && named->kind == SYMBOL_INDEX) {
            subscript->index = named;
        } else {
            subscript->fixed = arena_allocate(arena, 1, sizeof(SweepFormula));
            subscript->fixed->value = formula->heading.parts[part];
        }
    }
}

static const char *const *local_names(Outline *outline, const SweepFormula *formula) {
    Arena *arena = &outline->report->arena;
    int count = formula->heading.count;
    const char **names = count ? arena_allocate(arena, count, sizeof(char *)) : NULL;
    for (int part = 0; part < count; part++) {
        const char *name = formula->heading.parts[part]->text;
        bool is_fixed = formula->subscripts && formula->subscripts[part].fixed;
        names[part] = is_fixed ? "" : arena_adopt(arena, token_key(name, strlen(name)));
    }
    return names;
}

static void note_expression(Outline *outline, Expression *expression) {
    outline->expressions =
        memory_grow(outline->expressions, outline->expression_count, sizeof(Expression *));
    outline->expressions[outline->expression_count++] = expression;
    outline->has_draws |= expression->draw_count > 0;
    for (int place = 0; place < expression->mention_count; place++) {
        const Mention *mention = &expression->mentions[place];
        if (mention->kind == MENTION_VALUE || mention->kind == MENTION_CALL) {
            name_table_set(&outline->mentioned, mention->key, mention->key);
        }
    }
}

bool formula_parse(Outline *outline, SweepFormula *formula) {
    Report *report = outline->report;
    const Value *value = formula->value;
    if (formula->heading.is_square) {
        sort_subscripts(outline, formula);
    }
    if (!value || value->kind != VALUE_TEXT || token_read_number(value->text, &formula->number)) {
        return true;
    }
    outline->expression_bytes += strlen(value->text);
    if (outline->expression_bytes > LIMIT_EXPRESSION_BYTES) {
        return report_error(report, value->place,
                            "the expressions together are longer than the limit of %d MiB",
                            LIMIT_EXPRESSION_BYTES / MEBIBYTE);
    }
    Vocabulary vocabulary = {look_up,
                             nearest_word,
                             outline,
                             local_names(outline, formula),
                             formula->heading.count,
                             outline->has_indices,
                             formula->drawn_as != NULL};
    ExpressionFault fault;
    formula->expression = expression_parse_with(value->text, &vocabulary, &fault);
    if (!formula->expression) {
        return report_error(report, value_place_within(value, fault.offset), "%s", fault.cause);
    }
    note_expression(outline, formula->expression);
    return true;
}

/* True if `name` is two names that were meant as a product; `split` is where the second starts. */
static bool is_product(const Outline *outline, const char *name, int *split) {
    char first[4 * EXPRESSION_NAME_LIMIT];
    for (*split = 1; name[*split] && *split < (int)sizeof first; ++*split) {
        memcpy(first, name, (size_t)*split);
        first[*split] = '\0';
        if (name_table_find(&outline->table, first) &&
            name_table_find(&outline->table, name + *split)) {
            return true;
        }
    }
    return false;
}

static bool fail_unknown(Outline *outline, const char *name, Place place) {
    Report *report = outline->report;
    if (strcasecmp(name, "not") == 0) {
        return report_error(report, place, "'not' needs brackets here: write not(...)");
    }
    if (function_find(name)) {
        return report_error(report, place, "'%s' is a function: write %s(...)", name, name);
    }
    const char *nearest = symbols_nearest(outline, name, ANY_SYMBOL);
    int split = 0;
    if (is_product(outline, name, &split)) {
        return report_error(report, place, "unknown name '%s'; did you mean %s%s%s'%.*s*%s'?", name,
                            nearest ? "'" : "", nearest ? nearest : "", nearest ? "', or " : "",
                            split, name, name + split);
    }
    const char *advice = "; give it a value under 'parameters'";
    if (nearest) {
        advice = report_suggestion(report, nearest);
    } else if (strcmp(name, "e") == 0) {
        advice = "; write exp(x) for e^x, or give 'e' a value under 'parameters'";
    } else if (strcmp(name, "T") == 0 || strcasecmp(name, "time") == 0) {
        advice = "; the time is 't'";
    } else if (strcasecmp(name, "inf") == 0 || strcasecmp(name, "nan") == 0) {
        advice = "; values must be finite numbers";
    }
    return report_error(report, place, "unknown name '%s'%s", name, advice);
}

/* The index along which a mention is a whole subscript, or NULL. */
static const Symbol *index_under(const SweepFormula *formula, const Mention *mention) {
    const Symbol *array = mention->call < 0 ? NULL : formula->referents[mention->call].symbol;
    return array && symbol_is_array(array) ? array->array.shape[mention->argument].index : NULL;
}

/* The place of a name in the indices that have it: 0 if none does, and -1 if they disagree. */
static int find_any_label(const Outline *outline, const char *name) {
    int found = 0;
    for (int place = 0; outline->has_indices && place < outline->symbol_count; place++) {
        const Symbol *index = outline->symbols[place];
        int subscript = index->kind == SYMBOL_INDEX ? index_find_label(index, name) : 0;
        if (subscript) {
            found = !found || found == subscript ? subscript : -1;
        }
    }
    return found;
}

static bool bind_constant(Outline *outline, Use use, const Symbol *index, double *number) {
    const char *name = use.formula->expression->mentions[use.mention].key;
    if (strcmp(name, "t") == 0 || strcasecmp(name, "pi") == 0 || strcmp(name, "π") == 0) {
        *number = name[0] == 't' ? NAN : M_PI;
        return true;
    }
    if (index) {
        const char *advice = index_advice(outline, index, name);
        return report_error(outline->report, use_place(use), "unknown name '%s' as a subscript%s",
                            name, *advice ? advice : "; an index must be listed under 'indices'");
    }
    *number = find_any_label(outline, name);
    if (*number < 0) {
        return report_error(outline->report, use_place(use),
                            "'%s' has different places in two indices; write its number", name);
    }
    return *number > 0 || fail_unknown(outline, name, use_place(use));
}

static bool bind_value(Outline *outline, SweepFormula *formula, int place) {
    const Mention *mention = &formula->expression->mentions[place];
    Referent *referent = &formula->referents[place];
    const Symbol *index = index_under(formula, mention);
    referent->number = index ? index_find_label(index, mention->key) : 0;
    if (referent->number > 0) {
        return true;
    }
    Use use = {formula, place};
    const Symbol *symbol = referent->symbol = name_table_find(&outline->table, mention->key);
    if (!symbol) {
        return bind_constant(outline, use, index, &referent->number);
    }
    if (symbol->kind == SYMBOL_INDEX && !formula->is_size) {
        return report_error(
            outline->report, use_place(use),
            "the index '%s' is unbound here: it must be in the entry's key, or open "
            "a reduction such as sum(%s, ...)",
            symbol->name, symbol->name);
    }
    const SweepFormula *own =
        symbol->kind == SYMBOL_VARIABLE ? &symbol->equation : &symbol->setting;
    return !symbol->arity ||
           report_error(outline->report, use_place(use), "'%s' needs its %s, as in %s",
                        symbol->name, symbol_is_array(symbol) ? "subscripts" : "arguments",
                        heading_text(outline->report, &own->heading));
}

static bool bind_mention(Outline *outline, SweepFormula *formula, int place) {
    const Mention *mention = &formula->expression->mentions[place];
    const char *name = mention->key;
    if (mention->kind == MENTION_VALUE) {
        return bind_value(outline, formula, place);
    }
    Symbol *symbol = name_table_find(&outline->table, name);
    if (mention->kind == MENTION_CALL || mention->kind == MENTION_INDEX) {
        formula->referents[place].symbol = symbol;
        return true;
    }
    if (symbol && mention->kind == MENTION_EXPONENT) {
        return report_error(outline->report, use_place((Use){formula, place}),
                            "missing '*' before '%s'; or for a power of ten, write it with 'e'",
                            name);
    }
    if (symbol && strcmp(name, function_find(name)->name) != 0) {
        return report_error(outline->report, use_place((Use){formula, place}),
                            "missing '*' after '%s'; or for the function, write '%s'", name,
                            function_find(name)->name);
    }
    return true;
}

static bool bind_subscript(Outline *outline, SweepFormula *fixed, const Symbol *index) {
    const char *text = fixed->value->text;
    fixed->number = index_find_label(index, text);
    if (fixed->number > 0) {
        return true;
    }
    Token first = token_read(text, 0);
    if (first.kind == TOKEN_NAME && !text[first.end] && !symbols_find(outline, text)) {
        const char *advice = index_advice(outline, index, text);
        return report_error(outline->report, fixed->value->place,
                            "unknown name '%s' as a subscript%s", text,
                            *advice ? advice : "; an index must be listed under 'indices'");
    }
    return formula_parse(outline, fixed) && formula_bind(outline, fixed, NULL);
}

bool formula_bind(Outline *outline, SweepFormula *formula, const Symbol *array) {
    for (int part = 0; array && formula->subscripts && part < array->arity; part++) {
        SweepFormula *fixed = formula->subscripts[part].fixed;
        if (fixed && !bind_subscript(outline, fixed, array->array.shape[part].index)) {
            return false;
        }
    }
    int count = formula_mention_count(formula);
    if (count) {
        Arena *arena = &outline->report->arena;
        int reductions = formula->expression->reduction_count;
        formula->referents = arena_allocate(arena, count, sizeof(Referent));
        formula->memos =
            reductions ? arena_allocate(arena, reductions, sizeof(ReductionMemo)) : NULL;
    }
    for (int place = 0; place < count; place++) {
        if (!bind_mention(outline, formula, place)) {
            return false;
        }
    }
    return true;
}

bool formula_fixed_value(Outline *outline, const SweepFormula *formula, const char *what,
                         double *number) {
    Node node = frame_build(outline->settings, formula, NULL);
    if (node == NODE_NONE) {
        return false;
    }
    Term term = outline->settings->graph->terms[node];
    *number = term.value;
    if (term.operation != OPERATION_CONSTANT) {
        return report_error(outline->report, formula->value->place,
                            "%s must be the same in every instance, so it can use only numbers "
                            "and fixed parameters",
                            what);
    }
    return isfinite(term.value) ||
           report_error(outline->report, formula->value->place, "%s is not a finite number", what);
}

bool formula_fix_subscripts(Outline *outline, SweepFormula *formula, const Symbol *array) {
    for (int part = 0; formula->subscripts && part < array->arity; part++) {
        Subscript *subscript = &formula->subscripts[part];
        const Symbol *index = array->array.shape[part].index;
        double value = subscript->index ? subscript->index->size : 0;
        if (subscript->fixed &&
            !formula_fixed_value(outline, subscript->fixed, "a subscript", &value)) {
            return false;
        }
        if (value < 1 || value > index->size || value != floor(value)) {
            return report_error(outline->report, formula->heading.parts[part]->place,
                                "the subscript %g is out of range: '%s' has %s from 1 to %d here",
                                value, array->name, index->name, index->size);
        }
        subscript->value = (int)value;
    }
    return true;
}

bool formula_constant(Outline *outline, const Value *value, const char *what, double *number) {
    if (value->kind != VALUE_TEXT || value->is_null) {
        return report_error(outline->report, value->place, "%s must be a number", what);
    }
    if (token_read_number(value->text, number)) {
        return true;
    }
    SweepFormula formula = {.value = value};
    return formula_parse(outline, &formula) && formula_bind(outline, &formula, NULL) &&
           formula_fixed_value(outline, &formula, what, number);
}

bool formula_whole(Outline *outline, const Value *value, const char *what, uint64_t lowest,
                   uint64_t highest, uint64_t *number) {
    double real = 0;
    if (!formula_constant(outline, value, what, &real)) {
        return false;
    }
    bool fits = real >= 0 && real < 0x1p64 && real == floor(real);
    *number = fits ? (uint64_t)real : 0;
    if (*value->text && !value->text[strspn(value->text, "0123456789")]) {
        errno = 0;
        *number = strtoull(value->text, NULL, 10); /* exact beyond 2^53 too */
        fits = !errno;
    }
    return (fits && *number >= lowest && *number <= highest) ||
           report_error(outline->report, value->place,
                        "%s must be a whole number from %" PRIu64 " to the limit of %" PRIu64
                        ", not %.40s",
                        what, lowest, highest, value->text);
}
