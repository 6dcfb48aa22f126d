#include "base/names.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>
#include <xxhash.h>

enum {
    FIRST_CAPACITY = 16,
    LONGEST_COMPARED = 48,
};

typedef struct NameSlot {
    const char *name;
    void *value;
} NameSlot;

static NameSlot *slot_for(const NameTable *table, const char *name) {
    size_t mask = table->capacity - 1;
    size_t slot = XXH3_64bits(name, strlen(name)) & mask;
    while (table->slots[slot].name && strcmp(table->slots[slot].name, name) != 0) {
        slot = (slot + 1) & mask;
    }
    return &table->slots[slot];
}

void *name_table_find(const NameTable *table, const char *name) {
    return table->count ? slot_for(table, name)->value : NULL;
}

static void grow(NameTable *table) {
    NameTable old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    table->slots = memory_allocate(table->capacity, sizeof(NameSlot));
    for (size_t slot = 0; slot < old.capacity; slot++) {
        if (old.slots[slot].name) {
            *slot_for(table, old.slots[slot].name) = old.slots[slot];
        }
    }
    free(old.slots);
}

void name_table_set(NameTable *table, const char *name, void *value) {
    if (2 * table->count >= table->capacity) {
        grow(table);
    }
    NameSlot *slot = slot_for(table, name);
    table->count += !slot->name;
    *slot = (NameSlot){name, value};
}

void name_table_release(NameTable *table) {
    free(table->slots);
    *table = (NameTable){0};
}

typedef struct {
    int32_t letters[LONGEST_COMPARED];
    int length;
} Word;

static Word lower_case_word(const char *text) {
    Word word = {0};
    while (*text && word.length < LONGEST_COMPARED) {
        int32_t letter = 0;
        utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text, -1, &letter);
        word.letters[word.length++] = size > 0 ? utf8proc_tolower(letter) : '?';
        text += size > 0 ? size : 1;
    }
    return word;
}

static int least(int first, int second) {
    return first < second ? first : second;
}

/* Insertions, deletions, changes, and swaps of neighbours. */
static int edit_distance(const Word *first, const Word *second) {
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {0};
    for (int row = 0; row <= first->length; row++) {
        for (int column = 0; column <= second->length; column++) {
            if (!row || !column) {
                cost[row][column] = row + column;
                continue;
            }
            const int32_t *left = &first->letters[row - 1];
            const int32_t *right = &second->letters[column - 1];
            int best = least(least(cost[row - 1][column], cost[row][column - 1]) + 1,
                             cost[row - 1][column - 1] + (*left != *right));
            if (row > 1 && column > 1 && left[0] == right[-1] && left[-1] == right[0]) {
                best = least(best, cost[row - 2][column - 2] + 1);
            }
            cost[row][column] = best;
        }
    }
    return cost[first->length][second->length];
}

void nearest_consider(Nearest *nearest, const char *candidate) {
    Word typed = lower_case_word(nearest->typed);
    Word other = lower_case_word(candidate);
    int longer = typed.length > other.length ? typed.length : other.length;
    int allowed = least((longer + 1) / 3, 4);
    if (abs(typed.length - other.length) > allowed) {
        return;
    }
    int edits = edit_distance(&typed, &other);
    /* Between equals, the first letter is the one least often mistyped. */
    int distance = 2 * edits + (*candidate != *nearest->typed);
    if (edits <= allowed && (!nearest->name || distance < nearest->distance)) {
        nearest->name = candidate;
        nearest->distance = distance;
    }
}

const char *names_nearest(const char *const *names, const char *typed) {
    Nearest nearest = {.typed = typed};
    for (; *names; names++) {
        nearest_consider(&nearest, *names);
    }
    return nearest.name;
}

int names_find_any_case(const char *const *names, const char *typed) {
    for (int place = 0; names[place]; place++) {
        if (strcasecmp(names[place], typed) == 0) {
            return place;
        }
    }
    return -1;
}

char *names_join(const char *const *names) {
    Text text = {0};
    text_append_bytes(&text, "", 0);
    for (int place = 0; names[place]; place++) {
        text_append(&text, "%s%s", !place ? "" : names[place + 1] ? ", " : " and ", names[place]);
    }
    return text.bytes;
}
