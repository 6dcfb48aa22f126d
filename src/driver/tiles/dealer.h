/* The first rank's walk through the pending instances, which it cuts into tiles on demand. */
#ifndef ECOSWEEP_DRIVER_TILES_DEALER_H
#define ECOSWEEP_DRIVER_TILES_DEALER_H

#include "store/writing/writer.h"

/* Consecutive instances, of which `pending` are to be computed. */
typedef struct {
    uint64_t first;
    uint64_t span;
    uint64_t pending;
} Range;

typedef struct {
    uint64_t pending;      /* at most this many */
    uint64_t longest_span; /* within this many */
} Wish;

typedef struct Dealer Dealer;

/* The writer must outlive it. */
Dealer *dealer_create(Writer *writer, uint64_t total, uint64_t pending, int ranks);
void dealer_destroy(Dealer *dealer);

/* The next range. It is empty only for an empty wish, or if the dealer is exhausted. */
bool dealer_deal(Dealer *dealer, Wish wish, Range *range, Error *error);

bool dealer_is_exhausted(const Dealer *dealer);

#endif
