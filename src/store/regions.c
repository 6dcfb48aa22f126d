#include "store/regions.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    BRIEF_NAME_COUNT = 6
};

Regions *regions_create(int species_count) {
    Regions *regions = memory_allocate(1, sizeof *regions);
    regions->species_count = species_count;
    for (; regions->count < OUTCOME_COUNT; regions->count++) {
        regions->list[regions->count].outcome = (Outcome)regions->count;
    }
    return regions;
}

void regions_destroy(Regions *regions) {
    for (int place = 0; regions && place < regions->count; place++) {
        free(regions->list[place].survives);
    }
    free(regions);
}

bool regions_is_answer(Outcome outcome) {
    return outcome != OUTCOME_PENDING && outcome != OUTCOME_UNDECIDED && outcome != OUTCOME_FAILED;
}

int regions_find(Regions *regions, Outcome outcome, const uint8_t *survives) {
    if (!survives || !regions_is_answer(outcome) || outcome == OUTCOME_EXTINCT) {
        return (int)outcome;
    }
    size_t size = (size_t)regions->species_count;
    unsigned slot = outcome;
    for (size_t species = 0; species < size; species++) {
        slot = slot * 31 + survives[species];
    }
    for (slot %= 2 * REGION_LIMIT; regions->table[slot]; slot = (slot + 1) % (2 * REGION_LIMIT)) {
        const Region *known = &regions->list[regions->table[slot]];
        if (known->outcome == outcome && memcmp(known->survives, survives, size) == 0) {
            return regions->table[slot];
        }
    }
    if (regions->count == REGION_LIMIT) {
        return (int)outcome;
    }
    regions->list[regions->count] = (Region){outcome, memory_copy(survives, size, 1)};
    regions->table[slot] = (int16_t)regions->count;
    return regions->count++;
}

static int compare_places(const void *left, const void *right, void *context) {
    const Regions *regions = context;
    const Region *first = &regions->list[*(const int *)left];
    const Region *second = &regions->list[*(const int *)right];
    if (first->outcome != second->outcome) {
        return (int)first->outcome - (int)second->outcome;
    }
    if (!first->survives || !second->survives) {
        return !first->survives - !second->survives;
    }
    return memcmp(second->survives, first->survives, (size_t)regions->species_count);
}

void regions_sort(const Regions *regions, int *places, int count) {
    qsort_r(places, (size_t)count, sizeof *places, compare_places, (void *)regions);
}

static void append_species(Text *text, const Region *region, const Model *model, bool alive,
                           int limit) {
    int count = 0;
    for (int species = 0; species < model->variable_count; species++) {
        if ((region->survives[species] != 0) == alive && count++ < limit) {
            text_append(text, "%s%s", count > 1 ? ", " : "", model->variable_names[species]);
        }
    }
    if (count > limit) {
        text_append(text, " and %d more", count - limit);
    }
}

char *regions_name(const Region *region, const Model *model, bool brief) {
    Text text = {0};
    text_append(&text, "%s", outcome_names[region->outcome]);
    if (!region->survives) {
        return text.bytes;
    }
    int alive = 0;
    for (int species = 0; species < model->variable_count; species++) {
        alive += region->survives[species] != 0;
    }
    int lost = model->variable_count - alive;
    int limit = brief ? BRIEF_NAME_COUNT : model->variable_count;
    if (alive == 0) {
        text_append(&text, " at zero");
    } else if (alive > limit && lost == 0) {
        text_append(&text, ": all %d", alive);
    } else {
        bool by_loss = alive > limit && lost < alive;
        text_append(&text, "%s", by_loss ? ": all but " : ": ");
        append_species(&text, region, model, !by_loss, limit);
    }
    return text.bytes;
}
