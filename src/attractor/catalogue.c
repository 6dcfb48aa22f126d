#include "attractor/catalogue.h"

#include "base/memory.h"

#include <stdlib.h>

/* Fewer attractors than this are never taken for a family just because few starts reach each. */
enum {
    SMALLEST_UNPROVED_FAMILY = 3
};

void catalogue_release(Catalogue *catalogue) {
    for (int entry = 0; entry < catalogue->count; entry++) {
        free(catalogue->entries[entry]);
    }
    free((void *)catalogue->entries);
    *catalogue = (Catalogue){0};
}

static int find(const Catalogue *catalogue, const Signature *signature, int skipped) {
    for (int entry = 0; entry < catalogue->count; entry++) {
        if (entry != skipped && signature_meets(catalogue->entries[entry], signature)) {
            return entry;
        }
    }
    return -1;
}

/* An entry that has grown may meet others, and grow again by them. */
static void absorb_neighbours(Catalogue *catalogue, int entry) {
    Signature **entries = catalogue->entries;
    for (int other = 0; (other = find(catalogue, entries[entry], entry)) >= 0;) {
        int kept = entry < other ? entry : other;
        int dropped = entry < other ? other : entry;
        signature_join(entries[kept], entries[dropped]);
        free(entries[dropped]);
        entries[dropped] = entries[--catalogue->count];
        entry = kept;
    }
}

static void make_family(Catalogue *catalogue, int entry) {
    signature_make_family(catalogue->entries[entry]);
    absorb_neighbours(catalogue, entry);
}

static void make_room(Catalogue *catalogue) {
    for (int entry = 0; entry < catalogue->count && catalogue->count == CATALOGUE_LIMIT; entry++) {
        make_family(catalogue, entry);
    }
}

void catalogue_add(Catalogue *catalogue, const Signature *signature) {
    int entry = find(catalogue, signature, -1);
    if (entry >= 0) {
        signature_join(catalogue->entries[entry], signature);
        absorb_neighbours(catalogue, entry);
    } else if (catalogue->count < CATALOGUE_LIMIT) {
        catalogue->entries = (Signature **)memory_resize(
            (void *)catalogue->entries, (size_t)catalogue->count + 1, sizeof(Signature *));
        catalogue->entries[catalogue->count++] =
            memory_copy(signature, 1, signature_size(signature->variable_count));
        make_room(catalogue);
    }
}

/* Starts reach an attractor again and again, but in a family each finds a member of its own. */
static bool is_unproved_family(const Catalogue *catalogue, const Signature *member) {
    int members = 0;
    int reached_once = 0;
    for (int entry = 0; member->is_doubtful && entry < catalogue->count; entry++) {
        const Signature *other = catalogue->entries[entry];
        if (other->is_doubtful && signature_shares_region(member, other)) {
            members++;
            reached_once += other->starts == 1;
        }
    }
    return reached_once >= SMALLEST_UNPROVED_FAMILY && 4 * reached_once >= members;
}

static int compare_exactly(const void *first, const void *second) {
    return signature_compare(*(Signature *const *)first, *(Signature *const *)second, false);
}

/* Ties are not transitive, which qsort may not be given. So it fixes a first order, and insertion
 * then moves the entries that a later figure decides. */
static void sort(Catalogue *catalogue) {
    Signature **entries = catalogue->entries;
    qsort((void *)entries, (size_t)catalogue->count, sizeof(Signature *), compare_exactly);
    for (int next = 1; next < catalogue->count; next++) {
        Signature *moved = entries[next];
        int place = next;
        for (; place > 0 && signature_compare(entries[place - 1], moved, true) > 0; place--) {
            entries[place] = entries[place - 1];
        }
        entries[place] = moved;
    }
}

void catalogue_finish(Catalogue *catalogue) {
    if (catalogue->count < 2) {
        return;
    }
    for (int entry = 0; entry < catalogue->count; entry++) {
        if (is_unproved_family(catalogue, catalogue->entries[entry])) {
            make_family(catalogue, entry);
        }
    }
    sort(catalogue);
}

int catalogue_number(const Catalogue *catalogue, const Signature *signature) {
    int entry = catalogue->count == 1 ? 0 : find(catalogue, signature, -1);
    return entry >= 0 ? entry + 1 : catalogue->count;
}
