#include "sweep/columns.h"

#include "base/text.h"
#include "model/syntax/token.h"
#include "sweep/columns_match.h"
#include "sweep/outline/range.h"
#include "sweep/outline/symbols.h"
#include "sweep/table/table.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"
#include "sweep/text/source.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* What R, pandas and samplers call the columns that only number the rows. */
static bool numbers_rows(const char *name) {
    static const char *const names[] = {"",      "X",         "id",       "index",
                                        "row",   "rowname",   "draw",     "sample",
                                        "chain", "iteration", "rownames", NULL};
    return names_find_any_case(names, name) >= 0 || name[0] == '.' ||
           strncasecmp(name, "Unnamed:", strlen("Unnamed:")) == 0;
}

static bool names_quantity(const void *matcher, const char *heading) {
    return matcher_find(matcher, heading).name != NULL;
}

static bool is_required(const Symbol *symbol) {
    return !symbol ||
           (!symbol_is_axis(symbol) && (symbol_varies(symbol) || !symbol->setting.value));
}

static bool has_exact_column(const Outline *outline, const Table *table, const Match *matches,
                             const char *name) {
    const Symbol *symbol = symbols_find_quantity(outline, name);
    for (size_t place = 0; place < table->column_count; place++) {
        if (matches[place].is_exact &&
            (symbol ? symbols_find_quantity(outline, matches[place].name) == symbol
                    : token_same_name(matches[place].name, name))) {
            return true;
        }
    }
    return false;
}

/* A heading that is not exact gives way to one that is. R calls its column of row numbers X, so
 * that stands for x only if x needs a column, or if the other headings were retyped too. */
static bool choose_columns(Outline *outline, const Matcher *matcher, Table *table, Match *matches) {
    bool is_retyped = false;
    for (size_t place = 0; place < table->column_count; place++) {
        const char *heading = table->columns[place].name;
        matches[place] = matcher_find(matcher, heading);
        is_retyped |= matches[place].name && !matches[place].is_exact && !numbers_rows(heading);
    }
    for (size_t place = 0; place < table->column_count; place++) {
        Column *column = &table->columns[place];
        Match match = matches[place];
        column->is_wanted = match.is_exact;
        if (match.name && !match.is_exact &&
            (!has_exact_column(outline, table, matches, match.name) ||
             (match.rival && !has_exact_column(outline, table, matches, match.rival)))) {
            column->is_wanted = !numbers_rows(column->name) || is_retyped ||
                                is_required(symbols_find_quantity(outline, match.name));
        }
        if (column->is_wanted && match.rival) {
            return report_error(
                outline->report, column->place,
                "the column '%.80s' could mean '%s' or '%s'; write it as one of them", column->name,
                match.name, match.rival);
        }
    }
    return true;
}

static bool holds_row_numbers(const Table *table, const Column *column) {
    bool is_rising = numbers_rows(column->name);
    for (size_t row = 0; is_rising && row < table->row_count; row++) {
        double value = column->values[row];
        is_rising = value == floor(value) && (row == 0 || value > column->values[row - 1]);
    }
    return is_rising;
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
        (Column){.name = key->text, .place = key->place, .values = values};
    return true;
}

/* Of a file, only the header. */
static bool read_table(Outline *outline, const Matcher *matcher, const Value *entry, Table *table) {
    Report *report = outline->report;
    if (entry->kind == VALUE_TEXT) {
        const char *path = source_path_beside(report, entry->place.source, entry->text);
        const Source *source = source_read(report, path, entry->place);
        return source &&
               table_read_header(report, source, (ColumnFilter){names_quantity, matcher}, table);
    }
    bool is_good =
        fields_check_map(report, entry, "'table', unless it is a path,", "b: [0.5, 0.7]");
    *table = (Table){.columns = arena_allocate(&report->arena, entry->count, sizeof(Column)),
                     .header.place = entry->place};
    for (size_t item = 0; is_good && item < entry->count; item += 2) {
        is_good = read_written_column(outline, entry->items[item], entry->items[item + 1], table);
    }
    return is_good;
}

static bool assign(Outline *outline, const Table *table, const Column *column, const char *name) {
    Report *report = outline->report;
    Symbol *symbol = symbols_find_quantity(outline, name);
    if (!symbol) {
        symbol = symbols_declare(outline, SYMBOL_PARAMETER, name, column->place);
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
            return report_error(outline->report, table->header.place,
                                "missing column '%s%s' in the header row: %s has no other value",
                                symbol->kind == SYMBOL_VARIABLE ? "initial_" : "", symbol->name,
                                symbol_subject(outline, symbol));
        }
    }
    return true;
}

static bool assign_all(Outline *outline, const Table *table, const Match *matches) {
    bool has_wanted = false;
    for (size_t place = 0; place < table->column_count; place++) {
        const Column *column = &table->columns[place];
        Match match = matches[place];
        if (!column->is_wanted || (!match.is_exact && holds_row_numbers(table, column) &&
                                   !is_required(symbols_find_quantity(outline, match.name)))) {
            continue;
        }
        has_wanted = true;
        if (!assign(outline, table, column, match.name)) {
            return false;
        }
    }
    for (size_t place = 0; place < table->column_count; place++) {
        if (!table->columns[place].is_wanted &&
            !check_other(outline, &table->columns[place], has_wanted)) {
            return false;
        }
    }
    return check_missing(outline, table) &&
           (has_wanted || report_error(outline->report, table->header.place,
                                       "no column of the table names a parameter or a start"));
}

bool columns_read(Outline *outline) {
    const Value *entry = outline->sample[SAMPLE_KEY_TABLE];
    if (!entry) {
        return true;
    }
    Table table = {0};
    Matcher matcher = matcher_create(outline);
    bool is_read = read_table(outline, &matcher, entry, &table);
    Match *matches = arena_allocate(&outline->report->arena, table.column_count, sizeof *matches);
    is_read = is_read && choose_columns(outline, &matcher, &table, matches) &&
              (entry->kind != VALUE_TEXT || table_read_rows(outline->report, &table));
    matcher_release(&matcher);
    outline->table_rows = table.row_count;
    return is_read && assign_all(outline, &table, matches);
}
