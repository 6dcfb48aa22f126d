/* The tree is built from libyaml's events, so that a limit stops the reading when it is passed. */
#include "sweep/text/document.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text.h"
#include "model/syntax/token.h"
#include "sweep/text/limits.h"
#include "sweep/text/spacing.h"
#include "sweep/text/yaml_advice.h"

#include <stdlib.h>
#include <string.h>

/* How much there would be with every alias written out. */
typedef struct {
    size_t values;
    size_t bytes;
} Weight;

typedef struct {
    const Value *value;
    Weight weight;
} Anchor;

typedef struct {
    Value *value;
    const char *anchor;
    Weight before;
} Open;

typedef struct {
    Report *report;
    Spacing copied;
    Spacing traced;
    Open open[LIMIT_YAML_NESTING];
    int depth;
    NameTable anchors;
    int alias_count;
    Weight weight;
    const Value *root;
} Builder;

static char *clean_text(Report *report, const char *bytes, size_t length) {
    char *text = arena_text(&report->arena, bytes, length);
    size_t size = 0;
    for (size_t offset = 0; offset < length; offset += size) {
        int32_t character = token_character(text + offset, &size);
        if (character != '\n' &&
            (character_is_control(character) || character == 0xfffe || character == 0xffff)) {
            memset(text + offset, character == '\t' || character == '\r' ? ' ' : '?', size);
        }
    }
    return text;
}

/* A word processor's quotes are not quotes to YAML, but were meant as such. */
static char *strip_curly_quotes(char *text) {
    const size_t size = sizeof "“" - 1;
    size_t length = strlen(text);
    char *last = text + (length >= 2 * size ? length - size : length);
    if ((strncmp(text, "“", size) == 0 && strcmp(last, "”") == 0) ||
        (strncmp(text, "‘", size) == 0 && strcmp(last, "’") == 0)) {
        *last = '\0';
        return text + size;
    }
    return text;
}

static Value *make_text(Report *report, Place place, const char *bytes, size_t length,
                        bool is_plain) {
    static const char *const nulls[] = {"", "~", "null", NULL};
    char *text = clean_text(report, bytes, length);
    Value *value = arena_allocate(&report->arena, 1, sizeof *value);
    *value = (Value){.is_null = is_plain && names_find_any_case(nulls, text) >= 0, .place = place};
    value->text = is_plain ? strip_curly_quotes(text) : text;
    return value;
}

const Value *document_text(Report *report, Place start, size_t length) {
    Value *value = make_text(report, start, start.source->text + start.offset, length, true);
    value->end = start.offset + length;
    return value;
}

static void append_item(Value *parent, const Value *item) {
    parent->items = memory_grow(parent->items, parent->count, sizeof(Value *));
    parent->items[parent->count++] = item;
}

static bool attach(Builder *builder, const Value *value, Place place) {
    if (!builder->depth) {
        if (builder->root && !value->is_null) {
            return report_error(builder->report, place,
                                "a second YAML document starts here; a file holds one sweep");
        }
        builder->root = builder->root ? builder->root : value;
        return true;
    }
    Value *parent = builder->open[builder->depth - 1].value;
    if (parent->kind == VALUE_MAP && parent->count % 2 == 0 && value->kind != VALUE_TEXT) {
        return report_error(builder->report, place, "a key must be a name, not a list or a map");
    }
    append_item(parent, value);
    return true;
}

static bool weigh(Builder *builder, Weight added, Place place) {
    builder->weight.values += added.values;
    builder->weight.bytes += added.bytes;
    if (builder->weight.values > LIMIT_YAML_VALUES || builder->weight.bytes > LIMIT_FILE_BYTES) {
        return report_error(builder->report, place,
                            "%sthe file passes the limit of %d values or %d MiB",
                            builder->alias_count ? "with its aliases written out, " : "",
                            LIMIT_YAML_VALUES, LIMIT_FILE_BYTES / MEBIBYTE);
    }
    return true;
}

static bool finish(Builder *builder, Open done) {
    if (done.anchor) {
        Anchor *anchor = arena_allocate(&builder->report->arena, 1, sizeof *anchor);
        *anchor = (Anchor){done.value,
                           {builder->weight.values - done.before.values,
                            builder->weight.bytes - done.before.bytes}};
        name_table_set(&builder->anchors, done.anchor, anchor);
    }
    return attach(builder, done.value, done.value->place);
}

static bool begin(Builder *builder, Value *value, const yaml_char_t *anchor, const yaml_char_t *tag,
                  Open *open) {
    static const char *const plain_tags[] = {YAML_STR_TAG, YAML_INT_TAG, YAML_FLOAT_TAG, "!",
                                             YAML_MAP_TAG, YAML_SEQ_TAG, YAML_NULL_TAG,  NULL};
    *open = (Open){value, NULL, builder->weight};
    if (anchor) {
        const char *name = (const char *)anchor;
        open->anchor = arena_text(&builder->report->arena, name, strlen(name));
    }
    if (tag && names_find_any_case(plain_tags, (const char *)tag) < 0) {
        return report_error(builder->report, value->place,
                            "the YAML tag '%.80s' has no meaning in a sweep file", tag);
    }
    return weigh(builder, (Weight){1, strlen(value->text)}, value->place);
}

static bool take_scalar(Builder *builder, const yaml_event_t *event, Place place) {
    Value *value =
        make_text(builder->report, place, (const char *)event->data.scalar.value,
                  event->data.scalar.length, event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE);
    value->end =
        spacing_find(&builder->traced, event->end_mark.line, event->end_mark.column).offset;
    Open open;
    return begin(builder, value, event->data.scalar.anchor, event->data.scalar.tag, &open) &&
           finish(builder, open);
}

static bool take_alias(Builder *builder, const char *name, Place place) {
    const Anchor *anchor = name_table_find(&builder->anchors, name);
    if (!anchor) {
        return report_error(builder->report, place,
                            "the alias '*%.80s' names no anchor that is complete before it", name);
    }
    if (++builder->alias_count > LIMIT_YAML_ALIASES) {
        return report_error(builder->report, place, "more than the limit of %d aliases",
                            LIMIT_YAML_ALIASES);
    }
    return weigh(builder, anchor->weight, place) && attach(builder, anchor->value, place);
}

static bool open_collection(Builder *builder, ValueKind kind, Place place,
                            const yaml_char_t *anchor, const yaml_char_t *tag) {
    if (builder->depth == LIMIT_YAML_NESTING) {
        return report_error(builder->report, place,
                            "lists and maps are nested deeper than the limit of %d",
                            LIMIT_YAML_NESTING);
    }
    Value *value = arena_allocate(&builder->report->arena, 1, sizeof *value);
    *value = (Value){.kind = kind, .place = place, .text = ""};
    return begin(builder, value, anchor, tag, &builder->open[builder->depth++]);
}

/* YAML's `<<: *anchor` brings in the entries that the map does not have itself. */
static void merge_keys(Value *map) {
    size_t merge = 0;
    while (merge < map->count && (strcmp(map->items[merge]->text, "<<") != 0 ||
                                  map->items[merge + 1]->kind != VALUE_MAP)) {
        merge += 2;
    }
    if (merge == map->count) {
        return;
    }
    const Value *merged = map->items[merge + 1];
    map->count -= 2;
    memmove(&map->items[merge], &map->items[merge + 2], (map->count - merge) * sizeof(Value *));
    NameTable own = {0};
    for (size_t item = 0; item < map->count; item += 2) {
        name_table_set(&own, map->items[item]->text, map);
    }
    for (size_t item = 0; item < merged->count; item += 2) {
        if (!name_table_find(&own, merged->items[item]->text)) {
            append_item(map, merged->items[item]);
            append_item(map, merged->items[item + 1]);
        }
    }
    name_table_release(&own);
}

static bool close_collection(Builder *builder) {
    Open done = builder->open[--builder->depth];
    if (done.value->kind == VALUE_MAP) {
        merge_keys(done.value);
    }
    arena_adopt(&builder->report->arena, done.value->items);
    return finish(builder, done);
}

static bool take_event(Builder *builder, const yaml_event_t *event) {
    Place place = spacing_find(&builder->traced, event->start_mark.line, event->start_mark.column);
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return take_scalar(builder, event, place);
    case YAML_ALIAS_EVENT:
        return take_alias(builder, (const char *)event->data.alias.anchor, place);
    case YAML_SEQUENCE_START_EVENT:
        return open_collection(builder, VALUE_LIST, place, event->data.sequence_start.anchor,
                               event->data.sequence_start.tag);
    case YAML_MAPPING_START_EVENT:
        return open_collection(builder, VALUE_MAP, place, event->data.mapping_start.anchor,
                               event->data.mapping_start.tag);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        return !builder->depth || close_collection(builder);
    default:
        return true;
    }
}

/* Fails at a control character. */
static int feed(void *data, unsigned char *buffer, size_t size, size_t *read) {
    Spacing *copied = data;
    *read = spacing_copy(copied, (char *)buffer, size);
    return *read || copied->place.offset == copied->place.source->length;
}

static bool take_events(Builder *builder, yaml_parser_t *parser, Place start) {
    for (bool ended = false; !ended;) {
        yaml_event_t event;
        if (!yaml_parser_parse(parser, &event)) {
            return parser->error == YAML_READER_ERROR
                       ? report_error(builder->report, builder->copied.place,
                                      "a control character stands here; remove it")
                       : yaml_advice_report(builder->report, start, parser);
        }
        bool taken = take_event(builder, &event);
        ended = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
        if (!taken) {
            return false;
        }
    }
    return true;
}

const Value *document_read(Report *report, Place start) {
    /* libyaml takes quadratic time over these, before it gives its first event. */
    const char *directive = strstr(start.source->text, "\n%TAG");
    if (directive) {
        start.offset = (size_t)(directive - start.source->text) + 1;
        report_error(report, start, "YAML tags have no meaning in a sweep file");
        return NULL;
    }
    Builder builder = {.report = report, .copied = spacing_start(start)};
    builder.traced = builder.copied;
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser)) {
        error_set(report->error, STATUS_FAILED, "out of memory");
        return NULL;
    }
    yaml_parser_set_input(&parser, feed, &builder.copied);
    yaml_parser_set_encoding(&parser, YAML_UTF8_ENCODING);
    bool is_read = take_events(&builder, &parser, start);
    yaml_parser_delete(&parser);
    while (builder.depth) {
        free(builder.open[--builder.depth].value->items);
    }
    name_table_release(&builder.anchors);
    if (!is_read) {
        return NULL;
    }
    return builder.root ? builder.root : document_text(report, start, 0);
}

const Value *document_word(Report *report, Place place, const char *text) {
    Value *value = arena_allocate(&report->arena, 1, sizeof *value);
    *value = (Value){.place = place, .end = place.offset, .text = text};
    return value;
}

const Value *document_map_with(Report *report, const Value *base, const Value *key,
                               const Value *value) {
    size_t count = base ? base->count : 0;
    Value *map = arena_allocate(&report->arena, 1, sizeof *map);
    *map = (Value){.kind = VALUE_MAP, .place = key->place, .text = ""};
    map->items = arena_allocate(&report->arena, count + 2, sizeof(Value *));
    for (size_t item = 0; item < count; item += 2) {
        if (strcmp(base->items[item]->text, key->text) != 0) {
            map->items[map->count++] = base->items[item];
            map->items[map->count++] = base->items[item + 1];
        }
    }
    map->items[map->count++] = key;
    map->items[map->count++] = value;
    return map;
}

Place value_place_within(const Value *value, size_t offset) {
    const char *written = value->place.source->text;
    size_t found = value->place.offset;
    size_t size = 0;
    for (size_t place = 0; place <= offset && value->text[place]; place += size) {
        if (token_is_blank(token_character(value->text + place, &size))) {
            continue;
        }
        const char *match = memmem(written + found, value->end - found, value->text + place, size);
        if (!match) {
            return value->place;
        }
        found = (size_t)(match - written) + (place < offset ? size : 0);
    }
    return (Place){value->place.source, found};
}
