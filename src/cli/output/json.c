#include "cli/output/json.h"

#include "base/number.h"

#include <math.h>
#include <stdio.h>

/* Both ranges of control codes are escaped, so that no text can command a terminal. */
static void print_quoted(const char *text) {
    putchar('"');
    for (const unsigned char *next = (const unsigned char *)text; *next; next++) {
        bool is_high_control = next[0] == 0xc2 && next[1] >= 0x80 && next[1] < 0xa0;
        next += is_high_control;
        if (is_high_control || *next < ' ' || *next == 0x7f) {
            printf("\\u%04x", *next);
        } else {
            printf("%s%c", *next == '"' || *next == '\\' ? "\\" : "", *next);
        }
    }
    putchar('"');
}

static void begin_value(Json *json, const char *key) {
    if (json->depth > 0) {
        printf("%s\n%*s", json->has_value ? "," : "", 2 * json->depth, "");
    }
    if (key) {
        print_quoted(key);
        fputs(": ", stdout);
    }
    json->has_value = true;
}

void json_open(Json *json, const char *key, char bracket) {
    begin_value(json, key);
    putchar(bracket);
    json->depth++;
    json->has_value = false;
}

void json_close(Json *json, char bracket) {
    json->depth--;
    if (json->has_value) {
        printf("\n%*s", 2 * json->depth, "");
    }
    printf("%c%s", bracket, json->depth == 0 ? "\n" : "");
    json->has_value = true;
}

void json_text(Json *json, const char *key, const char *text) {
    begin_value(json, key);
    if (text) {
        print_quoted(text);
    } else {
        fputs("null", stdout);
    }
}

void json_number(Json *json, const char *key, double value) {
    begin_value(json, key);
    fputs(isfinite(value) ? number_text(value).text : "null", stdout);
}

void json_boolean(Json *json, const char *key, bool value) {
    begin_value(json, key);
    fputs(value ? "true" : "false", stdout);
}
