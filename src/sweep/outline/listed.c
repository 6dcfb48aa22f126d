#include "sweep/outline/listed.h"

#include "base/memory.h"
#include "model/syntax/token.h"
#include "sweep/outline/array_table.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/indices.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"
#include "sweep/text/source.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

static bool append(Outline *outline, double value, Place place) {
    if (outline->listed_size == LIMIT_ARRAY_ENTRIES) {
        return report_error(outline->report, place,
                            "the lists and tables of arrays together pass the limit of %d values",
                            LIMIT_ARRAY_ENTRIES);
    }
    outline->listed = memory_grow(outline->listed, outline->listed_size, sizeof(double));
    outline->listed[outline->listed_size++] = value;
    return true;
}

static bool parse_item(Outline *outline, Symbol *symbol, const Value *value) {
    if (value->kind == VALUE_LIST) {
        bool is_good = true;
        for (size_t item = 0; is_good && item < value->count; item++) {
            is_good = parse_item(outline, symbol, value->items[item]);
        }
        return is_good;
    }
    if (value->kind != VALUE_TEXT || value->is_null) {
        return report_error(outline->report, value->place,
                            "a listed value is a number or an expression");
    }
    double number = NAN;
    if (token_read_number(value->text, &number)) {
        return append(outline, number, value->place);
    }
    symbol->items = memory_grow(symbol->items, symbol->item_count, sizeof(ListedItem));
    ListedItem *item = &symbol->items[symbol->item_count++];
    *item = (ListedItem){
        outline->listed_size - symbol->listed_at,
        {.value = value, .heading = symbol->setting.heading, .drawn_as = symbol->setting.drawn_as}};
    return formula_parse(outline, &item->formula) && append(outline, NAN, value->place);
}

bool listed_parse(Outline *outline, Symbol *symbol) {
    const Value *value = symbol->setting.value;
    symbol->listed_at = outline->listed_size;
    return value->kind != VALUE_LIST || parse_item(outline, symbol, value);
}

int listed_indices(const Symbol *symbol, const Symbol **indices) {
    const SweepFormula *key = &symbol->setting;
    int count = 0;
    for (int part = 0; part < key->heading.count; part++) {
        if (key->subscripts[part].index && key_first_alike(key, part) == part) {
            indices[count++] = key->subscripts[part].index;
        }
    }
    return count;
}

int listed_count(const Symbol *symbol) {
    const Symbol *indices[LIMIT_SUBSCRIPTS];
    int product = 1;
    for (int place = listed_indices(symbol, indices) - 1; place >= 0; place--) {
        product *= indices[place]->size;
    }
    return product;
}

int listed_offset(const Symbol *symbol, const int *subscripts) {
    const SweepFormula *key = &symbol->setting;
    int offset = 0;
    for (int part = 0; part < key->heading.count; part++) {
        if (key->subscripts[part].index && key_first_alike(key, part) == part) {
            offset = offset * key->subscripts[part].index->size + subscripts[part] - 1;
        }
    }
    return offset;
}

static int compare_offsets(const void *offset, const void *item) {
    return *(const int *)offset - ((const ListedItem *)item)->offset;
}

const SweepFormula *listed_formula(const Symbol *symbol, int offset) {
    const ListedItem *item =
        symbol->item_count
            ? bsearch(&offset, symbol->items, symbol->item_count, sizeof *item, compare_offsets)
            : NULL;
    return item ? &item->formula : NULL;
}

static bool check_shape(Report *report, const Symbol *symbol, const Value *value,
                        const Symbol *const *indices, int count) {
    if (!count) {
        return value->kind == VALUE_TEXT ||
               report_error(report, value->place, "'%s' needs a number here, not a list",
                            symbol->name);
    }
    if (value->kind != VALUE_LIST) {
        return report_error(report, value->place,
                            "'%s' needs a list here, with an item for each %s", symbol->name,
                            indices[0]->name);
    }
    if (value->count != (size_t)indices[0]->size) {
        return report_error(report, value->place,
                            "this list has %zu items, but '%s' needs %d, one for each %s",
                            value->count, symbol->name, indices[0]->size, indices[0]->name);
    }
    bool is_good = true;
    for (size_t item = 0; is_good && item < value->count; item++) {
        is_good = check_shape(report, symbol, value->items[item], indices + 1, count - 1);
    }
    return is_good;
}

static bool check_not_range(Report *report, const Symbol *symbol) {
    const Value *map = symbol->setting.value;
    for (size_t item = 0; item < map->count; item += 2) {
        if (strcasecmp(map->items[item]->text, "from") == 0) {
            return report_error(
                report, map->place,
                "a range is for one value, and %s has many; let it follow a parameter "
                "that has the range, or draw it with uniform(low, high)",
                heading_text(report, &symbol->setting.heading));
        }
    }
    return true;
}

static bool read_table(Outline *outline, Symbol *symbol, const Symbol *const *indices, int count) {
    static const char *const keys[] = {"table", "column", NULL};
    Report *report = outline->report;
    const Value *map = symbol->setting.value;
    const Value *given[2] = {0};
    if (!check_not_range(report, symbol) ||
        !fields_read(report, map, "the value of an array", "table: a.csv", keys, given)) {
        return false;
    }
    if (!given[0] || !*given[0]->text || count > 2) {
        return report_error(
            report, map->place,
            "'table' takes the path of a file, for an array with one or two indices");
    }
    const char *path = source_path_beside(report, given[0]->place.source, given[0]->text);
    ArrayTable table = {source_read(report, path, given[0]->place), symbol->setting.heading.name,
                        given[1], indices[0], count > 1 ? indices[1] : NULL};
    symbol->listed_at = outline->listed_size;
    bool is_good = table.source != NULL;
    for (int left = listed_count(symbol); is_good && left; left--) {
        is_good = append(outline, NAN, map->place);
    }
    return is_good && array_table_read(outline, &table, outline->listed + symbol->listed_at);
}

bool listed_complete(Outline *outline, Symbol *symbol) {
    const Symbol *indices[LIMIT_SUBSCRIPTS] = {0};
    int count = listed_indices(symbol, indices);
    return symbol->setting.value->kind == VALUE_LIST
               ? check_shape(outline->report, symbol, symbol->setting.value, indices, count)
               : read_table(outline, symbol, indices, count);
}
