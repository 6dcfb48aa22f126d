#include "sweep/table/table.h"

#include "base/memory.h"
#include "base/names.h"
#include "model/token.h"
#include "sweep/table/header.h"
#include "sweep/table/row.h"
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
    size_t row_names;    /* 1 if each row starts with a cell that has no heading */
    Place point;         /* the first number with a decimal point */
    Place comma;         /* the first with a comma */
    bool has_sure_comma; /* one that cannot be a separator of thousands */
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

static bool read_header(Reader *reader, ColumnFilter filter) {
    Table *table = reader->table;
    Arena *arena = &reader->report->arena;
    if (!read_row(reader, reader->header.place.offset)) {
        return false;
    }
    table->place = reader->header.place;
    table->columns = arena_allocate(arena, reader->row.filled_count, sizeof(Column));
    for (size_t cell = 0; cell < reader->row.filled_count; cell++) {
        const char *name = row_text(&reader->row, cell);
        bool is_wanted = filter.accepts(filter.context, name);
        table->columns[table->column_count++] =
            (Column){arena_text(arena, name, strlen(name)), reader->row.cells[cell].place,
                     is_wanted ? memory_allocate(1, sizeof(double)) : NULL};
        reader->wanted_count += is_wanted;
    }
    return true;
}

/* True for 1,234 but not for 0,234 or 1,23. */
static bool may_group_thousands(const char *text, const char *comma) {
    const char *digits = text + strcspn(text, "0123456789");
    return digits < comma && *digits != '0' && comma - digits <= 3 && strlen(comma + 1) == 3 &&
           strspn(comma + 1, "0123456789") == 3;
}

static bool read_number(Reader *reader, const char *text, Place place, double *number) {
    const char *comma = strchr(text, ',');
    Place *first = comma ? &reader->comma : strchr(text, '.') ? &reader->point : NULL;
    if (first && !first->source) {
        *first = place;
    }
    if (!comma) {
        return token_read_number(text, number);
    }
    reader->has_sure_comma |= !may_group_thousands(text, comma) ||
                              (reader->header.delimiter == ';' && reader->header.shows_delimiter);
    char *pointed = text_format("%s", text);
    pointed[comma - text] = '.';
    bool is_number = token_read_number(pointed, number);
    free(pointed);
    return is_number;
}

static bool read_cell(Reader *reader, Column *column, size_t cell) {
    const char *text = row_text(&reader->row, cell);
    Place place = reader->row.cells[cell].place;
    size_t row = reader->table->row_count;
    column->values = memory_grow(column->values, row, sizeof(double));
    if (!*text) {
        return report_error(reader->report, place, "row %zu, column '%s': the cell is empty",
                            row + 1, column->name);
    }
    if (!read_number(reader, text, place, &column->values[row])) {
        return report_error(reader->report, place,
                            "row %zu, column '%s': '%.40s' is not a finite number", row + 1,
                            column->name, text);
    }
    return !reader->point.source || !reader->comma.source ||
           report_error(reader->report, place,
                        "row %zu, column '%s': the table has numbers with a point (line %zu) and "
                        "with a comma (line %zu); use one decimal mark and no thousands separator",
                        row + 1, column->name, place_line(reader->point),
                        place_line(reader->comma));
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
                                ? "; with commas between cells, numbers take a decimal point"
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

/* A spreadsheet's row of sums would otherwise pass for a draw. */
static bool is_total(const Row *row) {
    static const char *const labels[] = {"total", "total:", "totals", "grand total", "sum", NULL};
    return names_find_any_case(labels, row_text(row, 0)) >= 0;
}

static bool take_row(Reader *reader) {
    Table *table = reader->table;
    if (is_total(&reader->row)) {
        report_warning(reader->report, reader->row.cells[0].place,
                       "this row of totals is left out");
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
        Column *column = &table->columns[place];
        if (column->values && !read_cell(reader, column, place + reader->row_names)) {
            return false;
        }
    }
    table->row_count++;
    return true;
}

static bool read_rows(Reader *reader) {
    const Source *source = reader->header.place.source;
    for (size_t offset = reader->row.end; offset < source->length;) {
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
    if (reader->comma.source && !reader->has_sure_comma) {
        return report_error(reader->report, reader->comma,
                            "this comma may mark decimals or thousands; write the numbers with a "
                            "decimal point and no thousands separator");
    }
    return reader->table->row_count ||
           report_error(reader->report, reader->header.place, "the table has a header but no rows");
}

bool table_read(Report *report, const Source *source, ColumnFilter filter, Table *table) {
    *table = (Table){0};
    Reader reader = {.report = report, .table = table, .header = header_find(source, filter)};
    if (!reader.header.place.source) {
        return report_error(report, (Place){source, 0},
                            "the table has no header; its first row must name the columns as the "
                            "axes are named, such as b or initial_x");
    }
    bool is_read = read_header(&reader, filter) && (!reader.wanted_count || read_rows(&reader));
    for (size_t column = 0; column < table->column_count; column++) {
        arena_adopt(&report->arena, table->columns[column].values);
    }
    row_release(&reader.row);
    return is_read;
}
