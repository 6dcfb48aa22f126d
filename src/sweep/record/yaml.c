#include "sweep/record/yaml.h"

#include "base/names.h"
#include "base/number.h"
#include "model/syntax/token.h"

#include <math.h>
#include <string.h>

void yaml_append_number(Text *text, double number) {
    if (!isfinite(number)) {
        text_append(text, "%d/0", (number > 0) - (number < 0));
        return;
    }
    NumberText shortest = number_text(number);
    const char *digits = shortest.text;
    size_t mantissa = strcspn(digits, "e");
    text_append_bytes(text, digits, mantissa);
    if (digits[mantissa]) {
        text_append(text, "%s%s", strchr(digits, '.') ? "" : ".0", digits + mantissa);
    }
}

void yaml_append_quoted(Text *text, const char *words) {
    text_append(text, "\"");
    for (; *words; words++) {
        if (strchr("\"\\\n", *words)) {
            text_append(text, "\\%c", *words == '\n' ? 'n' : *words);
        } else {
            text_append_bytes(text, words, 1);
        }
    }
    text_append(text, "\"");
}

void yaml_append_scalar(Text *text, const char *words) {
    static const char *const typed[] = {"yes", "no", "on", "off", "true", "false", "null", NULL};
    size_t length = strspn(words, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                  "0123456789_ +-*/^().");
    if (length && !words[length] && words[0] != ' ' && words[length - 1] != ' ' &&
        strncmp(words, "- ", 2) != 0 && names_find_any_case(typed, words) < 0) {
        text_append_bytes(text, words, length);
    } else {
        yaml_append_quoted(text, words);
    }
}

/* Such as -0.25. Millions of these are copied much faster than they are read and printed. */
static bool is_plain_decimal(const char *words) {
    static const char digits[] = "0123456789";
    words += *words == '-';
    size_t whole = strspn(words, digits);
    return whole && words[whole] == '.' && !words[whole + 1 + strspn(words + whole + 1, digits)];
}

static void append_leaf(Text *text, const Value *value) {
    double number = 0;
    if (value->is_null) {
        text_append(text, "null");
    } else if (is_plain_decimal(value->text)) {
        text_append_bytes(text, value->text, strlen(value->text));
    } else if (token_read_number(value->text, &number)) {
        yaml_append_number(text, number);
    } else if (strcmp(value->text, "true") == 0 || strcmp(value->text, "false") == 0) {
        text_append(text, "%s", value->text);
    } else {
        yaml_append_scalar(text, value->text);
    }
}

void yaml_append_value(Text *text, const Value *value) {
    if (value->kind == VALUE_TEXT) {
        append_leaf(text, value);
        return;
    }
    bool is_map = value->kind == VALUE_MAP;
    text_append(text, is_map ? "{" : "[");
    for (size_t item = 0; item < value->count; item++) {
        const char *comma = value->items[item]->kind == VALUE_LIST ? ",\n    " : ", ";
        const char *before = is_map && item % 2 ? ": " : comma;
        text_append_bytes(text, before, item ? strlen(before) : 0);
        yaml_append_value(text, value->items[item]);
    }
    text_append(text, is_map ? "}" : "]");
}

void yaml_append_array(Text *text, const double *values, const int *sizes, int rank) {
    size_t stride = 1;
    for (int level = 1; level < rank; level++) {
        stride *= (size_t)sizes[level];
    }
    for (int place = 0; place < *sizes; place++) {
        const char *comma = rank > 1 ? ",\n    " : ", ";
        const char *before = place ? comma : "[";
        text_append_bytes(text, before, strlen(before));
        if (rank > 1) {
            yaml_append_array(text, values + place * stride, sizes + 1, rank - 1);
        } else {
            yaml_append_number(text, values[place]);
        }
    }
    text_append(text, "]");
}
