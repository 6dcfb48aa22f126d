#include "sweep/outline/override.h"

#include "sweep/outline/layers.h"
#include "sweep/outline/solver_keys.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/source.h"

#include <string.h>
#include <strings.h>

enum {
    LONGEST_PATH = 3 /* parameters.b.points */
};

typedef struct {
    const Value *keys[LONGEST_PATH + 1];
    int count;
} Path;

static const Value *word(Report *report, Place place, const char *text) {
    Value *value = arena_allocate(&report->arena, 1, sizeof *value);
    *value = (Value){.place = place, .end = place.offset, .text = text};
    return value;
}

/* The entries of `base`, which may be NULL, with one entry added or replaced. */
static const Value *map_with(Report *report, const Value *base, const Value *key,
                             const Value *value) {
    size_t count = base ? base->count : 0;
    Value *map = arena_allocate(&report->arena, 1, sizeof *map);
    *map = (Value){.kind = VALUE_MAP, .place = key->place, .text = ""};
    map->items = arena_allocate(&report->arena, count + 2, sizeof(Value *));
    for (size_t item = 0; item < count; item += 2) {
        if (strcasecmp(base->items[item]->text, key->text) != 0) {
            map->items[map->count++] = base->items[item];
            map->items[map->count++] = base->items[item + 1];
        }
    }
    map->items[map->count++] = key;
    map->items[map->count++] = value;
    return map;
}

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

/* Turns b into parameters.b, and initial_x into initial.x. */
static bool name_section(Outline *outline, Path *path) {
    Report *report = outline->report;
    const Value *first = path->keys[0];
    const Symbol *named = symbols_find(outline, first->text);
    if (names_find_any_case(outline_keys, first->text) >= 0 && !(named && path->count == 1)) {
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
    bool is_start = quantity && quantity->kind == SYMBOL_VARIABLE;
    path->keys[0] = word(report, first->place, is_start ? "initial" : "parameters");
    path->keys[1] = quantity ? word(report, first->place, quantity->name) : first;
    return true;
}

/* For a key such as b.points: the symbol's range with that one entry changed. NULL on error. */
static const Value *change_range(Outline *outline, const Path *path, const Value *value) {
    const Symbol *symbol = symbols_find(outline, path->keys[1]->text);
    const Value *range = symbol ? symbol->setting.value : NULL;
    if (path->count > LONGEST_PATH || !range || range->kind != VALUE_MAP) {
        report_error(outline->report, path->keys[1]->place,
                     "'%.80s' is not a range, so it has no entry '%.80s' to change",
                     path->keys[1]->text, path->keys[path->count - 1]->text);
        return NULL;
    }
    return map_with(outline->report, range, path->keys[2], value);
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
    if (value && path.count > 2) {
        value = change_range(outline, &path, value);
        path.count = 2;
    }
    while (value && path.count) {
        value = map_with(report, NULL, path.keys[--path.count], value);
    }
    outline->is_overriding = true;
    return value && outline_add_layer(outline, value);
}
