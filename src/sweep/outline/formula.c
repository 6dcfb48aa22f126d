#include "sweep/outline/formula.h"

#include "base/memory.h"
#include "model/syntax/function.h"
#include "model/token.h"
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

Place formula_mention_place(const SweepFormula *formula, int mention) {
    return value_place_within(formula->value, formula->expression->mentions[mention].offset);
}

static bool is_time(const Mention *mention) {
    return mention->kind == MENTION_VALUE && strcmp(mention->key, "t") == 0;
}

unsigned formula_mention_depends(const SweepFormula *formula, int mention) {
    if (formula->symbols[mention]) {
        return formula->symbols[mention]->depends;
    }
    return is_time(&formula->expression->mentions[mention]) ? DEPENDS_ON_TIME : 0;
}

bool formula_parse(Outline *outline, SweepFormula *formula) {
    Report *report = outline->report;
    const Value *value = formula->value;
    if (!value || value->kind != VALUE_TEXT || token_read_number(value->text, &formula->number)) {
        return true;
    }
    outline->expression_bytes += strlen(value->text);
    if (outline->expression_bytes > LIMIT_EXPRESSION_BYTES) {
        return report_error(report, value->place,
                            "the expressions together are longer than the limit of %d MiB",
                            LIMIT_EXPRESSION_BYTES / MEBIBYTE);
    }
    ExpressionFault fault;
    formula->expression = expression_parse(value->text, &fault);
    if (!formula->expression) {
        return report_error(report, value_place_within(value, fault.offset), "%s", fault.cause);
    }
    for (int place = 0; place < formula->expression->mention_count; place++) {
        const Mention *mention = &formula->expression->mentions[place];
        if (mention->kind == MENTION_VALUE && !name_table_find(&outline->mentioned, mention->key)) {
            char *key = arena_text(&report->arena, mention->key, strlen(mention->key));
            name_table_set(&outline->mentioned, key, key);
        }
    }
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

static bool bind_mention(Outline *outline, SweepFormula *formula, int place) {
    const Mention *mention = &formula->expression->mentions[place];
    const char *name = mention->key;
    Symbol *symbol = name_table_find(&outline->table, name);
    if (mention->kind == MENTION_VALUE) {
        formula->symbols[place] = symbol;
        return symbol || is_time(mention) || strcasecmp(name, "pi") == 0 || !strcmp(name, "π") ||
               fail_unknown(outline, name, formula_mention_place(formula, place));
    }
    if (symbol && mention->kind == MENTION_EXPONENT) {
        return report_error(outline->report, formula_mention_place(formula, place),
                            "missing '*' before '%s'; or for a power of ten, write it with 'e'",
                            name);
    }
    if (symbol && strcmp(name, function_find(name)->name) != 0) {
        return report_error(outline->report, formula_mention_place(formula, place),
                            "missing '*' after '%s'; or for the function, write '%s'", name,
                            function_find(name)->name);
    }
    return true;
}

bool formula_bind(Outline *outline, SweepFormula *formula) {
    int count = formula_mention_count(formula);
    if (count) {
        formula->symbols = arena_allocate(&outline->report->arena, count, sizeof(Symbol *));
    }
    for (int place = 0; place < count; place++) {
        if (!bind_mention(outline, formula, place)) {
            return false;
        }
    }
    return true;
}

Node formula_build(const Outline *outline, const SweepFormula *formula, Graph *graph) {
    if (!formula->expression) {
        return graph_constant(graph, formula->number);
    }
    Node *named = memory_allocate(formula_mention_count(formula), sizeof(Node));
    for (int place = 0; place < formula_mention_count(formula); place++) {
        const Mention *mention = &formula->expression->mentions[place];
        const Symbol *symbol = formula->symbols[place];
        if (symbol) {
            named[place] = graph == outline->graph ? symbol->setting_node : symbol->model_node;
        } else if (mention->kind == MENTION_VALUE) {
            named[place] = is_time(mention) ? graph_time(graph) : graph_constant(graph, M_PI);
        }
    }
    Node node = expression_build(formula->expression, graph, named);
    free(named);
    return node;
}

static bool evaluate(Outline *outline, SweepFormula *formula, const char *what, double *number) {
    Node node = formula_build(outline, formula, outline->graph);
    Term term = outline->graph->terms[node];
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

bool formula_constant(Outline *outline, const Value *value, const char *what, double *number) {
    if (value->kind != VALUE_TEXT || value->is_null) {
        return report_error(outline->report, value->place, "%s must be a number", what);
    }
    if (token_read_number(value->text, number)) {
        return true;
    }
    SweepFormula formula = {.value = value};
    bool is_good = formula_parse(outline, &formula) && formula_bind(outline, &formula) &&
                   evaluate(outline, &formula, what, number);
    expression_destroy(formula.expression);
    return is_good;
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
