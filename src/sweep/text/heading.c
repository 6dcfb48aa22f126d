#include "sweep/text/heading.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/syntax/token.h"

#include <string.h>

/* From the first token after `start` up to `end`. */
static const Value *part_of(Report *report, const Value *whole, size_t start, size_t end) {
    start = token_read(whole->text, start).start;
    Value *part = arena_allocate(&report->arena, 1, sizeof *part);
    *part = (Value){.place = value_place_within(whole, start), .end = whole->end};
    part->text = arena_text(&report->arena, whole->text + start, end > start ? end - start : 0);
    return part;
}

Heading heading_read(Report *report, const Value *key, const char *text) {
    Value whole = *key;
    whole.text = text;
    Token name = token_read(text, 0);
    Token token = token_read(text, name.end);
    if (name.kind != TOKEN_NAME || (token.sign != '(' && token.sign != '[') ||
        strlen(text) > HEADING_LIMIT) {
        return (Heading){.name = text};
    }
    Heading heading = {arena_text(&report->arena, text + name.start, name.end - name.start),
                       .is_square = token.sign == '['};
    size_t start = token.end;
    for (int depth = 1; depth && token.kind != TOKEN_END;) {
        size_t end = token.end;
        token = token_read(text, end);
        depth +=
            (token.sign == '(' || token.sign == '[') - (token.sign == ')' || token.sign == ']');
        if (!depth || (depth == 1 && token.sign == ',')) {
            heading.parts = memory_grow(heading.parts, heading.count, sizeof(Value *));
            heading.parts[heading.count++] = part_of(report, &whole, start, end);
            start = token.end;
        }
    }
    arena_adopt(&report->arena, heading.parts);
    bool is_whole = token.sign == (heading.is_square ? ']' : ')') &&
                    token_read(text, token.end).kind == TOKEN_END;
    return is_whole ? heading : (Heading){.name = text};
}

const char *heading_text(Report *report, const Heading *heading) {
    Text text = {0};
    text_append(&text, "%s", heading->name);
    const char *marks[] = {"(", ", ", ")"};
    const char *square_marks[] = {"[", ",", "]"};
    const char **mark = heading->is_square ? square_marks : marks;
    for (int part = 0; part < heading->count; part++) {
        text_append(&text, "%s%s%s", mark[part > 0], heading->parts[part]->text,
                    part + 1 == heading->count ? mark[2] : "");
    }
    return arena_adopt(&report->arena, text.bytes);
}
