#include "sweep/build/symbols/entries.h"

#include "base/compare.h"
#include "base/memory.h"
#include "model/graph/switches.h"
#include "sweep/build/symbols/elements.h"
#include "sweep/outline/indices.h"
#include "sweep/outline/listed.h"
#include "sweep/outline/symbols.h"

#include <stdlib.h>

enum {
    /* An array within itself: twice serves a[i,j]: if(i <= j, ..., a[j,i]). */
    DEEPEST_SELF_USE = 2,
    MOST_SPECIAL_ENTRIES = 256, /* each costs a test for every entry */
};

static Node distance(Graph *graph, Node first, Node second) {
    return graph_absolute(graph, graph_subtract(graph, first, second));
}

/* `first` where `miss` is 0, and else `second`. */
static Node unless(Graph *graph, Node miss, Node first, Node second) {
    if (first == NODE_NONE || second == NODE_NONE) {
        return NODE_NONE;
    }
    return graph_select(graph, graph_unary(graph, OPERATION_NEGATE, miss), first, second);
}

/* 0 for a whole number from 1 to `size`, and else positive. */
static Node miss_of_range(const Entries *entries, Node subscript, int size) {
    Graph *graph = entries->realm.graph;
    for (int place = 0; place < entries->count; place++) {
        if (subscript == entries->subscripts[place] && entries->sizes[place] <= size) {
            return NODE_ZERO;
        }
    }
    Node whole = graph_unary(graph, OPERATION_FLOOR, subscript);
    Node within =
        graph_minimum(graph, graph_maximum(graph, whole, NODE_ONE), graph_constant(graph, size));
    return distance(graph, subscript, within);
}

/* 0 where the key covers the subscripts. */
static Node miss_of_key(const Entries *entries, const SweepFormula *key, const Node *subscripts) {
    Graph *graph = entries->realm.graph;
    Node miss = NODE_ZERO;
    for (int part = 0; part < key->heading.count; part++) {
        const Subscript *written = &key->subscripts[part];
        Node wanted = written->index ? subscripts[key_first_alike(key, part)]
                                     : graph_constant(graph, written->value);
        miss = graph_add(graph, miss, distance(graph, subscripts[part], wanted));
        if (written->index) {
            miss = graph_add(graph, miss,
                             miss_of_range(entries, subscripts[part], written->index->size));
        }
    }
    return miss;
}

static Node listed_value(Realm *realm, const Symbol *source, const Node *subscripts) {
    Graph *graph = realm->graph;
    const SweepFormula *key = &source->setting;
    Node offset = NODE_ZERO;
    for (int part = 0; part < key->heading.count; part++) {
        if (key->subscripts[part].index && key_first_alike(key, part) == part) {
            offset = graph_scale(graph, key->subscripts[part].index->size, offset);
            offset = graph_add(graph, offset, graph_subtract(graph, subscripts[part], NODE_ONE));
        }
    }
    Node start = graph_constant(graph, source->listed_at);
    Node value = graph_apply(graph, OPERATION_LOOKUP, start,
                             graph_constant(graph, listed_count(source)), offset);
    int special = 0;
    for (int place = 0; value != NODE_NONE && place < source->item_count; place++) {
        const ListedItem *item = &source->items[place];
        Node own = frame_build(realm, &item->formula, subscripts);
        if (own != NODE_NONE && !graph->terms[own].depends) {
            realm->outline->listed[source->listed_at + item->offset] = graph->terms[own].value;
        } else {
            value = unless(graph, distance(graph, offset, graph_constant(graph, item->offset)), own,
                           value);
            value = ++special > MOST_SPECIAL_ENTRIES ? NODE_NONE : value;
        }
    }
    return value;
}

static Node value_from(Realm *realm, const Symbol *source, const Node *subscripts) {
    if (symbol_varies(source)) {
        return source->setting_node;
    }
    return symbol_is_listed(source) ? listed_value(realm, source, subscripts)
                                    : frame_build(realm, &source->setting, subscripts);
}

/* Exceptions are laid on in the order in which `elements_source` lets them win. */
static Node array_value(Entries *entries, const Symbol *array, const Node *subscripts) {
    Realm *realm = &entries->realm;
    Node value = value_from(realm, array, subscripts);
    int special = 0;
    for (int free_count = array->arity - 1; free_count >= 0; free_count--) {
        for (const Symbol *next = array->array.exceptions; next && value != NODE_NONE;
             next = next->next_exception) {
            if (next->free_count == free_count && next->kind != SYMBOL_REPLACED) {
                Node miss = miss_of_key(entries, &next->setting, subscripts);
                value = unless(realm->graph, miss, value_from(realm, next, subscripts), value);
                value = ++special > MOST_SPECIAL_ENTRIES ? NODE_NONE : value;
            }
        }
    }
    return unless(realm->graph, miss_of_key(entries, &array->setting, subscripts), value,
                  entries->undefined);
}

static Node entry_symbol(Realm *realm, Symbol *symbol, const Node *subscripts, Use use) {
    Entries *entries = (Entries *)realm;
    bool is_fixed = true;
    for (int part = 0; part < symbol->arity; part++) {
        is_fixed = is_fixed && !realm->graph->terms[subscripts[part]].depends;
    }
    if (is_fixed) {
        return elements_symbol(realm->outline->settings, symbol, subscripts, use);
    }
    if (symbol->array.self_uses == DEEPEST_SELF_USE) {
        return entries->undefined;
    }
    symbol->array.self_uses++;
    Node value = array_value(entries, symbol, subscripts);
    symbol->array.self_uses--;
    return value;
}

/* The settings' own variables are the starts, so the leaves are numbered after those. */
Entries entries_start(Outline *outline, const int *sizes, int count) {
    Graph *graph = outline->settings->graph;
    int first = outline->model->variable_count;
    Entries entries = {
        .realm = *outline->settings, .rows = 1, .columns = sizes[count - 1], .count = count};
    entries.realm.symbol = entry_symbol;
    entries.leaves.row = graph_variable(graph, first);
    entries.leaves.column = graph_variable(graph, first + 1);
    entries.undefined = graph_variable(graph, first + 2);
    Node rest = entries.leaves.row;
    for (int part = count - 1; part >= 0; part--) {
        Node size = graph_constant(graph, sizes[part]);
        Node from_zero = part == count - 1 ? entries.leaves.column : rest;
        if (part && part < count - 1) {
            from_zero = switch_remainder(graph, rest, size);
            rest = graph_unary(graph, OPERATION_FLOOR, graph_divide(graph, rest, size));
        }
        entries.subscripts[part] = graph_add(graph, from_zero, NODE_ONE);
        entries.sizes[part] = sizes[part];
        entries.rows *= part < count - 1 ? sizes[part] : 1;
    }
    return entries;
}

/* An expression that is positive for the entries that may be undefined. Only a choice that follows
 * from the subscripts alone can drop an undefined branch. */
static Node find_faults(const Entries *entries, Node entry) {
    Graph *graph = entries->realm.graph;
    NodeList list = graph_reach(graph, &entry, 1);
    Node *faults = memory_allocate(graph->count, sizeof(Node));
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        const Node *operand = term.operand;
        faults[node] = node == entries->undefined ? NODE_ONE : NODE_ZERO;
        if (term.operation == OPERATION_SELECT &&
            !(graph->terms[operand[0]].depends & DEPENDS_ON_PARAMETER)) {
            Node chosen = graph_select(graph, operand[0], faults[operand[1]], faults[operand[2]]);
            faults[node] = graph_add(graph, faults[operand[0]], chosen);
            continue;
        }
        for (int side = 0; side < operation_facts[term.operation].arity; side++) {
            faults[node] = graph_add(graph, faults[node], faults[operand[side]]);
        }
    }
    Node result = faults[entry];
    free(faults);
    free(list.nodes);
    return result;
}

typedef struct {
    int rows;
    bool is_clean;
} Inspection;

static void inspect(void *context, int column, const double *faults) {
    (void)column;
    Inspection *inspection = context;
    inspection->is_clean = inspection->is_clean && longest(faults, inspection->rows) == 0;
}

bool entries_are_defined(Entries *entries, Node entry) {
    Node faults = find_faults(entries, entry);
    Inspection inspection = {entries->rows, true};
    if (faults != NODE_ZERO) {
        Matrix matrix = matrix_create(entries->realm.graph, faults, entries->leaves, entries->rows,
                                      entries->columns);
        matrix_evaluate(&matrix, NULL, NULL, inspect, &inspection);
        matrix_release(&matrix);
    }
    return inspection.is_clean;
}

void entries_forgive(Outline *outline) {
    *outline->report->error = (Error){0};
}
