/* The share of consecutive instances that reaches each attractor. */
#ifndef ECOSWEEP_STORE_CENSUS_BASINS_H
#define ECOSWEEP_STORE_CENSUS_BASINS_H

#include "attractor/catalogue.h"
#include "store/reading/reader.h"

/* The lists go by the attractor's number, where 0 stands for the undecided and failed. */
typedef struct {
    int count; /* the greatest number */
    uint64_t starts[CATALOGUE_LIMIT + 1];
    uint64_t example[CATALOGUE_LIMIT + 1]; /* the first instance that reaches it */
} Basins;

/* The instances must belong to one point, and the file must have `attractor`. */
bool basins_measure(Reader *reader, uint64_t first, uint64_t count, Basins *basins, Error *error);

#endif
