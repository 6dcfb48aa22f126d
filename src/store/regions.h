/* The regions of a map: each is an outcome together with the set of species that survive. */
#ifndef ECOSWEEP_STORE_REGIONS_H
#define ECOSWEEP_STORE_REGIONS_H

#include "dynamics/result.h"
#include "model/model.h"

/* Past this many, further survivor sets are counted under their bare outcome. */
enum {
    REGION_LIMIT = 4096
};

typedef struct {
    Outcome outcome;
    uint8_t *survives; /* NULL for a bare outcome */
} Region;

/* The first OUTCOME_COUNT regions are the bare outcomes, and the rest follow as they are met. */
typedef struct {
    int species_count;
    int count;
    Region list[REGION_LIMIT];
    int16_t table[2 * REGION_LIMIT];
} Regions;

Regions *regions_create(int species_count);
void regions_destroy(Regions *regions);

/* False for pending, undecided and failed. */
bool regions_is_answer(Outcome outcome);

/* The region's place in `list`, where it is added if new. `survives` is NULL if not stored. */
int regions_find(Regions *regions, Outcome outcome, const uint8_t *survives);

/* Sorts places in `list` as legends show them: by outcome, and then from all species alive down. */
void regions_sort(const Regions *regions, int *places, int count);

/* A new string such as "cycle: x, y". With `brief`, a long list of species is cut short. */
char *regions_name(const Region *region, const Model *model, bool brief);

#endif
