#include "sweep/table/table.h"

#include "base/memory.h"
#include "model/syntax/token.h"
#include "sweep/table/numeral.h"
#include "sweep/table/row.h"
#include "sweep/table/units.h"
#include "sweep/text/limits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Report *report;
    Table *table;
    Header header;
    Row row;
    size_t wanted_count;
    size_t row_names; /* 1 if each row starts with a cell that has no heading */
    Numerals numerals;
    double *values; /* row by row, each wanted cell under each decimal mark */
    size_t cell_count;
} Reader;

static bool read_row(Reader *reader, size_t offset) {
    Place start = {reader->header.place.source, offset};
    row_read(&reader->row, start, start.source->length, reader->header.delimiter);
    if (reader->row.count > LIMIT_TABLE_COLUMNS) {
        return report_error(reader->report, start, "more than the limit of %d columns",
                            LIMIT_TABLE_COLUMNS);
    }
    return !reader->row.has_open_quote ||
           report_error(reader->report, start, "a quote in this row is never closed");
}

bool table_read_header(Report *report, const Source *source, ColumnFilter filter, Table *table) {
    *table = (Table){.header = header_find(source, filter)};
    if (!table->header.place.source) {
        return report_error(report, (Place){source, 0},
                            "the table has no header; its first row must name the columns as the "
                            "axes are named, such as b or initial_x");
    }
    Reader reader = {.report = report, .header = table->header};
    bool is_read = read_row(&reader, table->header.place.offset);
    table->body = reader.row.end;
    table->columns = arena_allocate(&report->arena, reader.row.filled_count, sizeof(Column));
    for (size_t cell = 0; is_read && cell < reader.row.filled_count; cell++) {
        const char *name = row_text(&reader.row, cell);
        table->columns[table->column_count++] =
            (Column){.name = arena_text(&report->arena, name, strlen(name)),
                     .place = reader.row.cells[cell].place};
    }
    row_release(&reader.row);
    return is_read;
}

static bool read_cell(Reader *reader, const Column *column, size_t cell) {
    const char *text = row_text(&reader->row, cell);
    Place place = reader->row.cells[cell].place;
    size_t row = reader->table->row_count;
    reader->values = memory_grow(reader->values, reader->cell_count, MARK_COUNT * sizeof(double));
    double *values = reader->values + MARK_COUNT * reader->cell_count++;
    if (!*text) {
        return report_error(reader->report, place, "row %zu, column '%s': the cell is empty",
                            row + 1, column->name);
    }
    return numerals_read(&reader->numerals, reader->report, text,
                         (CellPlace){place, row + 1, column->name}, values);
}

/* With commas, an extra cell may as well come from a decimal comma, so it must look like a name. */
static bool starts_with_row_name(const Reader *reader) {
    const Row *row = &reader->row;
    double number = 0;
    return row->filled_count == reader->table->column_count + 1 &&
           (row->cells[0].is_quoted || !token_read_number(row_text(row, 0), &number) ||
            (reader->header.delimiter != ',' && strcmp(row_text(row, 0), "1") == 0));
}

static bool check_width(const Reader *reader) {
    const Row *row = &reader->row;
    const Table *table = reader->table;
    size_t width = table->column_count + reader->row_names;
    if (row->filled_count > width) {
        return report_error(reader->report, row->cells[width].place,
                            "row %zu has %zu cells, but the header names %zu columns%s",
                            table->row_count + 1, row->filled_count, table->column_count,
                            reader->header.delimiter == ','
                                ? "; with commas between cells, numbers take a decimal point, and "
                                  "thousands separators need quotes"
                                : "");
    }
    if (row->count < width) {
        Place end = row->cells[row->count - 1].place;
        end.offset += strcspn(end.source->text + end.offset, "\n");
        return report_error(reader->report, end,
                            "row %zu, column '%.80s': the cell is missing, as the row ends early",
                            table->row_count + 1,
                            table->columns[row->count - reader->row_names].name);
    }
    return true;
}

/* A plain 1 is the unit of a pure number, but only beside a unit that no slip could have made. */
static bool is_units(const Reader *reader) {
    const Table *table = reader->table;
    bool has_unit = false;
    bool has_sure_unit = false;
    bool has_one = false;
    for (size_t place = 0; place < table->column_count; place++) {
        const char *text = table->columns[place].is_wanted ? row_text(&reader->row, place) : "";
        bool is_one = strcmp(text, "1") == 0;
        if (!is_one && !units_may_be(text)) {
            return false;
        }
        has_one |= is_one;
        has_unit |= *text && !is_one;
        has_sure_unit |= strpbrk(text, "/^([%") != NULL;
    }
    return has_one ? has_sure_unit : has_unit;
}

static bool take_row(Reader *reader) {
    Table *table = reader->table;
    if (row_name_is_total(row_text(&reader->row, 0))) {
        report_warning(reader->report, reader->row.cells[0].place,
                       "this row of totals is left out");
        return true;
    }
    if (!table->row_count && is_units(reader)) {
        report_warning(reader->report, reader->row.cells[0].place,
                       "this row is taken for units and left out; no value is converted");
        return true;
    }
    if (!table->row_count) {
        reader->row_names = starts_with_row_name(reader);
    }
    if (!check_width(reader)) {
        return false;
    }
    if ((table->row_count + 1) * reader->wanted_count > LIMIT_LISTED_VALUES) {
        return report_error(reader->report, reader->row.cells[0].place,
                            "the table passes the limit of %d values", LIMIT_LISTED_VALUES);
    }
    for (size_t place = 0; place < table->column_count; place++) {
        const Column *column = &table->columns[place];
        if (column->is_wanted && !read_cell(reader, column, place + reader->row_names)) {
            return false;
        }
    }
    table->row_count++;
    return true;
}

static bool read_rows(Reader *reader) {
    const Source *source = reader->header.place.source;
    for (size_t offset = reader->table->body; offset < source->length;) {
        const char *line = source->text + offset;
        /* A spreadsheet's #N/A or #DIV/0! is a bad cell, not a comment. */
        if (line[0] == '\n' || (line[0] == '#' && !isupper((unsigned char)line[1]))) {
            offset += strcspn(line, "\n") + 1;
            continue;
        }
        if (!read_row(reader, offset) || (reader->row.filled_count && !take_row(reader))) {
            return false;
        }
        offset = reader->row.end;
    }
    return reader->table->row_count ||
           report_error(reader->report, reader->header.place, "the table has a header but no rows");
}

static bool fill_columns(const Reader *reader) {
    Table *table = reader->table;
    bool has_semicolons = reader->header.delimiter == ';' && reader->header.shows_delimiter;
    DecimalMark mark = MARK_POINT;
    if (!numerals_choose_mark(&reader->numerals, reader->report, has_semicolons, &mark)) {
        return false;
    }
    size_t wanted = 0;
    for (Column *column = table->columns; column < table->columns + table->column_count; column++) {
        if (!column->is_wanted) {
            continue;
        }
        column->values = arena_allocate(&reader->report->arena, table->row_count, sizeof(double));
        for (size_t row = 0; row < table->row_count; row++) {
            size_t cell = MARK_COUNT * (row * reader->wanted_count + wanted) + mark;
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a wanted column has values. */
            column->values[row] = reader->values[cell];
        }
        wanted++;
    }
    return true;
}

bool table_read_rows(Report *report, Table *table) {
    Reader reader = {.report = report, .table = table, .header = table->header};
    for (size_t column = 0; column < table->column_count; column++) {
        reader.wanted_count += table->columns[column].is_wanted;
    }
    bool is_read = !reader.wanted_count || (read_rows(&reader) && fill_columns(&reader));
    free(reader.values);
    row_release(&reader.row);
    return is_read;
}
