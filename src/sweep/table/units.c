#include "sweep/table/units.h"

#include "base/names.h"

#include <ctype.h>
#include <string.h>

static bool is_missing_value(const char *text) {
    static const char *const words[] = {"NA",  "N/A",      "<NA>", "NaN",     "null", "none",
                                        "inf", "infinity", "∞",    "missing", "?",    NULL};
    return (text[0] == '#' && isupper((unsigned char)text[1])) ||
           names_find_any_case(words, text + (text[0] == '-' || text[0] == '+')) >= 0;
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool units_may_be(const char *text) {
    const char *unit = text + strspn(text, "([");
    if (starts_with(unit, "1/") || starts_with(unit, "10^")) {
        unit += strcspn(unit, "/^");
        unit += strspn(unit, "/^-0123456789");
        return *unit != '\0';
    }
    /* Any other digit is a power, and so follows a name. */
    const char *digit = unit + strcspn(unit, "0123456789");
    const char *before = digit;
    while (before > unit && strchr("^-(", before[-1])) {
        before--;
    }
    bool is_power = before > unit && isalpha((unsigned char)before[-1]) && !strchr(digit, '.');
    return !is_missing_value(text) &&
           (!*digit || is_power || strcmp(digit, "1)") == 0 || strcmp(digit, "1]") == 0);
}
