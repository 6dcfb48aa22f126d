#include "import/xpp/listing.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static char *key_of(const char *text, size_t length) {
    char *key = memory_allocate(length + 1, 1);
    for (size_t place = 0; place < length; place++) {
        key[place] = (char)tolower((unsigned char)text[place]);
    }
    return key;
}

Name *listing_find(const Listing *listing, const char *text, size_t length) {
    char *key = key_of(text, length);
    Name *name = name_table_find(&listing->table, key);
    free(key);
    return name;
}

/* An auxiliary quantity is only a column's title, so it may be any text, or repeat a name. */
static void enter(Listing *listing, Name *name, Span span) {
    Draft *draft = listing->draft;
    size_t length = strlen(span.text);
    if (name->kind == NAME_AUXILIARY) {
        return;
    }
    if (!length || xpp_name_length(span.text) != length) {
        draft_refuse(draft, *span.offsets,
                     "'%.40s' cannot be a name, which is a letter and then letters, digits and "
                     "underscores",
                     span.text);
    } else if (strcasecmp(span.text, "t") == 0) {
        draft_refuse(draft, *span.offsets, "'%s' is the time, in either letter case", span.text);
    } else if (listing_find(listing, span.text, length)) {
        draft_refuse(draft, *span.offsets, "'%s' is declared twice; XPP ignores letter case",
                     span.text);
    }
    name_table_set(&listing->table, arena_adopt(&draft->arena, key_of(span.text, length)), name);
}

Name *listing_declare(Listing *listing, NameKind kind, Span name, const Line *line) {
    static const EntryKind kinds[NAME_KIND_COUNT] = {
        ENTRY_VARIABLE,   ENTRY_DEFINITION, ENTRY_PARAMETER, ENTRY_DEFINITION,
        ENTRY_DEFINITION, ENTRY_OMITTED,    ENTRY_OMITTED,   ENTRY_OMITTED,
    };
    Draft *draft = listing->draft;
    NameList *list = &listing->lists[kind];
    Name *added = arena_allocate(&draft->arena, 1, sizeof *added);
    *added = (Name){.kind = kind,
                    .place = list->count,
                    .entry = draft_add(draft, kinds[kind], name.text, *name.offsets)};
    added->entry->is_made_up = kind == NAME_AUXILIARY;
    added->entry->heading = line ? line->heading : NULL;
    added->entry->comment = line ? line->comment : NULL;
    list->names = draft_grow(draft, (void *)list->names, list->count, sizeof(Name *));
    list->names[list->count++] = added;
    enter(listing, added, name);
    return added;
}

Name *listing_shift(const Listing *listing, const Name *name, long steps) {
    const NameList *variables = &listing->lists[NAME_VARIABLE];
    const NameList *list = &listing->lists[name->kind];
    long place = name->place + steps;
    if (name->kind == NAME_VARIABLE && place >= list->count) {
        place -= list->count;
        list = &listing->lists[NAME_FIXED];
    } else if (name->kind == NAME_FIXED && place < 0) {
        place += variables->count;
        list = variables;
    }
    return name->kind <= NAME_DERIVED && place >= 0 && place < list->count ? list->names[place]
                                                                           : NULL;
}

void listing_add_statement(Draft *draft, StatementList *list, Statement statement) {
    list->statements = draft_grow(draft, list->statements, list->count, sizeof statement);
    list->statements[list->count++] = statement;
}

static Span skip(Span span, const char *letters) {
    return span_after(span, strspn(span.text, letters));
}

bool listing_next_item(Draft *draft, Span *list, Span *name, Span *value) {
    Span rest = skip(*list, " ,");
    if (!*rest.text || draft_is_refused(draft)) {
        return false;
    }
    size_t length = strcspn(rest.text, " ,=");
    *name = span_squeeze(draft, rest, length);
    rest = skip(span_after(rest, length), " ");
    bool has_value = *rest.text == '=';
    rest = has_value ? skip(span_after(rest, 1), " ") : rest;
    length = has_value ? strcspn(rest.text, " ,") : 0;
    *value = span_squeeze(draft, rest, length);
    *list = span_after(rest, length);
    return true;
}

double listing_number(Draft *draft, Span value) {
    char *end = NULL;
    double number = strtod(value.text, &end);
    size_t length = (size_t)(end - value.text);
    if (value.text[length] && strcmp(value.text + length, ";") != 0) {
        draft_warn(draft, value.offsets[length],
                   "XPP takes only a number here, so '%.40s' is read as %s", value.text,
                   number_text(number).text);
    }
    return number;
}
