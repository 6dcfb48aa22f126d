#include "sweep/build/link.h"

#include "base/memory.h"
#include "sweep/build/bind.h"
#include "sweep/build/matrices/matrix_sums.h"
#include "sweep/build/roles/events.h"
#include "sweep/build/roles/roles.h"
#include "sweep/build/symbols/elements.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/indices.h"
#include "sweep/text/limits.h"

#include <stdlib.h>

enum {
    DEFAULT_SEED = 1
};

/* The limit on plain variables is seen before their equations are read. */
static bool count_variables(Outline *outline) {
    int count = 0;
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_VARIABLE && !symbol->is_exception && ++count > LIMIT_EQUATIONS) {
            return report_error(
                outline->report, symbol->place,
                "more than the limit of %d variables that are written one by one; with "
                "'indices' there may be %d",
                LIMIT_EQUATIONS, MODEL_VARIABLE_LIMIT);
        }
    }
    return true;
}

bool link_parse(Outline *outline) {
    return count_variables(outline) && bind_parse_symbols(outline) && events_parse(outline) &&
           roles_parse(outline);
}

static Realm *create_realm(Outline *outline, int node_limit) {
    Realm *realm = arena_allocate(&outline->report->arena, 1, sizeof *realm);
    *realm = (Realm){outline, graph_create(), elements_symbol, .node_limit = node_limit};
    return realm;
}

/* The elements of arrays come after these, as they are needed. */
static void number_plain_symbols(Outline *outline) {
    Model *model = outline->model;
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->arity || symbol->is_exception) {
            continue;
        }
        if (symbol->kind == SYMBOL_PARAMETER) {
            symbol->index = elements_add_parameter(outline, symbol->name, (Slot){0});
        } else if (symbol->kind == SYMBOL_DEFINITION) {
            symbol->index =
                model_add_name(&model->definition_names, &model->definition_count, symbol->name);
        }
    }
    model->definitions = memory_allocate(model->definition_count, sizeof(Node));
    outline->draw_parameter = -1;
    if (outline->has_draws &&
        (outline->sample[SAMPLE_KEY_POINTS] || outline->sample[SAMPLE_KEY_TABLE])) {
        Node leaf = graph_parameter(outline->settings->graph, model->parameter_count);
        outline->draw_parameter =
            elements_add_parameter(outline, "number of the draw", (Slot){leaf, NULL});
    }
}

static bool number_variable(Outline *outline, Symbol *symbol) {
    Model *model = outline->model;
    double size = 1;
    for (int part = 0; part < symbol->arity; part++) {
        size *= symbol->array.shape[part].index->size;
    }
    if (model->variable_count + size > MODEL_VARIABLE_LIMIT) {
        return report_error(outline->report, symbol->place,
                            "this makes %.0f variables, more than the limit of %d",
                            model->variable_count + size, MODEL_VARIABLE_LIMIT);
    }
    symbol->index = model->variable_count;
    symbol->depends = DEPENDS_ON_VARIABLE;
    for (int offset = 0; offset < size; offset++) {
        int subscripts[LIMIT_SUBSCRIPTS];
        array_subscripts(symbol, offset, subscripts);
        char *name = array_element_name(symbol, subscripts);
        model_add_name(&model->variable_names, &model->variable_count, name);
        free(name);
    }
    return true;
}

static bool is_variable(const Symbol *symbol) {
    return symbol->kind == SYMBOL_VARIABLE && !symbol->is_exception;
}

static bool number_variables(Order *order) {
    Outline *outline = order->outline;
    bool is_good = true;
    for (int place = 0; is_good && place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        is_good = symbol->kind != SYMBOL_INDEX || order_build(order, symbol);
    }
    for (int place = 0; is_good && place < outline->symbol_count; place++) {
        is_good = !is_variable(outline->symbols[place]) ||
                  number_variable(outline, outline->symbols[place]);
    }
    outline->starts = memory_allocate(outline->model->variable_count, sizeof(Slot));
    outline->model->equations = memory_allocate(outline->model->variable_count, sizeof(Node));
    return is_good;
}

/* Draws need the seed as they are built, so it goes first. */
static bool read_seed(Order *order) {
    Outline *outline = order->outline;
    SweepFormula seed = {.value = outline->sample[SAMPLE_KEY_SEED]};
    outline->seed = DEFAULT_SEED;
    return !seed.value || !outline->has_draws ||
           (formula_parse(outline, &seed) && formula_bind(outline, &seed, NULL) &&
            order_prepare(order, &seed) &&
            formula_whole(outline, seed.value, "'seed'", 0, UINT64_MAX, &outline->seed));
}

static bool build_equations(Order *order, Symbol *variable) {
    Outline *outline = order->outline;
    Node *equations = &outline->model->equations[variable->index];
    if (!order_prepare(order, &variable->equation)) {
        return false;
    }
    if (!variable->arity) {
        *equations = frame_build(outline->equations, &variable->equation, NULL);
        return *equations != NODE_NONE && order_build(order, variable);
    }
    bool is_good = order_build(order, variable);
    for (const Symbol *next = variable->array.exceptions; is_good && next;
         next = next->next_exception) {
        is_good = next->kind != SYMBOL_EQUATION || order_prepare(order, &next->setting);
    }
    for (int offset = 0; is_good && offset < variable->array.size; offset++) {
        int subscripts[LIMIT_SUBSCRIPTS];
        array_subscripts(variable, offset, subscripts);
        const Symbol *source = elements_source(variable, ROLE_EQUATION, subscripts);
        equations[offset] =
            frame_build_at(outline->equations,
                           source == variable ? &source->equation : &source->setting, subscripts);
        is_good = equations[offset] != NODE_NONE;
    }
    return is_good;
}

static bool build_all(Order *order) {
    const Outline *outline = order->outline;
    bool is_good = read_seed(order) && number_variables(order);
    for (int place = 0; is_good && place < outline->symbol_count; place++) {
        is_good = !is_variable(outline->symbols[place]) ||
                  build_equations(order, outline->symbols[place]);
    }
    is_good = is_good && events_build(order) && roles_build(order);
    order->is_reaching = false;
    for (int place = 0; is_good && place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        is_good =
            symbol->kind == SYMBOL_REPLACED || symbol->is_exception || order_build(order, symbol);
    }
    return is_good;
}

bool link_model(Outline *outline, Model *model) {
    outline->model = model;
    outline->settings = create_realm(outline, LIMIT_SETTING_OPERATIONS);
    outline->equations = create_realm(outline, LIMIT_MODEL_OPERATIONS);
    outline->equations->reduce = matrix_sums_reduce;
    model->graph = outline->equations->graph;
    model->is_map = outline->is_map;
    model->has_indices = outline->has_indices;
    if (!bind_symbols(outline)) {
        return false;
    }
    number_plain_symbols(outline);
    Order order = order_start(outline);
    if (!build_all(&order)) {
        return false;
    }
    matrix_sums_complete(outline);
    return true;
}

void link_release(Outline *outline) {
    matrix_sums_release(outline);
    if (outline->settings) {
        graph_destroy(outline->settings->graph);
        free(outline->equations->known);
    }
}
