#include "sweep/table/row.h"

#include "base/memory.h"
#include "base/names.h"
#include "model/syntax/token.h"
#include "sweep/text/limits.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t offset;
    size_t limit;
    char delimiter;
    Text cell; /* the one in hand, without its quotes */
} Scanner;

/* What lies past the limit reads as the end of the line. */
static char character_at(const Scanner *scanner, size_t offset) {
    if (offset >= scanner->limit) {
        return '\n';
    }
    return scanner->text[offset];
}

static bool ends_cell(const Scanner *scanner, size_t offset) {
    char character = character_at(scanner, offset);
    return character == '\n' || character == scanner->delimiter;
}

static size_t skip_spaces(const Scanner *scanner, size_t offset) {
    while (!ends_cell(scanner, offset) &&
           (scanner->text[offset] == ' ' || scanner->text[offset] == '\t')) {
        offset++;
    }
    return offset;
}

static void scan_plain(Scanner *scanner) {
    size_t start = scanner->offset;
    while (!ends_cell(scanner, scanner->offset)) {
        scanner->offset++;
    }
    text_append_bytes(&scanner->cell, scanner->text + start, scanner->offset - start);
}

/* Two quotes stand for one (RFC 4180). So does a lone one that does not end the cell, as in
 * "a 5" net". False if the cell is never closed. */
static bool scan_quoted(Scanner *scanner) {
    for (scanner->offset++; scanner->offset < scanner->limit; scanner->offset++) {
        const char *next = scanner->text + scanner->offset;
        if (*next == '"' && character_at(scanner, scanner->offset + 1) == '"') {
            scanner->offset++;
        } else if (*next == '"' && ends_cell(scanner, skip_spaces(scanner, scanner->offset + 1))) {
            scanner->offset = skip_spaces(scanner, scanner->offset + 1);
            return true;
        }
        text_append_bytes(&scanner->cell, next, 1);
    }
    return false;
}

static void append_trimmed(Text *texts, const char *bytes, size_t length) {
    size_t first = length;
    size_t last = length;
    size_t size = 0;
    for (size_t offset = 0; offset < length; offset += size) {
        if (!token_is_blank(token_character(bytes + offset, &size))) {
            first = offset < first ? offset : first;
            last = offset + size;
        }
    }
    text_append_bytes(texts, length ? bytes + first : "", last - first);
    text_append_bytes(texts, "", 1);
}

static void read_cell(Row *row, Scanner *scanner, const Source *source) {
    scanner->offset = skip_spaces(scanner, scanner->offset);
    scanner->cell.length = 0;
    Cell cell = {row->texts.length,
                 {source, scanner->offset},
                 character_at(scanner, scanner->offset) == '"'};
    if (cell.is_quoted) {
        row->has_open_quote = !scan_quoted(scanner);
    } else {
        scan_plain(scanner);
    }
    if (scanner->delimiter == ' ' && !scanner->cell.length && !cell.is_quoted) {
        return;
    }
    row->cells = memory_grow(row->cells, row->count, sizeof(Cell));
    row->cells[row->count++] = cell;
    append_trimmed(&row->texts, scanner->cell.bytes, scanner->cell.length);
    if (*row_text(row, row->count - 1)) {
        row->filled_count = row->count;
    }
}

void row_read(Row *row, Place start, size_t limit, char delimiter) {
    Scanner scanner = {start.source->text, start.offset, limit, delimiter, {0}};
    row->count = row->filled_count = row->texts.length = 0;
    row->has_open_quote = false;
    bool has_more = character_at(&scanner, skip_spaces(&scanner, start.offset)) != '\n';
    if (!has_more) {
        scanner.offset = skip_spaces(&scanner, start.offset) + 1;
    }
    while (has_more && row->count <= LIMIT_TABLE_COLUMNS) {
        read_cell(row, &scanner, start.source);
        has_more = character_at(&scanner, scanner.offset++) != '\n';
    }
    row->end = scanner.offset < limit ? scanner.offset : limit;
    free(scanner.cell.bytes);
}

const char *row_text(const Row *row, size_t cell) {
    return cell < row->count ? row->texts.bytes + row->cells[cell].text : "";
}

bool row_name_is_total(const char *text) {
    static const char *const labels[] = {"total", "total:", "totals", "grand total", "sum", NULL};
    return names_find_any_case(labels, text) >= 0;
}

void row_release(Row *row) {
    free(row->cells);
    free(row->texts.bytes);
}
