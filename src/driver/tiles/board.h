/* The tiles that one rank has in hand, between its coordinator and its workers.
 *
 * Results go into a ring of fixed size, of which each tile takes the next stretch. When the ring
 * comes round to a tile that still waits for slow instances, the tile is written as it is, and
 * those instances are later written one by one. So they hold up nothing, and memory stays flat. */
#ifndef ECOSWEEP_DRIVER_TILES_BOARD_H
#define ECOSWEEP_DRIVER_TILES_BOARD_H

#include "driver/tiles/tile.h"

typedef struct Board Board;

/* The slots of a tile that one worker has to itself. */
typedef struct {
    Tile *tile;
    size_t slot;
    size_t left;
} Claim;

/* The sweep and the writer must outlive it. */
Board *board_create(const Sweep *sweep, Writer *writer, int threads);

/* No worker may be running. */
void board_destroy(Board *board);

/* ---- For the coordinator. ---- */

uint64_t board_longest_span(const Board *board);

/* True while it has fewer tiles ahead of the workers than it would like. */
bool board_has_room(Board *board);

/* Only when it has room. */
bool board_add(Board *board, Range range, Error *error);

/* Writes the tiles that are finished; with `all`, the finished part of every other one too. */
bool board_write(Board *board, bool all, Error *error);

uint64_t board_finished(Board *board);
uint64_t board_unfinished(Board *board);

/* Returns sooner if a worker has used up a tile or has nothing to do. */
void board_sleep(Board *board, double seconds);

/* Tells the workers to end. */
void board_close(Board *board);

/* ---- For the workers. ---- */

/* The next instance of the claim, which starts zeroed and is renewed here. False if none is left.
 */
bool board_take(Board *board, Claim *claim, uint64_t *index);

void board_put(Board *board, Tile *tile, uint64_t index, const Result *result);

/* Adds to the count of finished instances, and waits for work if `is_idle`. False once closed. */
bool board_check_in(Board *board, uint64_t finished, bool is_idle);

#endif
