#include "sweep/build/symbols/order.h"

#include "base/memory.h"
#include "base/text.h"
#include "sweep/build/symbols/elements.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/indices.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/limits.h"

#include <math.h>
#include <stdlib.h>

enum {
    UNVISITED,
    VISITING,
    VISITED,
    LONGEST_CYCLE_SHOWN = 8,
};

typedef struct OrderVisit {
    Symbol *symbol;
    int next; /* dependency */
} OrderVisit;

/* An array may use its own elements, as a life table does; elements.c finds cycles among those. */
static void depend_on(Symbol *symbol, Symbol *used, Use use) {
    if (used != symbol || !symbol_is_array(symbol)) {
        symbol->dependencies =
            memory_grow(symbol->dependencies, symbol->dependency_count, sizeof(Dependency));
        symbol->dependencies[symbol->dependency_count++] = (Dependency){used, use};
    }
}

static void depend_on_mentions(Symbol *symbol, const SweepFormula *formula) {
    symbol->is_drawn |= formula->expression && formula->expression->draw_count;
    for (int mention = 0; mention < formula_mention_count(formula); mention++) {
        Referent referent = formula->referents[mention];
        if (referent.symbol || isnan(referent.number)) {
            depend_on(symbol, referent.symbol, (Use){formula, mention});
        }
    }
}

static void depend_on_key(Symbol *symbol, const SweepFormula *formula) {
    for (int part = 0; formula->subscripts && part < formula->heading.count; part++) {
        const Subscript *subscript = &formula->subscripts[part];
        if (subscript->index) {
            depend_on(symbol, subscript->index, (Use){formula, -1});
        } else {
            depend_on_mentions(symbol, subscript->fixed);
        }
    }
}

static void depend_on_setting(Symbol *symbol, const Symbol *source) {
    if (source->setting.value) {
        depend_on_key(symbol, &source->setting);
    }
    if (source->kind != SYMBOL_EQUATION) {
        depend_on_mentions(symbol, &source->setting);
    }
    for (int item = 0; item < source->item_count; item++) {
        depend_on_mentions(symbol, &source->items[item].formula);
    }
}

Order order_start(Outline *outline) {
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->kind != SYMBOL_REPLACED) {
            depend_on_setting(symbol->is_exception ? symbol->owner : symbol, symbol);
        }
    }
    return (Order){
        outline, true,
        arena_allocate(&outline->report->arena, outline->symbol_count, sizeof(OrderVisit)), 0};
}

static bool fail_cycle(const Order *order, const Symbol *again) {
    int first = order->depth - 1;
    while (order->stack[first].symbol != again) {
        first--;
    }
    Text path = {0};
    for (int place = first; place < order->depth && place <= first + LONGEST_CYCLE_SHOWN; place++) {
        text_append(&path, "%s -> ",
                    place < first + LONGEST_CYCLE_SHOWN ? order->stack[place].symbol->name : "...");
    }
    OrderVisit last = order->stack[order->depth - 1];
    report_error(order->outline->report, use_place(last.symbol->dependencies[last.next - 1].use),
                 "%s depends on itself, through the cycle %s%s",
                 symbol_subject(order->outline, again), path.bytes, again->name);
    free(path.bytes);
    return false;
}

/* A parameter is constant along a path. In a start, a variable's name stands for its start. */
static bool check_dependency(Outline *outline, Symbol *symbol, Dependency dependency) {
    const Symbol *used = dependency.symbol;
    unsigned depends = used ? used->depends : DEPENDS_ON_TIME;
    symbol->uses_arrays |= used && (used->uses_arrays || used->kind == SYMBOL_INDEX);
    if (symbol->kind == SYMBOL_DEFINITION || symbol->kind == SYMBOL_FUNCTION) {
        symbol->depends |= depends;
    } else if (symbol->kind == SYMBOL_PARAMETER && depends) {
        return report_error(outline->report, use_place(dependency.use),
                            "the parameter '%s' cannot depend on %s; move it under 'define'",
                            symbol->name, depends & DEPENDS_ON_TIME ? "the time" : "a variable");
    } else if (depends & DEPENDS_ON_TIME) {
        return report_error(outline->report, use_place(dependency.use),
                            "%s cannot depend on the time", symbol_subject(outline, symbol));
    }
    return true;
}

static bool build_index(Outline *outline, Symbol *index) {
    const char *what =
        arena_adopt(&outline->report->arena, text_format("the size of '%s'", index->name));
    double size = index->size;
    if (!index->labels && !formula_fixed_value(outline, &index->setting, what, &size)) {
        return false;
    }
    if (size < 1 || size > LIMIT_INDEX_SIZE || size != floor(size)) {
        return report_error(outline->report, index->setting.value->place,
                            "%s must be a whole number from 1 to the limit of %d, not %g", what,
                            LIMIT_INDEX_SIZE, size);
    }
    index->size = (int)size;
    return true;
}

/* Starts and short vectors are built in order, so that one which follows from the element before
 * needs no depth. So is each element that is an axis, whether or not anything uses it. */
static bool build_array(Outline *outline, Symbol *array) {
    if (!elements_prepare(outline, array)) {
        return false;
    }
    Realm *realm = array->kind == SYMBOL_VARIABLE ? outline->settings : outline->equations;
    bool is_whole =
        array->kind == SYMBOL_VARIABLE || (array->kind == SYMBOL_PARAMETER && array->arity == 1);
    Symbol *const *singles = array->array.singles[ROLE_SETTING];
    for (int offset = 0; (is_whole || singles) && offset < array->array.size; offset++) {
        if (is_whole || (singles[offset] && symbol_varies(singles[offset]))) {
            int subscripts[LIMIT_SUBSCRIPTS];
            array_subscripts(array, offset, subscripts);
            if (elements_build(realm, array, subscripts, (Use){&array->setting, -1}) == NODE_NONE) {
                return false;
            }
        }
    }
    return true;
}

/* Few starts use a definition that runs over an array, so that is left until one does. */
static bool build_definition(Outline *outline, Symbol *symbol) {
    symbol->setting_node =
        symbol->uses_arrays ? NODE_NONE : frame_build(outline->settings, &symbol->setting, NULL);
    if (!symbol->uses_arrays && symbol->setting_node == NODE_NONE) {
        return false;
    }
    symbol->model_node = frame_build(outline->equations, &symbol->setting, NULL);
    outline->model->definitions[symbol->index] = symbol->model_node;
    return symbol->model_node != NODE_NONE;
}

static bool build_value(Outline *outline, Symbol *symbol) {
    bool is_start = symbol->kind == SYMBOL_VARIABLE;
    Node (*leaf)(Graph *, int) = is_start ? graph_variable : graph_parameter;
    Realm *settings = outline->settings;
    symbol->setting_node = symbol_varies(symbol) ? leaf(settings->graph, symbol->index)
                                                 : frame_build(settings, &symbol->setting, NULL);
    if (symbol->setting_node == NODE_NONE) {
        return false;
    }
    (is_start ? outline->starts : outline->parameters)[symbol->index] =
        (Slot){symbol->setting_node, symbol};
    symbol->model_node = leaf(outline->equations->graph, symbol->index);
    return isfinite(settings->graph->terms[symbol->setting_node].value) ||
           report_error(outline->report, symbol->setting.value->place, "%s is not a finite number",
                        symbol_subject(outline, symbol));
}

/* All that it uses is built by now. */
static bool build_symbol(Order *order, Symbol *symbol) {
    Outline *outline = order->outline;
    for (int place = 0; place < symbol->dependency_count; place++) {
        if (!check_dependency(outline, symbol, symbol->dependencies[place])) {
            return false;
        }
    }
    symbol->visit = VISITED;
    symbol->is_reached = order->is_reaching;
    if (symbol->kind == SYMBOL_VARIABLE && !outline->starts) {
        return report_error(outline->report, symbol->place,
                            "the size of an index, or the seed, cannot depend on the variable '%s'",
                            symbol->name);
    }
    if (symbol->kind == SYMBOL_INDEX) {
        return build_index(outline, symbol);
    }
    if (symbol->arity) {
        return symbol->kind == SYMBOL_FUNCTION || build_array(outline, symbol);
    }
    return symbol->kind == SYMBOL_DEFINITION ? build_definition(outline, symbol)
                                             : build_value(outline, symbol);
}

/* Depth first, on a stack of our own, since definitions may form a long chain. */
bool order_build(Order *order, Symbol *symbol) {
    Symbol *next = symbol;
    do {
        if (next && next->visit == VISITING) {
            return fail_cycle(order, next);
        }
        if (next && next->visit == UNVISITED) {
            next->visit = VISITING;
            order->stack[order->depth++] = (OrderVisit){next, 0};
        }
        next = NULL;
        OrderVisit *top = order->depth ? &order->stack[order->depth - 1] : NULL;
        if (top && top->next < top->symbol->dependency_count) {
            next = top->symbol->dependencies[top->next++].symbol;
        } else if (top && !build_symbol(order, order->stack[--order->depth].symbol)) {
            return false;
        }
    } while (order->depth);
    return true;
}

bool order_prepare(Order *order, const SweepFormula *formula) {
    bool is_good = true;
    for (int part = 0; is_good && formula->subscripts && part < formula->heading.count; part++) {
        is_good = !formula->subscripts[part].fixed ||
                  order_prepare(order, formula->subscripts[part].fixed);
    }
    for (int mention = 0; is_good && mention < formula_mention_count(formula); mention++) {
        is_good = order_build(order, formula->referents[mention].symbol);
    }
    return is_good;
}
