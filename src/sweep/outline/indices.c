#include "sweep/outline/indices.h"

#include "base/text.h"
#include "model/syntax/token.h"
#include "sweep/outline/symbols.h"

#include <stdlib.h>
#include <string.h>

static bool add_label(Outline *outline, Symbol *index, const Value **item) {
    Report *report = outline->report;
    const char *name = (*item)->text;
    double number = 0;
    if (!*name || strpbrk(name, "[],\n") || token_read_number(name, &number) ||
        strlen(name) > EXPRESSION_NAME_LIMIT) {
        return report_error(report, (*item)->place,
                            "an index lists short names with no comma or square bracket; for "
                            "numbers, give its size and list them in a parameter such as x[%s]",
                            index->name);
    }
    if (index_find_label(index, name)) {
        return report_error(report, (*item)->place, "the index '%s' has '%s' twice", index->name,
                            name);
    }
    const char *key = arena_adopt(&report->arena, token_key(name, strlen(name)));
    name_table_set(&index->label_table, key, (void *)item);
    return true;
}

static bool read_labels(Outline *outline, Symbol *index) {
    const Symbol *source = index;
    const Symbol *other = symbols_find(outline, index->setting.value->text);
    if (other && other->kind == SYMBOL_INDEX) {
        source = other;
    }
    const Value *list = source->setting.value;
    if (list->kind != VALUE_LIST) {
        return true;
    }
    index->labels = list;
    index->size = (int)list->count;
    bool is_good = list->count || report_error(outline->report, list->place,
                                               "the index '%s' has no names", index->name);
    for (size_t item = 0; is_good && item < list->count; item++) {
        is_good = add_label(outline, index, &list->items[item]);
    }
    return is_good;
}

bool indices_read_labels(Outline *outline) {
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_INDEX && !read_labels(outline, symbol)) {
            return false;
        }
    }
    return true;
}

int index_find_label(const Symbol *index, const char *name) {
    char *key = token_key(name, strlen(name));
    const Value **item = name_table_find(&index->label_table, key);
    free(key);
    return item ? (int)(item - index->labels->items) + 1 : 0;
}

const char *index_advice(Outline *outline, const Symbol *index, const char *typed) {
    Nearest nearest = {.typed = typed};
    for (int item = 0; index->labels && item < index->size; item++) {
        nearest_consider(&nearest, index->labels->items[item]->text);
    }
    return report_suggestion(outline->report, nearest.name);
}

int array_offset(const Symbol *array, const int *subscripts) {
    int offset = 0;
    for (int part = 0; part < array->arity; part++) {
        offset = offset * array->array.shape[part].index->size + subscripts[part] - 1;
    }
    return offset;
}

void array_subscripts(const Symbol *array, int offset, int *subscripts) {
    for (int part = array->arity - 1; part >= 0; part--) {
        int size = array->array.shape[part].index->size;
        subscripts[part] = offset % size + 1;
        offset /= size;
    }
}

char *array_element_name(const Symbol *array, const int *subscripts) {
    Text text = {0};
    text_append(&text, "%s", array->name);
    for (int part = 0; part < array->arity; part++) {
        const Symbol *index = array->array.shape[part].index;
        int subscript = subscripts[part];
        text_append(&text, part ? "," : "[");
        if (index->labels && subscript >= 1 && subscript <= index->size) {
            text_append(&text, "%s", index->labels->items[subscript - 1]->text);
        } else {
            text_append(&text, "%d", subscript);
        }
    }
    text_append(&text, "%s", array->arity ? "]" : "");
    return text.bytes;
}

int key_first_alike(const SweepFormula *formula, int part) {
    int first = 0;
    while (formula->subscripts[first].index != formula->subscripts[part].index) {
        first++;
    }
    return first;
}

bool key_covers(const SweepFormula *formula, const int *subscripts) {
    for (int part = 0; part < formula->heading.count; part++) {
        const Subscript *written = &formula->subscripts[part];
        if (written->index ? subscripts[part] > written->index->size ||
                                 subscripts[part] != subscripts[key_first_alike(formula, part)]
                           : subscripts[part] != written->value) {
            return false;
        }
    }
    return true;
}
