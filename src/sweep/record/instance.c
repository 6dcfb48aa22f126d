#include "sweep/record/instance.h"

#include "base/compare.h"
#include "base/memory.h"
#include "model/evaluator/program.h"
#include "sweep/build/symbols/elements.h"
#include "sweep/build/symbols/entries.h"
#include "sweep/outline/indices.h"
#include "sweep/outline/symbols.h"
#include "sweep/record/resolved.h"
#include "sweep/record/yaml.h"

#include <stdlib.h>

typedef struct {
    ResolvedValues hooks;
    Outline *outline;
    double *parameters;
    double *initial;
    NameTable arrays; /* from the name of each that is written out, to its values */
} InstanceValues;

static void sizes_of(const Symbol *array, int *sizes) {
    for (int part = 0; part < array->arity; part++) {
        sizes[part] = array->array.shape[part].index->size;
    }
}

typedef struct {
    double *values;
    int rows;
    int columns;
} RowMajor;

static void take_column(void *context, int column, const double *entries) {
    const RowMajor *target = context;
    for (int row = 0; row < target->rows; row++) {
        target->values[(size_t)row * target->columns + column] = entries[row];
    }
}

static bool evaluate_as_matrix(const InstanceValues *instance, Symbol *array, double *values) {
    Outline *outline = instance->outline;
    int sizes[LIMIT_SUBSCRIPTS] = {0};
    sizes_of(array, sizes);
    Entries entries = entries_start(outline, sizes, array->arity);
    Node entry =
        entries.realm.symbol(&entries.realm, array, entries.subscripts, (Use){&array->setting, -1});
    if (entry == NODE_NONE || !entries_are_defined(&entries, entry)) {
        entries_forgive(outline);
        return false;
    }
    Matrix matrix =
        matrix_create(entries.realm.graph, entry, entries.leaves, entries.rows, entries.columns);
    double *keys = arena_allocate(&outline->report->arena, matrix.key_count, sizeof(double));
    for (int key = 0; key < matrix.key_count; key++) {
        keys[key] = instance->parameters[matrix.keys[key]];
    }
    RowMajor target = {.rows = entries.rows, .columns = entries.columns};
    target.values = values;
    matrix_evaluate(&matrix, outline->listed, keys, take_column, &target);
    matrix_release(&matrix);
    return true;
}

/* An element that cannot be built is one that no equation uses, and is written as 0. */
static void evaluate_by_element(const InstanceValues *instance, Symbol *array, double *values) {
    Outline *outline = instance->outline;
    Node *nodes = memory_allocate(array->array.size, sizeof(Node));
    for (int offset = 0; offset < array->array.size; offset++) {
        int subscripts[LIMIT_SUBSCRIPTS];
        array_subscripts(array, offset, subscripts);
        Node node =
            elements_build(outline->settings, array, subscripts, (Use){&array->setting, -1});
        nodes[offset] = node == NODE_NONE ? NODE_ZERO : node;
    }
    entries_forgive(outline);
    Program *program = program_create(outline->settings->graph, nodes, array->array.size);
    double *room = memory_allocate(program->step_count, sizeof(double));
    program_evaluate(program, instance->parameters, 0, instance->initial, room, values);
    free(room);
    program_destroy(program);
    free(nodes);
}

static double count_parameter_entries(const Outline *outline) {
    double count = 0;
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        count += symbol->kind == SYMBOL_PARAMETER || symbol->is_drawn ? symbol->array.size : 0;
    }
    return count;
}

/* Arrays with draws are always written out, and the other parameters too if all fit in a file. */
static void evaluate_arrays(InstanceValues *instance) {
    Outline *outline = instance->outline;
    bool all_fit = count_parameter_entries(outline) <= LIMIT_ARRAY_ENTRIES;
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        bool is_parameter = symbol->kind == SYMBOL_PARAMETER;
        if (!symbol->arity || !(is_parameter || symbol->kind == SYMBOL_VARIABLE) ||
            !(symbol->is_drawn || (is_parameter && all_fit))) {
            continue;
        }
        double *values =
            arena_allocate(&outline->report->arena, symbol->array.size, sizeof(double));
        if (!is_parameter || symbol->arity == 1 || !evaluate_as_matrix(instance, symbol, values)) {
            evaluate_by_element(instance, symbol, values);
        }
        if (symbol->is_drawn || longest(values, symbol->array.size) < INFINITY) {
            name_table_set(&instance->arrays, symbol->name, values);
        }
    }
}

static bool covers(const ResolvedValues *hooks, const Symbol *symbol) {
    const InstanceValues *instance = (const InstanceValues *)hooks;
    const Symbol *array = symbol->is_exception ? symbol->owner : symbol;
    if (symbol->kind != SYMBOL_PARAMETER && symbol->kind != SYMBOL_VARIABLE) {
        return false;
    }
    return symbol_varies(symbol) ||
           (array->arity ? name_table_find(&instance->arrays, array->name) != NULL
                         : symbol->is_drawn);
}

static void append(const ResolvedValues *hooks, Symbol *symbol, Text *text) {
    const InstanceValues *instance = (const InstanceValues *)hooks;
    if (symbol->arity) {
        int sizes[LIMIT_SUBSCRIPTS] = {0};
        sizes_of(symbol, sizes);
        yaml_append_array(text, name_table_find(&instance->arrays, symbol->name), sizes,
                          symbol->arity);
    } else {
        yaml_append_number(text,
                           (symbol->kind == SYMBOL_VARIABLE ? instance->initial
                                                            : instance->parameters)[symbol->index]);
    }
}

char *instance_text(Outline *outline, const Sweep *sweep, uint64_t index) {
    Arena *arena = &outline->report->arena;
    InstanceValues instance = {
        .hooks = {covers, append},
        .outline = outline,
        .parameters = arena_allocate(arena, sweep->model->parameter_count, sizeof(double)),
        .initial = arena_allocate(arena, sweep->model->variable_count, sizeof(double))};
    sweep_instance(sweep, index, instance.parameters, instance.initial);
    evaluate_arrays(&instance);
    char *text = resolved_text(outline, sweep, &instance.hooks);
    name_table_release(&instance.arrays);
    return text;
}
