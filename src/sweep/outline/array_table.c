#include "sweep/outline/array_table.h"

#include "base/memory.h"
#include "model/token.h"
#include "sweep/outline/indices.h"
#include "sweep/table/row.h"
#include "sweep/text/limits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    Place place;
} Label;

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
    char delimiter;
    Row row;
    size_t *lines; /* the offset of each row that is not empty */
    int line_count;
    int width;
    Label *first_cells; /* of each line */
    bool has_header, has_names;
    Side rows, columns;
} Sheet;

static bool is_skipped(const char *line) {
    return line[strspn(line, " ")] == '\n' || (line[0] == '#' && !isupper((unsigned char)line[1]));
}

/* The first of these that the last line has outside quotes. Commas may be decimal marks. */
static char find_delimiter(const Source *source) {
    const char *last = source->text;
    for (const char *line = last; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        last = is_skipped(line) ? last : line;
    }
    for (const char *delimiter = "\t;|,"; *delimiter; delimiter++) {
        bool is_quoted = false;
        for (const char *letter = last; *letter && *letter != '\n'; letter++) {
            is_quoted ^= *letter == '"';
            if (!is_quoted && *letter == *delimiter) {
                return *delimiter;
            }
        }
    }
    return ' ';
}

static bool read_number(const Sheet *sheet, const char *text, double *number) {
    const char *comma = sheet->delimiter == ',' ? NULL : strchr(text, ',');
    if (!comma) {
        return token_read_number(text, number);
    }
    char *pointed = text_format("%s", text);
    pointed[comma - text] = '.';
    bool is_number = token_read_number(pointed, number);
    free(pointed);
    return is_number;
}

static bool is_number(const Sheet *sheet, const char *text) {
    double number = 0;
    return read_number(sheet, text, &number);
}

static void read_line(Sheet *sheet, size_t offset) {
    const Source *source = sheet->table->source;
    row_read(&sheet->row, (Place){source, offset}, source->length, sheet->delimiter);
}

static Label label_of(Sheet *sheet, int cell) {
    const char *text = row_text(&sheet->row, cell);
    return (Label){arena_text(&sheet->report->arena, text, strlen(text)),
                   sheet->row.cells[cell].place};
}

static bool find_lines(Sheet *sheet) {
    const Source *source = sheet->table->source;
    for (size_t offset = 0; offset < source->length;) {
        if (is_skipped(source->text + offset)) {
            offset += strcspn(source->text + offset, "\n") + 1;
            continue;
        }
        read_line(sheet, offset);
        if (sheet->row.has_open_quote || sheet->row.count > LIMIT_TABLE_COLUMNS ||
            sheet->line_count > sheet->table->row_index->size + LIMIT_NAMES) {
            return report_error(sheet->report, (Place){source, offset},
                                sheet->row.has_open_quote
                                    ? "a quote in this row is never closed"
                                    : "the table is far larger than its array");
        }
        if (sheet->row.filled_count) {
            sheet->lines = memory_grow(sheet->lines, sheet->line_count, sizeof(size_t));
            sheet->first_cells = memory_grow(sheet->first_cells, sheet->line_count, sizeof(Label));
            sheet->first_cells[sheet->line_count] = label_of(sheet, 0);
            sheet->lines[sheet->line_count++] = offset;
            sheet->width = (int)sheet->row.filled_count > sheet->width
                               ? (int)sheet->row.filled_count
                               : sheet->width;
        }
        offset = sheet->row.end;
    }
    if (!sheet->line_count) {
        report_error(sheet->report, (Place){source, 0}, "the table is empty");
    }
    return sheet->line_count > 0;
}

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
static void find_margins(Sheet *sheet) {
    const ArrayTable *table = sheet->table;
    int last = sheet->line_count - 1;
    bool is_row = !table->column_index &&
                  sheet->line_count < table->row_index->size + (last == 1) &&
                  sheet->width >= table->row_index->size;
    int wanted_rows = is_row ? 1 : table->row_index->size;
    int wanted_columns = table->column_index ? table->column_index->size
                         : is_row            ? table->row_index->size
                                             : 1;
    read_line(sheet, sheet->lines[0]);
    int cells = (int)sheet->row.filled_count;
    Label *top = arena_allocate(&sheet->report->arena, sheet->width, sizeof(Label));
    bool has_text = false;
    for (int cell = 0; cell < cells; cell++) {
        top[cell] = label_of(sheet, cell);
        has_text |= cell && !is_number(sheet, top[cell].text);
    }
    bool has_named_rows = !is_number(sheet, sheet->first_cells[last].text);
    bool is_extra = sheet->line_count == wanted_rows + 1;
    sheet->has_header =
        last &&
        (has_text || !*top[0].text || (!has_named_rows && !is_number(sheet, top[0].text)) ||
         (is_extra && (only_count(top, cells) || (cells > 1 && only_count(top + 1, cells - 1)))));
    sheet->rows.count = sheet->line_count - sheet->has_header;
    Label *side = sheet->first_cells + sheet->has_header;
    sheet->has_names = has_named_rows ||
                       (sheet->width == wanted_columns + 1 && only_count(side, sheet->rows.count));
    sheet->columns.count = sheet->width - sheet->has_names;
    sheet->rows.labels = sheet->has_names ? side : NULL;
    if (sheet->has_header && cells >= sheet->columns.count) {
        sheet->columns.labels = top + (cells - sheet->columns.count);
    }
}

static bool place_by_name(Sheet *sheet, Side *side, const Symbol *index) {
    bool *is_taken = arena_allocate(&sheet->report->arena, index->size, sizeof(bool));
    for (int place = 0; place < side->count; place++) {
        Label label = side->labels[place];
        int target = side->targets[place] = index_find_label(index, label.text) - 1;
        if (target < 0) {
            return report_error(sheet->report, label.place,
                                "unknown name '%.80s': the index '%s' does not have it%s",
                                label.text, index->name,
                                index_advice(sheet->outline, index, label.text));
        }
        if (is_taken[target]) {
            return report_error(sheet->report, label.place, "the table has '%s' twice", label.text);
        }
        is_taken[target] = true;
    }
    return true;
}

/* With no index, the side must be a single row or column. */
static bool place_side(Sheet *sheet, Side *side, const Symbol *index, const char *what) {
    side->targets = arena_allocate(&sheet->report->arena, side->count, sizeof(int));
    for (int place = 0; place < side->count; place++) {
        side->targets[place] = place;
    }
    if (index && index->labels && side->labels && !only_count(side->labels, side->count) &&
        !place_by_name(sheet, side, index)) {
        return false;
    }
    return side->count == (index ? index->size : 1) ||
           report_error(
               sheet->report, (Place){sheet->table->source, sheet->lines[0]},
               "the table has %d %s%s of numbers, but '%s' needs %d%s%s", side->count, what,
               side->count == 1 ? "" : "s", sheet->table->name, index ? index->size : 1,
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

/* Where rows and columns have the same names in two orders, the rows decide. */
static void match_columns_to_rows(Sheet *sheet) {
    Side *columns = &sheet->columns;
    if (!columns->labels || columns->count != sheet->rows.count ||
        sheet->table->column_index->labels) {
        return;
    }
    int *targets = arena_allocate(&sheet->report->arena, columns->count, sizeof(int));
    for (int place = 0; place < columns->count; place++) {
        int row = find_label(&sheet->rows, columns->labels[place].text);
        if (row < 0 || find_label(columns, columns->labels[place].text) != place) {
            return;
        }
        targets[place] = sheet->rows.targets[row];
    }
    columns->targets = targets;
}

static bool place_vector(Sheet *sheet) {
    const ArrayTable *table = sheet->table;
    Side *columns = &sheet->columns;
    int chosen = find_label(columns, table->column ? table->column->text : table->name);
    if (chosen < 0 && table->column) {
        return report_error(sheet->report, table->column->place, "the table has no column '%.80s'",
                            table->column->text);
    }
    if (chosen < 0) {
        bool is_row = sheet->rows.count == 1 && columns->count > 1;
        return place_side(sheet, &sheet->rows, is_row ? NULL : table->row_index, "row") &&
               place_side(sheet, columns, is_row ? table->row_index : NULL, "column");
    }
    columns->targets = arena_allocate(&sheet->report->arena, columns->count, sizeof(int));
    for (int place = 0; place < columns->count; place++) {
        columns->targets[place] = place == chosen ? 0 : -1;
    }
    return place_side(sheet, &sheet->rows, table->row_index, "row");
}

static bool place_matrix(Sheet *sheet) {
    if (!place_side(sheet, &sheet->rows, sheet->table->row_index, "row") ||
        !place_side(sheet, &sheet->columns, sheet->table->column_index, "column")) {
        return false;
    }
    match_columns_to_rows(sheet);
    return true;
}

static bool read_values(Sheet *sheet, int row, double *values) {
    read_line(sheet, sheet->lines[row + sheet->has_header]);
    for (int column = 0; column < sheet->columns.count; column++) {
        size_t cell = (size_t)column + sheet->has_names;
        int target = sheet->columns.targets[column];
        const char *text = row_text(&sheet->row, cell);
        if (target >= 0 && !read_number(sheet, text, &values[target])) {
            Place place =
                sheet->row.cells[cell < sheet->row.count ? cell : sheet->row.count - 1].place;
            return *text ? report_error(sheet->report, place,
                                        "row %d, column %d: '%.40s' is not a finite number",
                                        row + 1, column + 1, text)
                         : report_error(sheet->report, place,
                                        "row %d, column %d: the cell is empty or missing", row + 1,
                                        column + 1);
        }
    }
    return true;
}

bool array_table_read(Outline *outline, const ArrayTable *table, double *values) {
    Sheet sheet = {outline, outline->report, table, .delimiter = find_delimiter(table->source)};
    bool is_good = find_lines(&sheet);
    if (is_good) {
        find_margins(&sheet);
        is_good = table->column_index ? place_matrix(&sheet) : place_vector(&sheet);
    }
    ptrdiff_t stride = table->column_index ? table->column_index->size : 1;
    for (int row = 0; is_good && row < sheet.rows.count; row++) {
        is_good = read_values(&sheet, row, values + sheet.rows.targets[row] * stride);
    }
    row_release(&sheet.row);
    free(sheet.lines);
    free(sheet.first_cells);
    return is_good;
}
