#include "sweep/table/row.h"

#include "base/memory.h"
#include "model/token.h"
#include "sweep/text/limits.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Row *row;
    Place cell_start;
    char delimiter;
    bool has_ended;
} Reader;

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

static void take_cell(void *bytes, size_t length, void *data) {
    Reader *reader = data;
    Row *row = reader->row;
    Place place = reader->cell_start;
    reader->cell_start.offset = row->end;
    while (reader->delimiter != ' ' && place.source->text[place.offset] == ' ') {
        place.offset++;
    }
    bool is_quoted = place.source->text[place.offset] == '"';
    if (row->count > LIMIT_TABLE_COLUMNS || (reader->delimiter == ' ' && !length && !is_quoted)) {
        return;
    }
    row->cells = memory_grow(row->cells, row->count, sizeof(Cell));
    row->cells[row->count++] = (Cell){row->texts.length, place, is_quoted};
    append_trimmed(&row->texts, bytes, length);
    if (*row_text(row, row->count - 1)) {
        row->filled_count = row->count;
    }
}

static void take_end(int terminator, void *data) {
    (void)terminator;
    ((Reader *)data)->has_ended = true;
}

void row_read(Row *row, Place start, size_t limit, char delimiter) {
    enum {
        CELL_ROOM = 1024
    };
    const char *text = start.source->text;
    const char stops[] = {delimiter, '\n', '\0'};
    Reader reader = {row, start, delimiter, false};
    row->count = row->filled_count = row->texts.length = 0;
    row->end = start.offset;
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | CSV_APPEND_NULL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    /* Feeding up to one delimiter at a time tells where each cell ends. */
    while (!reader.has_ended && row->end < limit && row->count <= LIMIT_TABLE_COLUMNS) {
        const char *piece = text + row->end;
        size_t length = strcspn(piece, stops) + 1;
        length = length < limit - row->end ? length : limit - row->end;
        row->end += length;
        csv_set_blk_size(&parser, CELL_ROOM + length + csv_get_buffer_size(&parser));
        csv_parse(&parser, piece, length, take_cell, take_end, &reader);
    }
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI | CSV_APPEND_NULL);
    row->has_open_quote = csv_fini(&parser, take_cell, take_end, &reader) != 0;
    csv_free(&parser);
}

const char *row_text(const Row *row, size_t cell) {
    return cell < row->count ? row->texts.bytes + row->cells[cell].text : "";
}

void row_release(Row *row) {
    free(row->cells);
    free(row->texts.bytes);
}
