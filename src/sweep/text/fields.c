#include "sweep/text/fields.h"

#include "base/names.h"

#include <ctype.h>
#include <string.h>

static bool has_open_bracket(const char *text) {
    int depth = 0;
    for (; *text; text++) {
        depth += (*text == '(') - (*text == ')');
    }
    return depth > 0;
}

/* `before` is the value of the entry before this key, which has no value of its own. */
static bool check_bare_key(Report *report, const Value *key, const Value *before) {
    if (before && before->kind == VALUE_TEXT) {
        if (has_open_bracket(before->text)) {
            return report_error(report, before->place,
                                "inside {...} a comma ends the value; put this one in quotes");
        }
        if (before->end + 1 == key->place.offset && isdigit((unsigned char)key->text[0])) {
            return report_error(report, (Place){key->place.source, before->end},
                                "a number takes a decimal point, not a comma: write %.40s.%.40s",
                                before->text, key->text);
        }
    }
    size_t name_length = strcspn(key->text, ":=");
    return !key->text[name_length] ||
           report_error(report, value_place_within(key, name_length),
                        "write 'name: value', with a colon and a space after it");
}

bool fields_check_map(Report *report, const Value *map, const char *what, const char *example) {
    if (map->kind != VALUE_MAP && !map->is_null) {
        return report_error(report, map->place, "%s takes entries such as '%s', %s", what, example,
                            map->kind == VALUE_LIST ? "not a list"
                                                    : "each with a colon and a space after it");
    }
    for (size_t item = 0; item < map->count; item += 2) {
        if (map->items[item + 1]->is_null &&
            !check_bare_key(report, map->items[item], item ? map->items[item - 1] : NULL)) {
            return false;
        }
    }
    return true;
}

bool fields_fail_duplicate(Report *report, const Value *key, Place first) {
    return report_error(report, key->place, "duplicate key '%.80s': it is already on line %zu",
                        key->text, place_line(first));
}

bool fields_read(Report *report, const Value *map, const char *what, const char *example,
                 const char *const *keys, const Value **values) {
    if (!fields_check_map(report, map, what, example)) {
        return false;
    }
    for (size_t item = 0; item < map->count; item += 2) {
        const Value *key = map->items[item];
        int field = names_find_any_case(keys, key->text);
        if (field < 0 && item && map->items[item - 1]->is_null) {
            return report_error(report, key->place,
                                "unknown key '%.80s' in %s; if it belongs to '%s', indent it%s",
                                key->text, what, map->items[item - 2]->text,
                                report_suggestion(report, names_nearest(keys, key->text)));
        }
        if (field < 0) {
            return report_error(report, key->place, "unknown key '%.80s' in %s%s", key->text, what,
                                report_choices(report, keys, key->text));
        }
        if (values[field]) {
            size_t first = 0;
            while (names_find_any_case(keys, map->items[first]->text) != field) {
                first += 2;
            }
            return fields_fail_duplicate(report, key, map->items[first]->place);
        }
        values[field] = map->items[item + 1];
    }
    return true;
}

int fields_choose(Report *report, const Value *value, const char *what,
                  const char *const *choices) {
    int choice = names_find_any_case(choices, value->text);
    if (choice < 0) {
        report_error(report, value->place, "unknown %s '%.80s'%s", what, value->text,
                     report_choices(report, choices, value->text));
    }
    return choice;
}

bool fields_read_truth(Report *report, const Value *value, const char *what, bool *truth) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    if (!value) {
        return true;
    }
    int word = names_find_any_case(words, value->text);
    *truth = word % 2 == 1;
    return word >= 0 || report_error(report, value->place, "%s takes true or false", what);
}

size_t fields_item_count(const Value *value) {
    return !value ? 0 : value->kind == VALUE_LIST ? value->count : 1;
}

const Value *fields_item(const Value *value, size_t item) {
    return value->kind == VALUE_LIST ? value->items[item] : value;
}
