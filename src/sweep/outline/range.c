#include "sweep/outline/range.h"

#include "base/memory.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"

#include <gsl/gsl_sort_double.h>
#include <stdlib.h>
#include <string.h>

enum {
    RANGE_FROM,
    RANGE_TO,
    RANGE_POINTS,
    RANGE_SCALE,
    RANGE_KEY_COUNT,
};

bool range_count_listed(Outline *outline, size_t count, Place place) {
    outline->listed_count += count;
    return outline->listed_count <= LIMIT_LISTED_VALUES ||
           report_error(outline->report, place,
                        "the lists and the table together pass the limit of %d values",
                        LIMIT_LISTED_VALUES);
}

static bool is_monotonic(const ValueSeries *series) {
    bool rises = true;
    bool falls = true;
    for (uint64_t point = 1; point < series->count; point++) {
        rises = rises && series->values[point] > series->values[point - 1];
        falls = falls && series->values[point] < series->values[point - 1];
    }
    return rises || falls;
}

/* True if only a comma, with no space, parts this item from the one before. */
static bool is_joined(const Value *list, size_t item) {
    return item && item < list->count &&
           list->items[item - 1]->end + 1 == list->items[item]->place.offset;
}

static bool is_whole(const Value *value) {
    return !value->text[strspn(value->text, "+-0123456789")];
}

/* [0,5, 1,5] is a valid list of four, but its spacing and its disorder say that two were meant. */
static bool check_commas(Report *report, const Value *list) {
    for (size_t item = 1; item < list->count; item++) {
        const Value *before = list->items[item - 1];
        if (is_joined(list, item) && !is_joined(list, item - 1) && !is_joined(list, item + 1) &&
            is_whole(before) && is_whole(list->items[item])) {
            return report_error(report, (Place){before->place.source, before->end},
                                "this looks like a decimal comma: write a decimal point, or put a "
                                "space after each comma of the list");
        }
    }
    return true;
}

static void warn_of_repeats(Outline *outline, const Symbol *symbol, const ValueSeries *series) {
    double *sorted = memory_copy(series->values, series->count, sizeof(double));
    gsl_sort(sorted, 1, series->count);
    for (uint64_t point = 1; point < series->count; point++) {
        if (sorted[point] == sorted[point - 1]) {
            report_warning(outline->report, symbol->setting.value->place,
                           "the list for %s has %g more than once", symbol_subject(outline, symbol),
                           sorted[point]);
            break;
        }
    }
    free(sorted);
}

static bool read_list(Outline *outline, const Symbol *symbol, ValueSeries *series) {
    const Value *list = symbol->setting.value;
    if (!list->count) {
        return report_error(outline->report, list->place,
                            "the axis of %s is empty; list at least one value",
                            symbol_subject(outline, symbol));
    }
    if (!range_count_listed(outline, list->count, list->place)) {
        return false;
    }
    series->values = memory_allocate(list->count, sizeof(double));
    for (size_t item = 0; item < list->count; item++) {
        if (!formula_constant(outline, list->items[item], "a listed value",
                              &series->values[item])) {
            return false;
        }
    }
    *series = series_list(series->values, list->count);
    if (is_monotonic(series)) {
        return true;
    }
    warn_of_repeats(outline, symbol, series);
    return list->count == 2 || check_commas(outline->report, list);
}

static bool read_points(Outline *outline, const Symbol *symbol, const Value *points,
                        uint64_t *count) {
    if (!points || points->is_null) {
        return true;
    }
    if (strcmp(points->text, "0") == 0) {
        return report_error(outline->report, points->place,
                            "the axis of %s is empty; 'points' must be at least 1",
                            symbol_subject(outline, symbol));
    }
    return formula_whole(outline, points, "'points'", 1, LIMIT_POINTS, count);
}

static bool read_range(Outline *outline, const Symbol *symbol, ValueSeries *series) {
    static const char *const keys[] = {"from", "to", "points", "scale", NULL};
    static const char *const scales[] = {"linear", "log", NULL};
    Report *report = outline->report;
    const Value *range = symbol->setting.value;
    const Value *given[RANGE_KEY_COUNT] = {0};
    if (!fields_read(report, range, "a range", "from: 0", keys, given)) {
        return false;
    }
    if (!given[RANGE_FROM] || !given[RANGE_TO]) {
        return report_error(report, range->place, "the range of %s has no '%s'",
                            symbol_subject(outline, symbol), given[RANGE_FROM] ? "to" : "from");
    }
    double from = 0;
    double to = 0;
    uint64_t count = 0;
    int scale = given[RANGE_SCALE] ? fields_choose(report, given[RANGE_SCALE], "scale", scales) : 0;
    if (scale < 0 || !formula_constant(outline, given[RANGE_FROM], "'from'", &from) ||
        !formula_constant(outline, given[RANGE_TO], "'to'", &to) ||
        !read_points(outline, symbol, given[RANGE_POINTS], &count)) {
        return false;
    }
    if (scale && !(from > 0 && to > 0) && !(from < 0 && to < 0)) {
        return report_error(report, given[to == 0 ? RANGE_TO : RANGE_FROM]->place,
                            "a log axis cannot reach or pass through zero, as %g to %g does", from,
                            to);
    }
    if (count == 1 && from != to) {
        report_warning(report, range->place, "with one point, %s is %g and never %g",
                       symbol_subject(outline, symbol), from, to);
    } else if (count > 1 && from == to) {
        report_warning(report, range->place, "every point of %s is %g",
                       symbol_subject(outline, symbol), from);
    }
    *series = series_range(from, to, symbol->column ? 0 : count, scale);
    return true;
}

bool range_read(Outline *outline, const Symbol *symbol, ValueSeries *series) {
    const Value *value = symbol->setting.value;
    if (!symbol->column) {
        return (value->kind == VALUE_LIST ? read_list : read_range)(outline, symbol, series);
    }
    /* A range written for a table's column says only on which scale to show it. */
    bool is_range = value && value->kind == VALUE_MAP && value->count;
    if (is_range && !read_range(outline, symbol, series)) {
        return false;
    }
    bool logarithmic = series->logarithmic;
    series->values = memory_resize(series->values, outline->table_rows, sizeof(double));
    memcpy(series->values, symbol->column, outline->table_rows * sizeof(double));
    *series = series_list(series->values, outline->table_rows);
    series->logarithmic = logarithmic && (series->from > 0 || series->to < 0);
    return true;
}
