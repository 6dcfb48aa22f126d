#include "sweep/columns_match.h"

#include "base/text.h"
#include "model/syntax/token.h"
#include "sweep/outline/symbols.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* What people put between the words of a name. */
static const char JOINERS[] = " _.-";

/* Without a unit in brackets after a space. The caller frees it. */
static char *bare_key(const char *heading) {
    char *key = token_key(heading, strlen(heading));
    size_t length = strlen(key);
    char *unit = length ? strstr(key, key[length - 1] == ']' ? " [" : " (") : NULL;
    if (unit && strchr(")]", key[length - 1]) && strcmp(unit, " (0)") != 0) {
        *unit = '\0';
    }
    return key;
}

/* In lower case and without joiners. Greek letters keep their case, as Δ and δ are never one. */
static char *loose_key(const char *heading) {
    char *key = bare_key(heading);
    char *kept = key;
    for (const char *next = key; *next; next++) {
        if (!strchr(JOINERS, *next)) {
            *kept++ = (char)((unsigned char)*next < 0x80 ? tolower(*next) : *next);
        }
    }
    *kept = '\0';
    return key;
}

/* Frees `spelling`. */
static void add_spelling(Matcher *matcher, char *spelling, const char *name) {
    Arena *arena = &matcher->outline->report->arena;
    char *key = arena_adopt(arena, loose_key(spelling));
    free(spelling);
    Match *match = name_table_find(&matcher->loose, key);
    if (match) {
        match->rival = match->name == name ? match->rival : name;
        return;
    }
    match = arena_allocate(arena, 1, sizeof *match);
    match->name = name;
    name_table_set(&matcher->loose, key, match);
}

Matcher matcher_create(const Outline *outline) {
    Matcher matcher = {.outline = outline};
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        bool is_start = symbol->kind == SYMBOL_VARIABLE;
        const char *prefix = is_start ? "initial_" : "parameter_";
        char *full =
            arena_adopt(&outline->report->arena, text_format("%s%s", prefix, symbol->name));
        if (symbols_find_quantity(outline, full) != symbol) {
            continue;
        }
        bool is_plain = !is_start && symbols_find_quantity(outline, symbol->name) == symbol;
        const char *name = is_plain ? symbol->name : full;
        add_spelling(&matcher, text_format("%s", symbol->name), name);
        add_spelling(&matcher, text_format("%s", full), name);
        if (is_start) {
            add_spelling(&matcher, text_format("%s(0)", symbol->name), name);
        }
    }
    return matcher;
}

void matcher_release(Matcher *matcher) {
    name_table_release(&matcher->loose);
}

/* The name, if an expression uses it and nothing declares it. */
static const char *undeclared(const Outline *outline, const char *key) {
    bool is_free = !name_table_find(&outline->table, key) && strcmp(key, "t") != 0;
    return is_free ? name_table_find(&outline->mentioned, key) : NULL;
}

static int keep_case(int letter) {
    return letter;
}

/* Adds to `match` the undeclared names that the heading spells as it is, or all in one case. */
static void match_undeclared(const Outline *outline, const char *heading, Match *match) {
    static int (*const cases[])(int) = {keep_case, tolower, toupper};
    for (size_t which = 0; which < sizeof cases / sizeof *cases; which++) {
        char *key = bare_key(heading);
        for (char *next = key; *next; next++) {
            int letter = (unsigned char)*next;
            *next = (char)(strchr(JOINERS, letter) ? '_'
                           : letter < 0x80         ? cases[which](letter)
                                                   : letter);
        }
        const char *name = undeclared(outline, key);
        if (name && name != match->name) {
            *(match->name ? &match->rival : &match->name) = name;
        }
        free(key);
    }
}

static bool is_exact(const Outline *outline, const char *heading) {
    char *key = token_key(heading, strlen(heading));
    bool is_found = symbols_find_quantity(outline, heading) || undeclared(outline, key);
    free(key);
    return is_found;
}

Match matcher_find(const Matcher *matcher, const char *heading) {
    const Outline *outline = matcher->outline;
    if (strlen(heading) > (size_t)2 * EXPRESSION_NAME_LIMIT) {
        return (Match){0};
    }
    if (is_exact(outline, heading)) {
        return (Match){heading, NULL, true};
    }
    char *key = bare_key(heading);
    if (is_exact(outline, key)) {
        return (Match){arena_adopt(&outline->report->arena, key), NULL, false};
    }
    bool is_definition = symbols_find(outline, key) != NULL;
    free(key);
    key = loose_key(heading);
    const Match *known = name_table_find(&matcher->loose, key);
    free(key);
    Match match = known ? *known : (Match){0};
    match_undeclared(outline, heading, &match);
    return is_definition ? (Match){0} : match;
}
