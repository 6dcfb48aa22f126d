#include "sweep/table/header.h"

#include "model/syntax/token.h"
#include "sweep/table/row.h"
#include "sweep/text/limits.h"

#include <string.h>

/* The first wins among equals; so one column is not split at its decimal commas. */
static const char DELIMITERS[] = ";\t,| ";

typedef struct {
    Header header;
    size_t wanted; /* counts of cells */
    size_t names;
    size_t numbers;
    size_t filled;
    bool is_comment;
} Line;

static Line split_line(Row *row, Place start, size_t end, char delimiter, ColumnFilter filter) {
    row_read(row, start, end, delimiter);
    Line line = {.header = {start, delimiter, row->count > 1}};
    for (size_t cell = 0; cell < row->filled_count; cell++) {
        const char *text = row_text(row, cell);
        Token first = token_read(text, 0);
        bool is_wanted = first.kind == TOKEN_NAME && filter.accepts(filter.context, text);
        line.wanted += is_wanted;
        line.names += is_wanted || (first.kind == TOKEN_NAME && !text[first.end]);
        line.numbers += first.kind == TOKEN_NUMBER || first.sign == '-';
        line.filled += *text != '\0';
    }
    return line;
}

/* By the delimiter that finds most names. Spaces count only where there is no other. */
static Line read_line(Row *row, Place start, size_t end, ColumnFilter filter) {
    bool is_comment = start.source->text[start.offset] == '#';
    start.offset += is_comment; /* NumPy writes its header as a comment */
    Line best = split_line(row, start, end, DELIMITERS[0], filter);
    bool is_delimited = best.header.shows_delimiter;
    for (const char *delimiter = DELIMITERS + 1; *delimiter; delimiter++) {
        if (!memchr(start.source->text + start.offset, *delimiter, end - start.offset) ||
            (*delimiter == ' ' && is_delimited)) {
            continue;
        }
        Line line = split_line(row, start, end, *delimiter, filter);
        is_delimited |= line.header.shows_delimiter;
        if (line.wanted > best.wanted || (line.wanted == best.wanted && line.names > best.names)) {
            best = line;
        }
    }
    best.is_comment = is_comment;
    return best;
}

static bool is_better(Line line, Line best, bool is_past_numbers) {
    if (line.is_comment) {
        return line.wanted && line.names == line.filled && (!best.wanted || best.is_comment);
    }
    if (line.wanted) {
        /* A title is seldom a list of bare names; what follows one with no more is a row. */
        bool is_outdone = !best.is_comment && best.header.delimiter != ' ' && best.names > 1 &&
                          best.names == best.filled && line.wanted <= best.wanted;
        /* Nor does a row of units, such as g or K, name more columns than its header. */
        is_outdone |= !best.is_comment && best.header.delimiter != ' ' &&
                      line.wanted < best.wanted && line.header.delimiter == best.header.delimiter;
        return !best.wanted || (!line.numbers && !is_outdone);
    }
    return line.names && !line.numbers && !best.wanted && !is_past_numbers;
}

/* True if the line has numbers enough to be a row below that header. Words may part a title as well
 * as a header, so with spaces most of the line must be numbers. */
static bool is_row_of(Line header, Row *row, Place start, size_t end, ColumnFilter filter) {
    Line line = split_line(row, start, end, header.header.delimiter, filter);
    return line.numbers >= header.wanted &&
           (header.header.delimiter != ' ' || 2 * line.numbers > line.filled);
}

/* R's write.table gives the row names no heading, so one heading may stand over two cells. */
static void guess_from_row_name(Header *header) {
    const char *row = strchr(header->place.source->text + header->place.offset, '\n');
    const char *closing = row && row[1] == '"' ? strchr(row + 2, '"') : NULL;
    if (closing && closing[1] && strchr(DELIMITERS, closing[1])) {
        header->delimiter = closing[1];
        header->shows_delimiter = true;
    }
}

Header header_find(const Source *source, ColumnFilter filter) {
    Row row = {0};
    Line best = {0};
    bool is_past_numbers = false;
    size_t offset = 0;
    while (offset < source->length && offset < LIMIT_TITLE_BYTES) {
        size_t end = offset + strcspn(source->text + offset, "\n");
        Line line = read_line(&row, (Place){source, offset}, end, filter);
        if (best.wanted && !line.is_comment &&
            is_row_of(best, &row, line.header.place, end, filter)) {
            break;
        }
        best = is_better(line, best, is_past_numbers) ? line : best;
        is_past_numbers |= !line.is_comment && line.numbers && best.names;
        offset = end + 1;
    }
    row_release(&row);
    if (best.header.place.source && !best.header.shows_delimiter) {
        guess_from_row_name(&best.header);
    }
    return best.header;
}
