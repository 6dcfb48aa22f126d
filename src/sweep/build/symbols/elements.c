#include "sweep/build/symbols/elements.h"

#include "base/memory.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/indices.h"
#include "sweep/outline/listed.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/limits.h"

#include <math.h>
#include <stdlib.h>

/* An array's `nodes` start zeroed, so each holds one of these, or a node plus FIRST_NODE. */
enum {
    UNBUILT,
    BUILDING,
    FIRST_NODE,
};

int elements_add_parameter(Outline *outline, const char *name, Slot slot) {
    Model *model = outline->model;
    outline->parameters = memory_grow(outline->parameters, model->parameter_count, sizeof(Slot));
    outline->parameters[model->parameter_count] = slot;
    return model_add_name(&model->parameter_names, &model->parameter_count, name);
}

static const char *element_name(Outline *outline, const Symbol *array, const int *subscripts) {
    return arena_adopt(&outline->report->arena, array_element_name(array, subscripts));
}

static Role role_of(const Symbol *exception) {
    return exception->kind == SYMBOL_EQUATION ? ROLE_EQUATION : ROLE_SETTING;
}

/* R[1] and R[nitrogen] are two keys for one element. */
static bool place_single(Outline *outline, Symbol *array, Symbol *single) {
    int subscripts[LIMIT_SUBSCRIPTS];
    for (int part = 0; part < array->arity; part++) {
        subscripts[part] = single->setting.subscripts[part].value;
    }
    Symbol ***singles = &array->array.singles[role_of(single)];
    if (!*singles) {
        *singles = arena_allocate(&outline->report->arena, array->array.size, sizeof(Symbol *));
    }
    Symbol **holder = &(*singles)[array_offset(array, subscripts)];
    if (*holder && (*holder)->setting_layer == single->setting_layer) {
        return report_error(
            outline->report, single->setting_place, "%s is already given, on line %zu",
            element_name(outline, array, subscripts), place_line((*holder)->setting_place));
    }
    bool wins = !*holder || (*holder)->setting_layer < single->setting_layer;
    if (*holder) {
        (wins ? *holder : single)->kind = SYMBOL_REPLACED;
    }
    *holder = wins ? single : *holder;
    return true;
}

static bool prepare_setting(Outline *outline, Symbol *array, Symbol *symbol) {
    return !symbol->setting.value ||
           (formula_fix_subscripts(outline, &symbol->setting, array) &&
            (!symbol_is_listed(symbol) || listed_complete(outline, symbol)));
}

bool elements_prepare(Outline *outline, Symbol *array) {
    double size = 1;
    for (int part = 0; part < array->arity; part++) {
        size *= array->array.shape[part].index->size;
    }
    if (size > LIMIT_ARRAY_ENTRIES) {
        return report_error(outline->report, array->place,
                            "'%s' has %.0f elements, more than the limit of %d", array->name, size,
                            LIMIT_ARRAY_ENTRIES);
    }
    array->array.size = (int)size;
    /* What is drawn must fit in the file that `ecosweep instance` prints. */
    outline->drawn_size += array->is_drawn ? size : 0;
    if (outline->drawn_size + outline->listed_size > LIMIT_ARRAY_ENTRIES) {
        return report_error(
            outline->report, array->place,
            "the arrays that are drawn or listed together pass the limit of %d values",
            LIMIT_ARRAY_ENTRIES);
    }
    bool is_good = prepare_setting(outline, array, array);
    Symbol **patterns = &array->array.patterns;
    for (Symbol *next = array->array.exceptions; is_good && next; next = next->next_exception) {
        is_good = prepare_setting(outline, array, next) &&
                  (next->free_count || place_single(outline, array, next));
        if (next->free_count) {
            *patterns = next;
            patterns = &next->next_pattern;
        }
    }
    return is_good;
}

Symbol *elements_source(Symbol *array, Role role, const int *subscripts) {
    Symbol *const *singles = array->array.singles[role];
    Symbol *source = singles ? singles[array_offset(array, subscripts)] : NULL;
    if (source) {
        return source;
    }
    for (Symbol *next = array->array.patterns; next; next = next->next_pattern) {
        if (role_of(next) == role && key_covers(&next->setting, subscripts) &&
            (!source || next->free_count <= source->free_count)) {
            source = next;
        }
    }
    bool is_general =
        role == ROLE_EQUATION || (array->setting.value && key_covers(&array->setting, subscripts));
    return source || !is_general ? source : array;
}

static Node build_value(Realm *realm, const Symbol *source, const int *subscripts) {
    if (!symbol_is_listed(source)) {
        return frame_build_at(realm, &source->setting, subscripts);
    }
    int offset = listed_offset(source, subscripts);
    const SweepFormula *item = listed_formula(source, offset);
    return item ? frame_build_at(realm, item, subscripts)
                : graph_constant(realm->graph, realm->outline->listed[source->listed_at + offset]);
}

/* One element that is an axis or is sampled. */
static Node build_leaf(Realm *realm, const Symbol *array, Symbol *source, const int *subscripts) {
    Outline *outline = realm->outline;
    bool is_start = array->kind == SYMBOL_VARIABLE;
    source->index =
        is_start ? array->index + array_offset(array, subscripts) : outline->model->parameter_count;
    source->setting_node =
        (is_start ? graph_variable : graph_parameter)(realm->graph, source->index);
    if (!is_start) {
        elements_add_parameter(outline, element_name(outline, array, subscripts),
                               (Slot){source->setting_node, source});
    }
    return source->setting_node;
}

static Node build_setting(Realm *realm, Symbol *array, const int *subscripts) {
    Outline *outline = realm->outline;
    Symbol *source = elements_source(array, ROLE_SETTING, subscripts);
    if (!source) {
        report_error(outline->report, array->place,
                     "'%s' has no start; give it one under 'initial', such as '%s: 1'",
                     element_name(outline, array, subscripts),
                     heading_text(outline->report, &array->equation.heading));
        return NODE_NONE;
    }
    Node node = symbol_varies(source) ? build_leaf(realm, array, source, subscripts)
                                      : build_value(realm, source, subscripts);
    if (node == NODE_NONE || array->kind == SYMBOL_DEFINITION) {
        return node;
    }
    if (!isfinite(realm->graph->terms[node].value)) {
        report_error(outline->report, source->setting.value->place, "%s'%s' is not a finite number",
                     array->kind == SYMBOL_VARIABLE ? "the start of " : "",
                     element_name(outline, array, subscripts));
        return NODE_NONE;
    }
    if (array->kind == SYMBOL_VARIABLE) {
        outline->starts[array->index + array_offset(array, subscripts)] = (Slot){node, source};
    }
    return node;
}

static Node build_parameter(Realm *realm, Symbol *array, const int *subscripts, Use use) {
    Outline *outline = realm->outline;
    Node value = elements_build(outline->settings, array, subscripts, use);
    if (value == NODE_NONE) {
        return NODE_NONE;
    }
    const Symbol *source = elements_source(array, ROLE_SETTING, subscripts);
    if (symbol_varies(source)) {
        return graph_parameter(realm->graph, source->index);
    }
    char *name = array_element_name(array, subscripts);
    int number = elements_add_parameter(outline, name, (Slot){value, source});
    free(name);
    return graph_parameter(realm->graph, number);
}

Node elements_build(Realm *realm, Symbol *array, const int *subscripts, Use use) {
    Outline *outline = realm->outline;
    bool is_equation = realm == outline->equations;
    int offset = array_offset(array, subscripts);
    if (is_equation && array->kind == SYMBOL_VARIABLE) {
        return graph_variable(realm->graph, array->index + offset);
    }
    Node **nodes = &array->array.nodes[is_equation];
    if (!*nodes) {
        *nodes = arena_allocate(&outline->report->arena, array->array.size, sizeof(Node));
    }
    Node *held = &(*nodes)[offset];
    if (*held == BUILDING) {
        report_error(outline->report, use_place(use), "'%s' depends on itself",
                     element_name(outline, array, subscripts));
        return NODE_NONE;
    }
    if (*held != UNBUILT) {
        return *held - FIRST_NODE;
    }
    *held = BUILDING;
    Node node = is_equation && array->kind == SYMBOL_PARAMETER
                    ? build_parameter(realm, array, subscripts, use)
                    : build_setting(realm, array, subscripts);
    *held = node == NODE_NONE ? UNBUILT : node + FIRST_NODE;
    return node;
}

static bool read_subscripts(Realm *realm, const Symbol *array, const Node *nodes, Use use,
                            int *subscripts) {
    Report *report = realm->outline->report;
    for (int part = 0; part < array->arity; part++) {
        double value = realm_known(realm, nodes[part]);
        const Symbol *index = array->array.shape[part].index;
        if (isnan(value)) {
            return report_error(
                report, use_place(use),
                "a subscript of '%s' can use only indices, numbers and fixed parameters",
                array->name);
        }
        if (value != floor(value)) {
            return report_error(report, use_place(use),
                                "a subscript of '%s' comes to %g, which is no whole number",
                                array->name, value);
        }
        if (value < 1 || value > index->size) {
            return report_error(
                report, use_place(use),
                "a subscript of '%s' comes to %g, out of its range of 1 to %d; drop the term with "
                "if(...), or wrap round with mod(... - 1, %d) + 1",
                array->name, value, index->size, index->size);
        }
        subscripts[part] = (int)value;
    }
    return true;
}

Node elements_symbol(Realm *realm, Symbol *symbol, const Node *subscripts, Use use) {
    if (symbol->arity) {
        int values[LIMIT_SUBSCRIPTS] = {0};
        return read_subscripts(realm, symbol, subscripts, use, values)
                   ? elements_build(realm, symbol, values, use)
                   : NODE_NONE;
    }
    if (realm == realm->outline->equations) {
        return symbol->model_node;
    }
    if (symbol->setting_node == NODE_NONE) {
        symbol->setting_node = frame_build(realm, &symbol->setting, NULL);
    }
    return symbol->setting_node;
}
