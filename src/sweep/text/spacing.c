#include "sweep/text/spacing.h"

#include "model/syntax/token.h"

#include <string.h>
#include <utf8proc.h>

enum {
    WIDEST_TAB = 8
};

/* A tab is one level: as wide as the smallest indentation that the file makes with spaces. */
Spacing spacing_start(Place start) {
    size_t width = WIDEST_TAB;
    for (const char *line = start.source->text; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        size_t spaces = strspn(line, " ");
        if (spaces && spaces < width && !strchr("\t\n#", line[spaces])) {
            width = spaces;
        }
    }
    return (Spacing){.place = start, .tab_width = width, .is_indenting = true};
}

/* Steps over one character. Returns how many spaces stand for it, or -1 if it stands for itself. */
static int step(Spacing *spacing, int32_t character, size_t size) {
    int spaces = -1;
    if (character == '\t' && spacing->is_indenting) {
        spaces = (int)(spacing->tab_width - spacing->column % spacing->tab_width);
    } else if (character != '\n' && token_is_blank(character)) {
        spaces = utf8proc_category(character) != UTF8PROC_CATEGORY_CF;
    }
    spacing->place.offset += size;
    spacing->is_indenting = character == '\n' || (spacing->is_indenting && spaces >= 0);
    spacing->line += character == '\n';
    spacing->column = character == '\n' ? 0 : spacing->column + (spaces < 0 ? 1 : (size_t)spaces);
    return spaces;
}

size_t spacing_copy(Spacing *spacing, char *buffer, size_t size) {
    size_t used = 0;
    while (used + WIDEST_TAB <= size) {
        const char *here = spacing->place.source->text + spacing->place.offset;
        size_t length = 0;
        int32_t character = token_character(here, &length);
        if ((character_is_control(character) && !token_is_blank(character)) ||
            character == 0xfffe || character == 0xffff) {
            break;
        }
        int spaces = step(spacing, character, length);
        if (spaces < 0) {
            memcpy(buffer + used, here, length);
        } else {
            length = (size_t)spaces;
            memset(buffer + used, ' ', length);
        }
        used += length;
    }
    return used;
}

Place spacing_find(Spacing *spacing, size_t line, size_t column) {
    const Source *source = spacing->place.source;
    while (spacing->place.offset < source->length &&
           (spacing->line < line || (spacing->line == line && spacing->column < column))) {
        size_t size = 0;
        int32_t character = token_character(source->text + spacing->place.offset, &size);
        step(spacing, character, size);
    }
    return spacing->place;
}
