#include "sweep/outline/override.h"

#include "sweep/outline/layers.h"
#include "sweep/outline/solver_keys.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/fields.h"
#include "sweep/text/source.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    RANGE_PATH = 3,   /* parameters.b.points */
    LONGEST_PATH = 4, /* events.1.set.N */
};

typedef struct {
    const Value *keys[LONGEST_PATH + 1];
    int count;
} Path;

static const Value *trimmed(Report *report, const Source *source, size_t start, size_t end) {
    while (start < end && source->text[start] == ' ') {
        start++;
    }
    while (end > start && source->text[end - 1] == ' ') {
        end--;
    }
    return document_text(report, (Place){source, start}, end - start);
}

static bool split_path(Report *report, const Source *source, size_t length, Path *path) {
    for (size_t start = 0; start <= length;) {
        size_t end = start + strcspn(source->text + start, ".=");
        if (path->count == LONGEST_PATH) {
            return report_error(report, (Place){source, start}, "this key has too many parts");
        }
        path->keys[path->count++] = trimmed(report, source, start, end);
        start = end + 1;
    }
    return true;
}

/* A parameter may have the name of a section, so that next.points is about its range. */
static bool starts_with_section(const Outline *outline, const Path *path) {
    static const char *const range_keys[] = {"from", "to", "points", "scale", NULL};
    const Symbol *named = symbols_find(outline, path->keys[0]->text);
    bool is_of_range = named && path->count == 2 && named->setting.value &&
                       named->setting.value->kind == VALUE_MAP &&
                       strcasecmp(path->keys[0]->text, "sample") != 0 &&
                       names_find_any_case(range_keys, path->keys[1]->text) >= 0;
    return names_find_any_case(outline_keys, path->keys[0]->text) >= 0 &&
           !(named && (path->count == 1 || is_of_range));
}

/* The N[2] of initial_N[2], or the N of initial_N where that is an array. Else NULL. */
static const char *start_of_array(const Outline *outline, const Value *key) {
    static const char prefix[] = "initial_";
    if (strncasecmp(key->text, prefix, strlen(prefix)) != 0) {
        return NULL;
    }
    const char *rest = key->text + strlen(prefix);
    const Symbol *array = symbols_find(outline, heading_read(outline->report, key, rest).name);
    return array && array->kind == SYMBOL_VARIABLE && array->arity ? rest : NULL;
}

/* Turns b into parameters.b, and initial_x into initial.x. */
static bool name_section(Outline *outline, Path *path) {
    Report *report = outline->report;
    const Value *first = path->keys[0];
    const Symbol *named = symbols_find(outline, first->text);
    if (starts_with_section(outline, path)) {
        return strcasecmp(first->text, "model") != 0 ||
               report_error(report, first->place, "--set cannot change the model");
    }
    const Symbol *quantity = named ? NULL : symbols_find_quantity(outline, first->text);
    if (!named && !quantity && path->count > 1) {
        return report_error(report, first->place, "unknown section '%.80s'%s", first->text,
                            report_choices(report, outline_keys, first->text));
    }
    for (const SolverKey *key = solver_keys; !named && key->name; key++) {
        if (strcasecmp(key->name, first->text) == 0) {
            return report_error(report, first->place,
                                "unknown parameter '%s'; did you mean 'solver.%s'?", first->text,
                                key->name);
        }
    }
    memmove(&path->keys[1], &path->keys[0], (size_t)path->count++ * sizeof(Value *));
    const char *name = quantity ? quantity->name : named ? NULL : start_of_array(outline, first);
    const char *section = named && named->kind == SYMBOL_INDEX ? "indices" : "parameters";
    if (name && (!quantity || quantity->kind == SYMBOL_VARIABLE)) {
        section = "initial";
    }
    path->keys[0] = document_word(report, first->place, section);
    path->keys[1] = name ? document_word(report, first->place, name) : first;
    return true;
}

/* The entry of a map under a keyword, in any letter case: its key, and then its value. */
static const Value *const *find_keyword(const Value *map, const Value *key) {
    for (size_t item = 0; map->kind == VALUE_MAP && item < map->count; item += 2) {
        if (strcasecmp(map->items[item]->text, key->text) == 0) {
            return &map->items[item];
        }
    }
    return NULL;
}

static const Value *with_keyword(Report *report, const Value *map, const Value *key,
                                 const Value *value) {
    const Value *const *entry = find_keyword(map, key);
    return document_map_with(report, map->kind == VALUE_MAP ? map : NULL, entry ? entry[0] : key,
                             value);
}

/* For a key such as events.2.every: the events with that one entry changed. NULL on error. */
static const Value *change_event(Outline *outline, const Path *path, const Value *value) {
    Report *report = outline->report;
    size_t count = fields_item_count(outline->events);
    char *end = NULL;
    size_t number = strtoul(path->keys[1]->text, &end, 10);
    if (*end || number < 1 || number > count) {
        report_error(report, path->keys[1]->place,
                     "an event goes by its number from 1, as in events.1.every, and there %s %zu",
                     count == 1 ? "is" : "are", count);
        return NULL;
    }
    const Value *event = fields_item(outline->events, number - 1);
    if (path->count == LONGEST_PATH) {
        const Value *const *entry = find_keyword(event, path->keys[2]);
        const Value *base = entry && entry[1]->kind == VALUE_MAP ? entry[1] : NULL;
        value = document_map_with(report, base, path->keys[3], value);
    }
    Value *list = arena_allocate(&report->arena, 1, sizeof *list);
    *list =
        (Value){.kind = VALUE_LIST, .place = outline->events->place, .text = "", .count = count};
    list->items = arena_allocate(&report->arena, count, sizeof(Value *));
    for (size_t item = 0; item < count; item++) {
        list->items[item] = fields_item(outline->events, item);
    }
    list->items[number - 1] =
        path->count > 2 ? with_keyword(report, event, path->keys[2], value) : value;
    return list;
}

/* For a key such as b.points: the symbol's range with that one entry changed. NULL on error. */
static const Value *change_range(Outline *outline, const Path *path, const Value *value) {
    const Symbol *symbol = symbols_find(outline, path->keys[1]->text);
    const Value *range = symbol ? symbol->setting.value : NULL;
    if (path->count > RANGE_PATH || !range || range->kind != VALUE_MAP) {
        report_error(outline->report, path->keys[1]->place,
                     "'%.80s' is not a range, so it has no entry '%.80s' to change",
                     path->keys[1]->text, path->keys[path->count - 1]->text);
        return NULL;
    }
    return with_keyword(outline->report, range, path->keys[2], value);
}

static const Value *read_value(Report *report, const Source *source, size_t start) {
    const Value *text = trimmed(report, source, start, source->length);
    bool is_yaml = *text->text && strchr("[{\"'", *text->text);
    return is_yaml ? document_read(report, text->place) : text;
}

bool outline_override(Outline *outline, const char *override) {
    Report *report = outline->report;
    const Source *source = source_decode(report, override, strlen(override), "--set");
    if (!source) {
        return false;
    }
    size_t length = strcspn(source->text, "=");
    if (!length || length == source->length) {
        return report_error(report, (Place){source, 0}, "expected KEY=VALUE, such as b=0.8");
    }
    Path path = {0};
    if (!split_path(report, source, length, &path) || !name_section(outline, &path)) {
        return false;
    }
    const Value *value = read_value(report, source, length + 1);
    if (value && path.count > 1 && strcasecmp(path.keys[0]->text, "events") == 0) {
        value = change_event(outline, &path, value);
        path.count = 1;
    } else if (value && path.count > 2) {
        value = change_range(outline, &path, value);
        path.count = 2;
    }
    while (value && path.count) {
        value = document_map_with(report, NULL, path.keys[--path.count], value);
    }
    outline->is_overriding = true;
    return value && outline_add_layer(outline, value);
}
