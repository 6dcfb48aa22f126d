#include "import/xpp/lines.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    BYTE_WORK = 4, /* each byte is kept with its offset */
    LONGEST_SUBSCRIPT = 7,
};

typedef struct {
    Draft *draft;
    const char *text;
    size_t offset; /* of the next line */
    Text heading;
    Line *lines;
    int count;
    bool is_done;
} Reader;

/* A span as it is written, in memory of its own. */
typedef struct {
    Text text;
    size_t *offsets;
} Builder;

Span span_after(Span span, size_t length) {
    return (Span){span.text + length, span.offsets + length};
}

static void build(Builder *builder, char letter, size_t offset) {
    builder->offsets = memory_grow(builder->offsets, builder->text.length, sizeof(size_t));
    builder->offsets[builder->text.length] = offset;
    text_append_bytes(&builder->text, &letter, 1);
}

static Span finish(Draft *draft, Builder *builder, size_t end) {
    build(builder, '\0', end);
    draft->offset = builder->offsets[0];
    draft_work(draft, BYTE_WORK * builder->text.length);
    return (Span){arena_adopt(&draft->arena, builder->text.bytes),
                  arena_adopt(&draft->arena, builder->offsets)};
}

Span span_squeeze(Draft *draft, Span span, size_t length) {
    Builder builder = {0};
    for (size_t place = 0; place < length; place++) {
        if (span.text[place] != ' ') {
            build(&builder, span.text[place], span.offsets[place]);
        }
    }
    return finish(draft, &builder, span.offsets[length]);
}

size_t xpp_name_length(const char *text) {
    size_t length = 0;
    if (isalpha((unsigned char)*text) || *text == '_') {
        while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '.') {
            length++;
        }
    }
    return length;
}

static size_t digit_count(const char *text) {
    return strspn(text, "0123456789");
}

static size_t sign_count(const char *text) {
    return *text == '+' || *text == '-';
}

size_t xpp_number_length(const char *text) {
    size_t sign = sign_count(text);
    size_t whole = digit_count(text + sign);
    size_t point = text[sign + whole] == '.';
    size_t fraction = point ? digit_count(text + sign + whole + 1) : 0;
    size_t length = whole + fraction ? sign + whole + point + fraction : 0;
    if (length && tolower((unsigned char)text[length]) == 'e') {
        size_t first = length + 1 + sign_count(text + length + 1);
        length = digit_count(text + first) ? first + digit_count(text + first) : length;
    }
    return length;
}

/* XPP drops what follows a backslash and joins the next line on, even in a comment. */
static Span join_line(Reader *reader) {
    Builder builder = {0};
    const char *text = reader->text;
    size_t end = 0;
    for (bool goes_on = true; goes_on;) {
        end = reader->offset + strcspn(text + reader->offset, "\\\n");
        for (size_t place = reader->offset; place < end; place++) {
            bool is_blank = isspace((unsigned char)text[place]);
            if (builder.text.length || !is_blank) {
                build(&builder, (char)(is_blank ? ' ' : text[place]), place);
            }
        }
        goes_on = text[end] == '\\';
        size_t last = end + strcspn(text + end, "\n");
        reader->offset = last + (text[last] == '\n');
        const char *next = text + reader->offset + strspn(text + reader->offset, " \t");
        if (goes_on && builder.text.length && strchr("#%\"", *builder.text.bytes) &&
            !strchr("#%\"\n", *next)) {
            draft_warn(reader->draft, end,
                       "as in XPP, this '\\' makes the next line a comment too");
        }
    }
    return finish(reader->draft, &builder, end);
}

/* The [first..last] of a line, or NULL. `length` is that of the brackets. */
static const char *find_range(Draft *draft, Span span, long range[2], size_t *length) {
    const char *dots = strstr(span.text, "..");
    const char *open = dots ? memrchr(span.text, '[', (size_t)(dots - span.text)) : NULL;
    if (!open) {
        return NULL;
    }
    char *middle = NULL;
    char *close = NULL;
    range[0] = strtol(open + 1, &middle, 10);
    range[1] = strtol(dots + 2, &close, 10);
    close += strspn(close, " ");
    bool is_plain = middle + strspn(middle, " ") == dots && *close == ']' &&
                    dots - open <= LONGEST_SUBSCRIPT && close - dots <= LONGEST_SUBSCRIPT + 1;
    if (!is_plain || strstr(close, "..")) {
        draft_refuse(draft, span.offsets[open - span.text],
                     "a line may have one range of whole numbers, such as [1..10]");
        return NULL;
    }
    *length = (size_t)(close + 1 - open);
    return open;
}

/* Reads [3], [j], [j+3], [j-3] or [j*3], which are all that XPP knows. Returns its length, or 0. */
static size_t read_subscript(const char *text, const long *index, long *value) {
    const char *rest = text + 1;
    char operation = '=';
    if (*rest == 'j') {
        rest += 1 + strspn(rest + 1, " ");
        operation = *rest;
        rest += operation && strchr("+-*", operation);
    }
    char *end = NULL;
    long number = strtol(rest, &end, 10);
    bool has_number = end > rest && end - rest <= LONGEST_SUBSCRIPT;
    end += strspn(end, " ");
    if (*end != ']' || has_number == (operation == ']') || (text[1] == 'j' && !index) ||
        (text[1] == 'j' && !strchr("]+-*", operation))) {
        return 0;
    }
    long from = index && text[1] == 'j' ? *index : 0;
    *value = operation == '*' ? from * number : from + (operation == '-' ? -number : number);
    return (size_t)(end + 1 - text);
}

/* `index` is j, or NULL outside an array. */
static Span write_out(Draft *draft, Span span, const long *index) {
    Builder builder = {0};
    long range[2];
    size_t range_length = 0;
    const char *range_start = find_range(draft, span, range, &range_length);
    size_t place = 0;
    while (span.text[place]) {
        const char *here = span.text + place;
        long value = index ? *index : 0;
        size_t length = here == range_start ? range_length : 0;
        if (*here == '[' && !length) {
            length = read_subscript(here, index, &value);
        }
        const char *digits = length ? draft_format(draft, "%ld", value) : (char[]){*here, '\0'};
        for (; *digits; digits++) {
            build(&builder, *digits, span.offsets[place]);
        }
        place += length ? length : 1;
    }
    return finish(draft, &builder, span.offsets[place]);
}

static bool is_done(const char *text) {
    size_t length = strcspn(text, " =/'(");
    const char *rest = text + length + strspn(text + length, " ");
    return tolower((unsigned char)*text) == 'd' && length == xpp_name_length(text) &&
           (!*rest || !strchr("=/'(", *rest));
}

/* XPP has no comments after a statement, but people write them. In an integral, # is an operator.
 */
static Line split_comment(Draft *draft, Span span) {
    size_t length = strcasestr(span.text, "int{") ? strlen(span.text) : strcspn(span.text, "#");
    const char *comment = span.text + length + strspn(span.text + length, "# ");
    return (Line){.span = {arena_text(&draft->arena, span.text, length), span.offsets},
                  .comment = *comment ? comment : NULL};
}

static void add_lines(Reader *reader, const Line *block, int count, const long *range) {
    Draft *draft = reader->draft;
    long step = range && range[1] < range[0] ? -1 : 1;
    long last = range ? range[1] : 0;
    for (long index = range ? range[0] : 0; index != last + step; index += step) {
        for (int place = 0; place < count && !draft_is_refused(draft); place++) {
            Line line = block[place];
            line.span = write_out(draft, line.span, range ? &index : NULL);
            line.is_of_array = range;
            line.comment = range && index != range[0] ? NULL : line.comment;
            line.heading = arena_adopt(&draft->arena, reader->heading.bytes);
            reader->heading = (Text){0};
            reader->lines = draft_grow(draft, reader->lines, reader->count, sizeof line);
            reader->lines[reader->count++] = line;
        }
        if (!draft_work(draft, 1)) {
            return;
        }
    }
}

/* The lines from %[first..last] to the next % are repeated together. */
static void read_block(Reader *reader, const long *range, size_t offset) {
    Line *block = NULL;
    int count = 0;
    while (reader->text[reader->offset] && !draft_is_refused(reader->draft)) {
        Span span = join_line(reader);
        if (*span.text == '%') {
            add_lines(reader, block, count, range);
            return;
        }
        if (*span.text && !strchr("#\"", *span.text)) {
            block = draft_grow(reader->draft, block, count, sizeof *block);
            block[count++] = split_comment(reader->draft, span);
        }
    }
    draft_refuse(reader->draft, offset, "this block needs a line with %% to end it");
}

static void keep_comment(Reader *reader, Span span) {
    const char *words = span.text + strspn(span.text, "#%\" ");
    if (strncmp(span.text, "#include", strlen("#include")) == 0) {
        draft_refuse(reader->draft, *span.offsets,
                     "#include is not read; put that file's lines in its place");
    } else if (*words && !(*span.text == '"' && *words == '{')) {
        text_append(&reader->heading, "%s\n", words);
    }
}

static void take_notes(Reader *reader) {
    if (!reader->count && !reader->draft->notes) {
        reader->draft->notes = arena_adopt(&reader->draft->arena, reader->heading.bytes);
        reader->heading = (Text){0};
    }
}

static void read_line(Reader *reader) {
    Draft *draft = reader->draft;
    Span span = join_line(reader);
    long range[2];
    size_t length = 0;
    if (*span.text == '%' && span.text[1 + strspn(span.text + 1, " ")] == '[' &&
        find_range(draft, span, range, &length)) {
        read_block(reader, range, *span.offsets);
    } else if (*span.text && strchr("#%\"", *span.text)) {
        keep_comment(reader, span);
    } else if (*span.text == '@' && *span.offsets && reader->text[*span.offsets - 1] != '\n') {
        draft_warn(draft, *span.offsets, "as in XPP, options that are indented are passed over");
    } else {
        take_notes(reader);
        Line line = split_comment(draft, span);
        reader->is_done = is_done(line.span.text);
        if (*span.text && !reader->is_done) {
            add_lines(reader, &line, 1,
                      find_range(draft, line.span, range, &length) ? range : NULL);
        }
    }
}

Line *lines_read(Draft *draft, const char *text, int *count) {
    Reader reader = {.draft = draft, .text = text};
    while (text[reader.offset] && !reader.is_done && !draft_is_refused(draft)) {
        read_line(&reader);
    }
    free(reader.heading.bytes);
    *count = reader.count;
    return reader.lines;
}
