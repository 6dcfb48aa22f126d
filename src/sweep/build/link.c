#include "sweep/build/link.h"

#include "base/memory.h"
#include "base/text.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/fields.h"

#include <math.h>
#include <stdlib.h>

enum {
    UNVISITED,
    VISITING,
    VISITED,
    LONGEST_CYCLE_SHOWN = 8,
};

typedef struct {
    Symbol *symbol;
    int next; /* mention */
} Visit;

typedef struct {
    Outline *outline;
    Model *model;
    Visit *stack;
    int depth;
    bool is_reaching; /* the search began at an equation or a start */
} Linker;

bool link_parse(Outline *outline) {
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->kind != SYMBOL_REPLACED && !(formula_parse(outline, &symbol->equation) &&
                                                 formula_parse(outline, &symbol->setting))) {
            return false;
        }
    }
    return true;
}

static int add_name(char ***names, int *count, const char *name) {
    *names = memory_grow(*names, *count, sizeof(char *));
    (*names)[*count] = text_format("%s", name);
    return (*count)++;
}

static void number_symbol(Model *model, Symbol *symbol) {
    if (symbol->kind == SYMBOL_VARIABLE) {
        symbol->index = add_name(&model->variable_names, &model->variable_count, symbol->name);
        symbol->depends = DEPENDS_ON_VARIABLE;
    } else if (symbol->kind == SYMBOL_PARAMETER) {
        symbol->index = add_name(&model->parameter_names, &model->parameter_count, symbol->name);
    } else {
        symbol->index = add_name(&model->definition_names, &model->definition_count, symbol->name);
    }
}

static bool bind_symbols(Outline *outline, Model *model) {
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_REPLACED) {
            continue;
        }
        number_symbol(model, symbol);
        if (symbol->column) {
            expression_destroy(symbol->setting.expression);
            symbol->setting.expression = NULL;
        }
        if (!formula_bind(outline, &symbol->equation) || !formula_bind(outline, &symbol->setting)) {
            return false;
        }
    }
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_VARIABLE && !symbol->setting.value && !symbol->column) {
            return report_error(outline->report, symbol->place,
                                "'%s' has no start; give it one under 'initial', such as '%s: 1'",
                                symbol->name, symbol->name);
        }
    }
    return true;
}

static bool fail_cycle(const Linker *linker, const Symbol *again) {
    int first = linker->depth - 1;
    while (linker->stack[first].symbol != again) {
        first--;
    }
    Text path = {0};
    for (int place = first; place < linker->depth && place <= first + LONGEST_CYCLE_SHOWN;
         place++) {
        text_append(&path, "%s -> ",
                    place < first + LONGEST_CYCLE_SHOWN ? linker->stack[place].symbol->name
                                                        : "...");
    }
    Visit last = linker->stack[linker->depth - 1];
    report_error(linker->outline->report,
                 formula_mention_place(&last.symbol->setting, last.next - 1),
                 "%s depends on itself, through the cycle %s%s",
                 symbol_subject(linker->outline, again), path.bytes, again->name);
    free(path.bytes);
    return false;
}

/* A parameter is constant along a path. In a start, a variable's name stands for its start. */
static bool check_uses(Outline *outline, Symbol *symbol) {
    const SweepFormula *setting = &symbol->setting;
    for (int mention = 0; mention < formula_mention_count(setting); mention++) {
        unsigned depends = formula_mention_depends(setting, mention);
        if (symbol->kind == SYMBOL_DEFINITION) {
            symbol->depends |= depends;
        } else if (symbol->kind == SYMBOL_PARAMETER && depends) {
            return report_error(outline->report, formula_mention_place(setting, mention),
                                "the parameter '%s' cannot depend on %s; move it under 'define'",
                                symbol->name,
                                depends & DEPENDS_ON_TIME ? "the time" : "a variable");
        } else if (depends & DEPENDS_ON_TIME) {
            return report_error(outline->report, formula_mention_place(setting, mention),
                                "the start of '%s' cannot depend on the time", symbol->name);
        }
    }
    return true;
}

static Node leaf(Graph *graph, const Symbol *symbol) {
    return symbol->kind == SYMBOL_VARIABLE ? graph_variable(graph, symbol->index)
                                           : graph_parameter(graph, symbol->index);
}

/* All that its setting uses is built by now. */
static bool build_symbol(Linker *linker, Symbol *symbol) {
    Outline *outline = linker->outline;
    if (!check_uses(outline, symbol)) {
        return false;
    }
    symbol->visit = VISITED;
    symbol->is_reached = linker->is_reaching;
    symbol->setting_node = symbol_varies(symbol)
                               ? leaf(outline->graph, symbol)
                               : formula_build(outline, &symbol->setting, outline->graph);
    if (symbol->kind == SYMBOL_DEFINITION) {
        symbol->model_node = formula_build(outline, &symbol->setting, linker->model->graph);
        linker->model->definitions[symbol->index] = symbol->model_node;
        return true;
    }
    symbol->model_node = leaf(linker->model->graph, symbol);
    return isfinite(outline->graph->terms[symbol->setting_node].value) ||
           report_error(outline->report, symbol->setting.value->place, "%s is not a finite number",
                        symbol_subject(outline, symbol));
}

/* Depth first, on a stack of our own, since definitions may form a long chain. */
static bool visit(Linker *linker, Symbol *next) {
    do {
        if (next && next->visit == VISITING) {
            return fail_cycle(linker, next);
        }
        if (next && next->visit == UNVISITED) {
            next->visit = VISITING;
            linker->stack[linker->depth++] = (Visit){next, 0};
        }
        next = NULL;
        Visit *top = linker->depth ? &linker->stack[linker->depth - 1] : NULL;
        if (top && top->next < formula_mention_count(&top->symbol->setting)) {
            next = top->symbol->setting.symbols[top->next++];
        } else if (top && !build_symbol(linker, linker->stack[--linker->depth].symbol)) {
            return false;
        }
    } while (linker->depth);
    return true;
}

static bool build_equation(Linker *linker, Symbol *variable) {
    for (int mention = 0; mention < formula_mention_count(&variable->equation); mention++) {
        if (!visit(linker, variable->equation.symbols[mention])) {
            return false;
        }
    }
    linker->model->equations[variable->index] =
        formula_build(linker->outline, &variable->equation, linker->model->graph);
    return visit(linker, variable);
}

static bool add_observables(Linker *linker) {
    Outline *outline = linker->outline;
    Model *model = linker->model;
    const Value *names = outline->output[OUTPUT_KEY_OBSERVE];
    model->observables = memory_allocate(fields_item_count(names), sizeof(Node));
    for (size_t item = 0; item < fields_item_count(names); item++) {
        const Value *name = fields_item(names, item);
        Symbol *symbol = symbols_find(outline, name->text);
        if (!symbol || symbol->kind != SYMBOL_DEFINITION) {
            return report_error(outline->report, name->place,
                                "'observe' takes entries of 'define', and '%.80s' is none%s",
                                name->text, symbols_advice(outline, name->text, SYMBOL_DEFINITION));
        }
        if (!visit(linker, symbol)) {
            return false;
        }
        int place = add_name(&model->observable_names, &model->observable_count, symbol->name);
        model->observables[place] = symbol->model_node;
    }
    return true;
}

static bool build_all(Linker *linker) {
    const Outline *outline = linker->outline;
    linker->is_reaching = true;
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_VARIABLE && !build_equation(linker, symbol)) {
            return false;
        }
    }
    if (!add_observables(linker)) {
        return false;
    }
    linker->is_reaching = false;
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->kind != SYMBOL_REPLACED && !visit(linker, symbol)) {
            return false;
        }
    }
    return true;
}

bool link_model(Outline *outline, Model *model) {
    if (!bind_symbols(outline, model)) {
        return false;
    }
    outline->graph = graph_create();
    model->graph = graph_create();
    model->equations = memory_allocate(model->variable_count, sizeof(Node));
    model->definitions = memory_allocate(model->definition_count, sizeof(Node));
    Linker linker = {.outline = outline,
                     .model = model,
                     .stack = memory_allocate(outline->symbol_count, sizeof(Visit))};
    bool is_built = build_all(&linker);
    free(linker.stack);
    return is_built;
}
