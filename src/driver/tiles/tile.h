/* A run of consecutive instances on one rank. Workers fill its slots in any order and without a
 * lock, while one thread, the coordinator, writes what is finished. */
#ifndef ECOSWEEP_DRIVER_TILES_TILE_H
#define ECOSWEEP_DRIVER_TILES_TILE_H

#include "driver/tiles/dealer.h"

#include <stdatomic.h>

typedef struct Tile {
    Range range;
    Columns *columns; /* borrowed: the tile has `range.span` of its slots, from `first_slot` on */
    size_t first_slot;
    size_t settled; /* no worker will touch the slots before this one again */
    /* The board's. */
    struct Tile *next;
    uint64_t ring_position;
    size_t claimed; /* workers have taken the slots before this one */
    size_t unclaimed;
    _Atomic uint8_t states[];
} Tile;

/* `stored` holds the file's outcomes over the range, or is NULL if all are pending. Release the
 * tile with `free`. */
Tile *tile_create(Range range, const uint8_t *stored, Columns *columns, size_t first_slot);

/* False for an instance that an earlier run has stored. Any thread. */
bool tile_wants(const Tile *tile, size_t slot);

/* A worker's. False if the tile was evicted, and then the result needs another home. Either way the
 * tile may be gone afterwards, unless the worker has more of its slots to fill. */
bool tile_put(Tile *tile, uint64_t index, const Result *result);

/* True once every instance is finished. */
bool tile_is_settled(Tile *tile);

/* Writes the finished instances that are not yet written. */
bool tile_write(Tile *tile, Writer *writer, Error *error);

/* The same, and gives the columns back, although some instances are still being computed. */
bool tile_evict(Tile *tile, Writer *writer, Error *error);

#endif
