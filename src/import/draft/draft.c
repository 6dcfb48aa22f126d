#include "import/draft/draft.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_WARNINGS = 20
};

Entry *draft_add(Draft *draft, EntryKind kind, const char *name, size_t offset) {
    Entry *entry = arena_allocate(&draft->arena, 1, sizeof *entry);
    *entry = (Entry){
        .kind = kind, .name = arena_text(&draft->arena, name, strlen(name)), .offset = offset};
    *(draft->last_entry ? &draft->last_entry->next : &draft->entries) = entry;
    draft->last_entry = entry;
    return entry;
}

Entry *draft_add_made_up(Draft *draft, EntryKind kind, const char *name, size_t offset) {
    Entry *entry = draft_add(draft, kind, name, offset);
    entry->is_made_up = true;
    return entry;
}

Event *draft_add_event(Draft *draft, Event event) {
    Event *added = arena_allocate(&draft->arena, 1, sizeof *added);
    *added = event;
    added->next = NULL;
    *(draft->last_event ? &draft->last_event->next : &draft->events) = added;
    draft->last_event = added;
    return added;
}

static char *format_list(Draft *draft, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = arena_allocate(&draft->arena, size, 1);
    vsnprintf(text, size, format, again);
    va_end(again);
    return text;
}

char *draft_format(Draft *draft, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(draft, format, arguments);
    va_end(arguments);
    return text;
}

bool draft_is_refused(const Draft *draft) {
    return draft->fault.text;
}

bool draft_refuse(Draft *draft, size_t offset, const char *format, ...) {
    if (!draft_is_refused(draft)) {
        va_list arguments;
        va_start(arguments, format);
        draft->fault = (Remark){offset, format_list(draft, format, arguments)};
        va_end(arguments);
    }
    return false;
}

void draft_warn(Draft *draft, size_t offset, const char *format, ...) {
    bool is_dropped = draft->warning_count == MOST_WARNINGS;
    for (int place = 0; place < draft->warning_count; place++) {
        is_dropped |= draft->warnings[place].offset == offset;
    }
    if (!is_dropped) {
        va_list arguments;
        va_start(arguments, format);
        draft->warnings = draft_grow(draft, draft->warnings, draft->warning_count, sizeof(Remark));
        draft->warnings[draft->warning_count++] =
            (Remark){offset, format_list(draft, format, arguments)};
        va_end(arguments);
    }
}

bool draft_work(Draft *draft, size_t steps) {
    draft->work += steps;
    if (draft->work > DRAFT_WORK_LIMIT) {
        draft_refuse(draft, draft->offset, "written out, the model is too large for a sweep file");
    }
    return !draft_is_refused(draft);
}

void *draft_grow(Draft *draft, void *list, size_t count, size_t size) {
    if (count & (count - 1)) {
        return list; /* it doubles at each power of two */
    }
    void *larger = arena_allocate(&draft->arena, count ? 2 * count : 1, size);
    return count ? memcpy(larger, list, count * size) : larger;
}
