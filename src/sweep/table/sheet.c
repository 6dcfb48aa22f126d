#include "sweep/table/sheet.h"

#include "base/memory.h"
#include "model/syntax/token.h"
#include "sweep/table/numeral.h"
#include "sweep/table/units.h"
#include "sweep/text/limits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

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

void sheet_read_line(Sheet *sheet, int line) {
    Row *row = &sheet->row;
    row_read(row, (Place){sheet->source, sheet->lines[line]}, sheet->source->length,
             sheet->delimiter);
    if (!sheet->order) {
        return;
    }
    Cell *cells = memory_copy(row->cells, row->count, sizeof(Cell));
    size_t kept = 0;
    for (; kept < (size_t)sheet->width && (size_t)sheet->order[kept] < row->count; kept++) {
        row->cells[kept] = cells[sheet->order[kept]];
    }
    row->count = row->filled_count = kept;
    free(cells);
}

Label sheet_label(Sheet *sheet, int cell) {
    const Row *row = &sheet->row;
    const char *text = row_text(row, cell);
    return (Label){arena_text(&sheet->report->arena, text, strlen(text)),
                   row->cells[(size_t)cell < row->count ? cell : 0].place};
}

static bool find_lines(Sheet *sheet, int most_lines) {
    const Source *source = sheet->source;
    Row *row = &sheet->row;
    for (size_t offset = 0; offset < source->length;) {
        if (is_skipped(source->text + offset)) {
            offset += strcspn(source->text + offset, "\n") + 1;
            continue;
        }
        row_read(row, (Place){source, offset}, source->length, sheet->delimiter);
        if (row->has_open_quote || row->count > LIMIT_TABLE_COLUMNS ||
            sheet->line_count > most_lines) {
            return report_error(sheet->report, (Place){source, offset},
                                row->has_open_quote ? "a quote in this row is never closed"
                                                    : "the table is far larger than its array");
        }
        if (row->filled_count) {
            sheet->lines = memory_grow(sheet->lines, sheet->line_count, sizeof(size_t));
            sheet->first_cells = memory_grow(sheet->first_cells, sheet->line_count, sizeof(Label));
            sheet->first_cells[sheet->line_count] = sheet_label(sheet, 0);
            sheet->lines[sheet->line_count++] = offset;
            sheet->width =
                (int)row->filled_count > sheet->width ? (int)row->filled_count : sheet->width;
        }
        offset = row->end;
    }
    if (!sheet->line_count) {
        report_error(sheet->report, (Place){source, 0}, "the table is empty");
    }
    return sheet->line_count > 0;
}

static void drop_lines(Sheet *sheet, int first, int count) {
    sheet->line_count -= count;
    size_t moved = (size_t)(sheet->line_count - first);
    memmove(sheet->lines + first, sheet->lines + first + count, moved * sizeof(size_t));
    memmove(sheet->first_cells + first, sheet->first_cells + first + count, moved * sizeof(Label));
}

static bool has_number(Sheet *sheet, int line) {
    sheet_read_line(sheet, line);
    for (size_t cell = 0; cell < sheet->row.filled_count; cell++) {
        if (numeral_is_number(row_text(&sheet->row, cell))) {
            return true;
        }
    }
    return false;
}

/* One cell of text above one column of numbers is that column's heading, and no title. */
static bool is_title(Sheet *sheet, int line) {
    return !has_number(sheet, line) && sheet->row.filled_count == 1 &&
           !sheet->is_row_name(sheet->context, row_text(&sheet->row, 0)) &&
           (sheet->width > 2 || !has_number(sheet, line + 1));
}

static bool second_line_is_units(Sheet *sheet) {
    if (sheet->line_count < 3 || has_number(sheet, 0) || has_number(sheet, 1) ||
        sheet->is_row_name(sheet->context, row_text(&sheet->row, 0))) {
        return false;
    }
    for (size_t cell = 0; cell < sheet->row.filled_count; cell++) {
        if (!units_may_be(row_text(&sheet->row, cell))) {
            return false;
        }
    }
    return true;
}

static void drop_other_lines(Sheet *sheet) {
    int titles = 0;
    while (titles + 1 < sheet->line_count && is_title(sheet, titles)) {
        titles++;
    }
    drop_lines(sheet, 0, titles);
    if (second_line_is_units(sheet)) {
        report_warning(sheet->report, sheet->first_cells[1].place,
                       "this row is taken for units and left out; no value is converted");
        drop_lines(sheet, 1, 1);
    }
    Label last = sheet->first_cells[sheet->line_count - 1];
    if (sheet->line_count > 1 && row_name_is_total(last.text) &&
        !sheet->is_row_name(sheet->context, last.text)) {
        report_warning(sheet->report, last.place, "this row of totals is left out");
        sheet->line_count--;
    }
}

/* Marks the columns with no number under the header. False if none but the first is one. */
static bool find_text_columns(Sheet *sheet, bool *is_text) {
    memset(is_text, true, (size_t)sheet->width);
    bool any = true;
    for (int line = 1; any && line < sheet->line_count; line++) {
        sheet_read_line(sheet, line);
        any = false;
        for (int cell = 0; cell < sheet->width; cell++) {
            is_text[cell] = is_text[cell] && !numeral_is_number(row_text(&sheet->row, cell));
            any |= cell > 0 && is_text[cell];
        }
    }
    return any;
}

/* Of the columns of text, the one that holds known names, else the first if it leads; or -1. */
static int find_name_column(Sheet *sheet, const bool *is_text) {
    sheet_read_line(sheet, sheet->line_count - 1);
    for (int cell = 0; cell < sheet->width; cell++) {
        if (is_text[cell] && sheet->is_row_name(sheet->context, row_text(&sheet->row, cell))) {
            return cell;
        }
    }
    return is_text[0] ? 0 : -1;
}

/* Only under a full header, since without one the columns cannot be told apart. */
static void arrange_columns(Sheet *sheet) {
    Arena *arena = &sheet->report->arena;
    bool *is_text = arena_allocate(arena, sheet->width, sizeof(bool));
    if (sheet->line_count < 2 || has_number(sheet, 0) ||
        sheet->row.filled_count < (size_t)sheet->width || !find_text_columns(sheet, is_text)) {
        return;
    }
    int *order = arena_allocate(arena, sheet->width, sizeof(int));
    order[0] = find_name_column(sheet, is_text);
    int kept = order[0] >= 0;
    /* A first column with no heading numbers the rows. */
    for (int cell = !*sheet->first_cells[0].text; cell < sheet->width; cell++) {
        if (!is_text[cell]) {
            order[kept++] = cell;
        }
    }
    if (kept == 0 || (kept == 1 && is_text[order[0]])) {
        return; /* with no numbers at all, the first cell that is read says what is wrong */
    }
    sheet->order = order;
    sheet->width = kept;
    for (int line = 0; line < sheet->line_count; line++) {
        sheet_read_line(sheet, line);
        sheet->first_cells[line] = sheet_label(sheet, 0);
    }
}

bool sheet_open(Sheet *sheet, int most_lines) {
    sheet->delimiter = find_delimiter(sheet->source);
    if (!find_lines(sheet, most_lines)) {
        return false;
    }
    drop_other_lines(sheet);
    arrange_columns(sheet);
    return true;
}

void sheet_release(Sheet *sheet) {
    row_release(&sheet->row);
    free(sheet->lines);
    free(sheet->first_cells);
}

/* With no `numerals`, it takes only plain numbers, and reports nothing. */
static bool read_cell(Sheet *sheet, Numerals *numerals, DecimalMark mark, CellPlace at, int cell,
                      double *value) {
    const char *text = row_text(&sheet->row, cell);
    if (!numerals) {
        return token_read_number(text, value);
    }
    at.place = sheet_label(sheet, cell).place;
    if (!*text || !numeral_is_number(text)) {
        return *text ? report_error(sheet->report, at.place,
                                    "row %zu, column %s: '%.40s' is not a finite number", at.row,
                                    at.column, text)
                     : report_error(sheet->report, at.place,
                                    "row %zu, column %s: the cell is empty or missing", at.row,
                                    at.column);
    }
    double values[MARK_COUNT] = {0};
    bool fits = numerals_read(numerals, sheet->report, text, at, values);
    *value = values[mark];
    return fits;
}

static bool read_cells(Sheet *sheet, const Block *block, double *values, const char **names,
                       Numerals *numerals, DecimalMark mark) {
    for (int row = 0; block->first_line + row < sheet->line_count; row++) {
        sheet_read_line(sheet, block->first_line + row);
        double *own = values + block->rows[row] * block->stride;
        for (int column = 0; block->first_column + column < sheet->width; column++) {
            CellPlace at = {.row = (size_t)row + 1, .column = names[column]};
            if (block->columns[column] >= 0 &&
                !read_cell(sheet, numerals, mark, at, block->first_column + column,
                           &own[block->columns[column]])) {
                return false;
            }
        }
    }
    return true;
}

/* Plain numbers take one pass. Others take two more, since the whole table decides their marks. */
bool sheet_read_block(Sheet *sheet, const Block *block, double *values) {
    Arena *arena = &sheet->report->arena;
    const char **names = (const char **)arena_allocate(arena, sheet->width, sizeof(char *));
    for (int column = 0; column < sheet->width; column++) {
        char *number = text_format("%d", column + 1);
        names[column] = arena_text(arena, number, strlen(number));
        free(number);
    }
    Numerals numerals = {0};
    DecimalMark mark = MARK_POINT;
    return read_cells(sheet, block, values, names, NULL, mark) ||
           (read_cells(sheet, block, values, names, &numerals, mark) &&
            numerals_choose_mark(&numerals, sheet->report, sheet->delimiter == ';', &mark) &&
            (mark == MARK_POINT || read_cells(sheet, block, values, names, &numerals, mark)));
}
