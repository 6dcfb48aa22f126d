#include "sweep/text/report.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text.h"
#include "model/syntax/token.h"
#include "sweep/text/limits.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum {
    SHOWN_EACH_SIDE = 70, /* bytes of a long line */
    CAUSE_SIZE = 2048,
};

bool character_is_control(int character) {
    return character < ' ' || (character >= 0x7f && character < 0xa0) ||
           (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

/* Returns the width on a terminal. */
static int append_visible(Text *text, const char *bytes, size_t length) {
    int width = 0;
    size_t size = 0;
    for (size_t offset = 0; offset < length; offset += size) {
        int32_t character = token_character(bytes + offset, &size);
        if (character_is_control(character)) {
            text_append(text, "%s", token_is_blank(character) && character >= 0 ? " " : "?");
            width++;
        } else {
            text_append_bytes(text, bytes + offset, size);
            width += utf8proc_charwidth(character);
        }
    }
    return width;
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0U) == 0x80;
}

static size_t line_start(Place place) {
    const char *newline = memrchr(place.source->text, '\n', place.offset);
    return newline ? (size_t)(newline - place.source->text) + 1 : 0;
}

size_t place_line(Place place) {
    size_t line = 1;
    for (size_t offset = 0; offset < place.offset; offset++) {
        line += place.source->text[offset] == '\n';
    }
    return line;
}

static Text describe(Place place, const char *format, va_list arguments) {
    Text text = {0};
    if (place.source) {
        size_t column = 1;
        for (size_t offset = line_start(place); offset < place.offset; offset++) {
            column += !continues_character(place.source->text[offset]);
        }
        append_visible(&text, place.source->label, strlen(place.source->label));
        text_append(&text, ":%zu:%zu: ", place_line(place), column);
    }
    char cause[CAUSE_SIZE];
    vsnprintf(cause, sizeof cause, format, arguments);
    append_visible(&text, cause, strlen(cause));
    return text;
}

static void append_excerpt(Text *text, Place place) {
    const char *all = place.source->text;
    size_t first = line_start(place);
    size_t last = place.offset + strcspn(all + place.offset, "\n");
    size_t from = place.offset - first > SHOWN_EACH_SIDE ? place.offset - SHOWN_EACH_SIDE : first;
    size_t to = last - place.offset > SHOWN_EACH_SIDE ? place.offset + SHOWN_EACH_SIDE : last;
    while (from < place.offset && continues_character(all[from])) {
        from++;
    }
    if (first == last) {
        return;
    }
    text_append(text, "\n    %s", from > first ? "..." : "");
    int width = (from > first ? 3 : 0) + append_visible(text, all + from, place.offset - from);
    append_visible(text, all + place.offset, to - place.offset);
    text_append(text, "%s\n    %*s^", to < last ? "..." : "", width, "");
}

bool report_error(Report *report, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text text = describe(place, format, arguments);
    va_end(arguments);
    if (place.source) {
        append_excerpt(&text, place);
    }
    error_set(report->error, STATUS_BAD_INPUT, "%s", text.bytes);
    free(text.bytes);
    return false;
}

void report_warning(Report *report, Place place, const char *format, ...) {
    if (report->warning_count < LIMIT_WARNINGS) {
        va_list arguments;
        va_start(arguments, format);
        report->warnings = memory_grow(report->warnings, report->warning_count, sizeof(char *));
        report->warnings[report->warning_count++] = describe(place, format, arguments).bytes;
        va_end(arguments);
    }
}

const char *report_suggestion(Report *report, const char *name) {
    return name ? arena_adopt(&report->arena, text_format("; did you mean '%s'?", name)) : "";
}

const char *report_choices(Report *report, const char *const *names, const char *typed) {
    const char *nearest = names_nearest(names, typed);
    if (nearest) {
        return report_suggestion(report, nearest);
    }
    const char *all = arena_adopt(&report->arena, names_join(names));
    return arena_adopt(&report->arena, text_format("; the choices are %s", all));
}
