#include "sweep/columns.h"

#include "base/text.h"
#include "model/token.h"
#include "sweep/outline/range.h"
#include "sweep/outline/symbols.h"
#include "sweep/table/table.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"
#include "sweep/text/source.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_undeclared_parameter(const Outline *outline, const char *name) {
    char *key = token_key(name, strlen(name));
    bool is_needed = name_table_find(&outline->mentioned, key) &&
                     !name_table_find(&outline->table, key) && strcmp(key, "t") != 0;
    free(key);
    return is_needed;
}

static bool is_wanted(const void *outline, const char *name) {
    return strlen(name) <= (size_t)2 * EXPRESSION_NAME_LIMIT &&
           (symbols_find_quantity(outline, name) || is_undeclared_parameter(outline, name));
}

static bool read_written_column(Outline *outline, const Value *key, const Value *list,
                                Table *table) {
    Report *report = outline->report;
    if (list->kind != VALUE_LIST || !list->count) {
        return report_error(report, list->place, "a column is a list of one number or more");
    }
    if (table->column_count && list->count != table->row_count) {
        return report_error(report, list->place, "this column has %zu rows, and the first has %zu",
                            list->count, table->row_count);
    }
    table->row_count = list->count;
    double *values = arena_allocate(&report->arena, list->count, sizeof(double));
    for (size_t row = 0; row < list->count; row++) {
        if (!token_read_number(list->items[row]->text, &values[row])) {
            return report_error(report, list->items[row]->place,
                                "row %zu, column '%.80s': this is not a finite number", row + 1,
                                key->text);
        }
    }
    table->columns[table->column_count++] =
        (Column){key->text, key->place, is_wanted(outline, key->text) ? values : NULL};
    return true;
}

static bool read_table(Outline *outline, const Value *entry, Table *table) {
    Report *report = outline->report;
    if (entry->kind == VALUE_TEXT) {
        const char *path = source_path_beside(report, entry->place.source, entry->text);
        const Source *source = source_read(report, path, entry->place);
        return source && table_read(report, source, (ColumnFilter){is_wanted, outline}, table);
    }
    bool is_good =
        fields_check_map(report, entry, "'table', unless it is a path,", "b: [0.5, 0.7]");
    *table = (Table){.columns = arena_allocate(&report->arena, entry->count, sizeof(Column)),
                     .place = entry->place};
    for (size_t item = 0; is_good && item < entry->count; item += 2) {
        is_good = read_written_column(outline, entry->items[item], entry->items[item + 1], table);
    }
    return is_good;
}

static bool assign(Outline *outline, const Table *table, const Column *column) {
    Report *report = outline->report;
    Symbol *symbol = symbols_find_quantity(outline, column->name);
    if (!symbol) {
        symbol = symbols_declare(outline, SYMBOL_PARAMETER, column->name, column->place);
    }
    if (!symbol) {
        return false;
    }
    if (symbol->column) {
        return report_error(report, column->place, "duplicate column: %s has one already",
                            symbol_subject(outline, symbol));
    }
    bool is_drawn = symbol_varies(symbol) && !symbol_is_axis(symbol);
    if (symbol->setting_layer > outline->table_layer && !is_drawn) {
        return true; /* a later layer overrides the column */
    }
    if (symbol_is_axis(symbol) && symbol->setting_layer == outline->table_layer) {
        return report_error(report, symbol->setting_place,
                            "%s is both an axis and a column of the table; remove one of them",
                            symbol_subject(outline, symbol));
    }
    symbol->column = column->values;
    symbol->rank = ++outline->rank_count;
    symbol->setting_place = column->place;
    return range_count_listed(outline, table->row_count, column->place);
}

/* What R, pandas and samplers call the columns that only number the rows. */
static bool numbers_rows(const char *name) {
    static const char *const names[] = {"",      "X",         "id",       "index",
                                        "row",   "rowname",   "draw",     "sample",
                                        "chain", "iteration", "rownames", NULL};
    return names_find_any_case(names, name) >= 0 || name[0] == '.' ||
           strncasecmp(name, "Unnamed:", strlen("Unnamed:")) == 0;
}

/* Among the quantities that have no column. */
static const char *nearest_quantity(Outline *outline, const char *typed) {
    static const char prefix[] = "initial_";
    bool is_start = strncasecmp(typed, prefix, strlen(prefix)) == 0;
    Nearest nearest = {.typed = typed + (is_start ? strlen(prefix) : 0)};
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->column) {
            continue;
        }
        if (symbol->kind == (is_start ? SYMBOL_VARIABLE : SYMBOL_PARAMETER)) {
            nearest_consider(&nearest, symbol->name);
        } else if (symbol->kind == SYMBOL_VARIABLE) {
            char *name = text_format("%s%s", prefix, symbol->name);
            nearest_consider(&nearest, arena_adopt(&outline->report->arena, name));
        }
    }
    return is_start && nearest.name
               ? arena_adopt(&outline->report->arena, text_format("%s%s", prefix, nearest.name))
               : nearest.name;
}

/* A table may carry columns of its own, but one that is close to a name is taken for a slip. */
static bool check_other(Outline *outline, const Column *column, bool has_wanted) {
    Report *report = outline->report;
    if (numbers_rows(column->name) || report->warning_count == LIMIT_WARNINGS) {
        return true;
    }
    const char *nearest = nearest_quantity(outline, column->name);
    if (nearest || !has_wanted || strncasecmp(column->name, "initial", strlen("initial")) == 0) {
        return report_error(report, column->place,
                            "unknown column '%.80s': it names no parameter or start%s",
                            column->name, report_suggestion(report, nearest));
    }
    report_warning(report, column->place,
                   "the column '%.80s' names no parameter or start, and is ignored", column->name);
    return true;
}

static bool check_missing(Outline *outline, const Table *table) {
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind != SYMBOL_REPLACED && !symbol->column && !symbol_is_axis(symbol) &&
            (symbol_varies(symbol) || !symbol->setting.value)) {
            return report_error(outline->report, table->place,
                                "missing column '%s%s' in the header row: %s has no other value",
                                symbol->kind == SYMBOL_VARIABLE ? "initial_" : "", symbol->name,
                                symbol_subject(outline, symbol));
        }
    }
    return true;
}

bool columns_read(Outline *outline) {
    const Value *entry = outline->sample[SAMPLE_KEY_TABLE];
    if (!entry) {
        return true;
    }
    Table table = {0};
    if (!read_table(outline, entry, &table)) {
        return false;
    }
    outline->table_rows = table.row_count;
    bool has_wanted = false;
    for (size_t place = 0; place < table.column_count; place++) {
        has_wanted |= table.columns[place].values != NULL;
        if (table.columns[place].values && !assign(outline, &table, &table.columns[place])) {
            return false;
        }
    }
    for (size_t place = 0; place < table.column_count; place++) {
        if (!table.columns[place].values &&
            !check_other(outline, &table.columns[place], has_wanted)) {
            return false;
        }
    }
    return check_missing(outline, &table) &&
           (has_wanted || report_error(outline->report, table.place,
                                       "no column of the table names a parameter or a start"));
}
