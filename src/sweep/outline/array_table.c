#include "sweep/outline/array_table.h"

#include "base/memory.h"
#include "sweep/outline/indices.h"
#include "sweep/table/numeral.h"
#include "sweep/table/sheet.h"
#include "sweep/text/limits.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The rows or the columns of the file, after any that holds the names of the others. */
typedef struct {
    Label *labels; /* of each, if the file has them */
    int count;
    int *targets; /* the place of each along its index, or -1 to pass it over */
} Side;

typedef struct {
    Outline *outline;
    Report *report;
    const ArrayTable *table;
    Sheet *sheet;
    bool has_header, has_names;
    Side rows, columns;
} Layout;

/* What pandas and R write where there are no names: 0, 1, 2 or 1, 2, 3 or V1, V2, V3. */
static bool only_count(const Label *labels, int count) {
    long first = 0;
    for (int place = 0; place < count; place++) {
        const char *digits = labels[place].text + strspn(labels[place].text, "VX");
        char *end = NULL;
        long number = strtol(digits, &end, 10);
        first = place ? first : number;
        if (end == digits || *end || first < 0 || first > 1 || number != first + place) {
            return false;
        }
    }
    return true;
}

/* Text shows a header or a column of names. Numbers that only count are one if they are extra. */
static void find_margins(Layout *layout) {
    Sheet *sheet = layout->sheet;
    const ArrayTable *table = layout->table;
    int last = sheet->line_count - 1;
    bool is_row = !table->column_index &&
                  sheet->line_count < table->row_index->size + (last == 1) &&
                  sheet->width >= table->row_index->size;
    int wanted_rows = is_row ? 1 : table->row_index->size;
    int wanted_columns = table->column_index ? table->column_index->size
                         : is_row            ? table->row_index->size
                                             : 1;
    sheet_read_line(sheet, 0);
    int cells = (int)sheet->row.filled_count;
    Label *top = arena_allocate(&layout->report->arena, sheet->width, sizeof(Label));
    bool has_text = false;
    for (int cell = 0; cell < cells; cell++) {
        top[cell] = sheet_label(sheet, cell);
        has_text |= cell && !numeral_is_number(top[cell].text);
    }
    bool has_named_rows = !numeral_is_number(sheet->first_cells[last].text);
    bool is_extra = sheet->line_count == wanted_rows + 1;
    layout->has_header =
        last &&
        (has_text || !*top[0].text || (!has_named_rows && !numeral_is_number(top[0].text)) ||
         (is_extra && (only_count(top, cells) || (cells > 1 && only_count(top + 1, cells - 1)))));
    layout->rows.count = sheet->line_count - layout->has_header;
    Label *side = sheet->first_cells + layout->has_header;
    layout->has_names = has_named_rows || (sheet->width == wanted_columns + 1 &&
                                           only_count(side, layout->rows.count));
    layout->columns.count = sheet->width - layout->has_names;
    layout->rows.labels = layout->has_names ? side : NULL;
    if (layout->has_header && cells >= layout->columns.count) {
        layout->columns.labels = top + (cells - layout->columns.count);
    }
}

/* From 0, or -1. Letter case does not matter where only one name can be meant. */
static int find_in_index(const Symbol *index, const char *text) {
    int exact = index->labels ? index_find_label(index, text) - 1 : -1;
    int loose = -1;
    int count = 0;
    for (int item = 0; exact < 0 && index->labels && item < index->size; item++) {
        if (strcasecmp(index->labels->items[item]->text, text) == 0) {
            loose = item;
            count++;
        }
    }
    return count == 1 ? loose : exact;
}

static bool is_in_index(const void *index, const char *text) {
    return find_in_index(index, text) >= 0;
}

static bool place_by_name(Layout *layout, Side *side, const Symbol *index) {
    bool *is_taken = arena_allocate(&layout->report->arena, index->size, sizeof(bool));
    for (int place = 0; place < side->count; place++) {
        Label label = side->labels[place];
        int target = side->targets[place] = find_in_index(index, label.text);
        if (target < 0) {
            return report_error(layout->report, label.place,
                                "unknown name '%.80s': the index '%s' does not have it%s",
                                label.text, index->name,
                                index_advice(layout->outline, index, label.text));
        }
        if (is_taken[target]) {
            return report_error(layout->report, label.place, "the table has '%s' twice",
                                label.text);
        }
        is_taken[target] = true;
    }
    return true;
}

/* With no index, the side must be a single row or column. */
static bool place_side(Layout *layout, Side *side, const Symbol *index, const char *what) {
    side->targets = arena_allocate(&layout->report->arena, side->count, sizeof(int));
    for (int place = 0; place < side->count; place++) {
        side->targets[place] = place;
    }
    if (index && index->labels && side->labels && !only_count(side->labels, side->count) &&
        !place_by_name(layout, side, index)) {
        return false;
    }
    return side->count == (index ? index->size : 1) ||
           report_error(
               layout->report, (Place){layout->table->source, layout->sheet->lines[0]},
               "the table has %d %s%s of numbers, but '%s' needs %d%s%s", side->count, what,
               side->count == 1 ? "" : "s", layout->table->name, index ? index->size : 1,
               index ? ", one for each " : "; name one with 'column'", index ? index->name : "");
}

static int find_label(const Side *side, const char *name) {
    for (int place = 0; side->labels && place < side->count; place++) {
        if (strcmp(side->labels[place].text, name) == 0) {
            return place;
        }
    }
    return -1;
}

/* The only one that differs at most in letter case, or -1. */
static int find_label_in_any_case(const Side *side, const char *name) {
    int found = -1;
    int count = 0;
    for (int place = 0; side->labels && place < side->count; place++) {
        if (strcasecmp(side->labels[place].text, name) == 0) {
            found = place;
            count++;
        }
    }
    return count == 1 ? found : -1;
}

/* Where rows and columns have the same names in two orders, the rows decide. */
static void match_columns_to_rows(Layout *layout) {
    Side *columns = &layout->columns;
    if (!columns->labels || columns->count != layout->rows.count ||
        layout->table->column_index->labels) {
        return;
    }
    int *targets = arena_allocate(&layout->report->arena, columns->count, sizeof(int));
    for (int place = 0; place < columns->count; place++) {
        int row = find_label(&layout->rows, columns->labels[place].text);
        if (row < 0 || find_label(columns, columns->labels[place].text) != place) {
            return;
        }
        targets[place] = layout->rows.targets[row];
    }
    columns->targets = targets;
}

static bool place_vector(Layout *layout) {
    const ArrayTable *table = layout->table;
    Side *columns = &layout->columns;
    const char *wanted = table->column ? table->column->text : table->name;
    int chosen = find_label(columns, wanted);
    chosen = chosen < 0 ? find_label_in_any_case(columns, wanted) : chosen;
    if (chosen < 0 && table->column) {
        return report_error(layout->report, table->column->place, "the table has no column '%.80s'",
                            table->column->text);
    }
    if (chosen < 0) {
        bool is_row = layout->rows.count == 1 && columns->count > 1;
        return place_side(layout, &layout->rows, is_row ? NULL : table->row_index, "row") &&
               place_side(layout, columns, is_row ? table->row_index : NULL, "column");
    }
    columns->targets = arena_allocate(&layout->report->arena, columns->count, sizeof(int));
    for (int place = 0; place < columns->count; place++) {
        columns->targets[place] = place == chosen ? 0 : -1;
    }
    return place_side(layout, &layout->rows, table->row_index, "row");
}

static bool place_matrix(Layout *layout) {
    if (!place_side(layout, &layout->rows, layout->table->row_index, "row") ||
        !place_side(layout, &layout->columns, layout->table->column_index, "column")) {
        return false;
    }
    match_columns_to_rows(layout);
    return true;
}

bool array_table_read(Outline *outline, const ArrayTable *table, double *values) {
    Sheet sheet = {outline->report, table->source, is_in_index, .context = table->row_index};
    Layout layout = {outline, outline->report, table, .sheet = &sheet};
    bool is_good = sheet_open(&sheet, table->row_index->size + LIMIT_NAMES);
    if (is_good) {
        find_margins(&layout);
        is_good = table->column_index ? place_matrix(&layout) : place_vector(&layout);
    }
    Block block = {layout.has_header, layout.has_names, layout.rows.targets, layout.columns.targets,
                   table->column_index ? table->column_index->size : 1};
    is_good = is_good && sheet_read_block(&sheet, &block, values);
    sheet_release(&sheet);
    return is_good;
}
