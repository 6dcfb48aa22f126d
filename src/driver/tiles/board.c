#include "driver/tiles/board.h"

#include "base/memory.h"
#include "driver/bounds.h"
#include "driver/clock.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    /* More threads get larger tiles, up to a point. */
    TILE_BYTES_FOR_THREAD = 2 << 20,
    TILE_THREADS = 4,
    SHORTEST_SPAN = 16,
    LONGEST_SPAN = 1 << 16,
    /* The tiles ahead must fit in the ring several times, so that none of them is ever evicted. */
    TILES_AHEAD = 3,
    RING_TILES = 8,
    LARGEST_CLAIM = 128,
    CLAIMS_LEFT_FOR_EACH_THREAD = 8,
};

/* A result that came after its tile's eviction. */
typedef struct Straggler {
    struct Straggler *next;
    uint64_t index;
    uint8_t outcome;
    Columns *columns;
} Straggler;

struct Board {
    const Sweep *sweep;
    Writer *writer;
    uint64_t threads;
    uint64_t longest_span;
    Columns *ring;
    uint64_t ring_end; /* counts on without wrapping */
    uint64_t added;
    Tile *tiles; /* oldest first */
    _Atomic uint64_t finished;
    atomic_bool is_closed;

    pthread_mutex_t mutex; /* guards the rest */
    pthread_cond_t for_workers;
    pthread_cond_t for_coordinator;
    bool has_news;
    Tile *ahead[TILES_AHEAD]; /* those with slots to claim, oldest first */
    int ahead_count;
    uint64_t unclaimed;
    Straggler *stragglers;
};

Board *board_create(const Sweep *sweep, Writer *writer, int threads) {
    Board *board = memory_allocate(1, sizeof *board);
    board->sweep = sweep;
    board->writer = writer;
    board->threads = (uint64_t)threads;
    uint64_t bytes = TILE_BYTES_FOR_THREAD * bounds_least(board->threads, TILE_THREADS);
    board->longest_span =
        bounds_clamp(bytes / columns_instance_size(sweep), SHORTEST_SPAN, LONGEST_SPAN);
    board->ring = columns_create(sweep, RING_TILES * board->longest_span);
    pthread_mutex_init(&board->mutex, NULL);
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&board->for_workers, NULL);
    pthread_cond_init(&board->for_coordinator, &steady);
    pthread_condattr_destroy(&steady);
    return board;
}

/* Returns the next one. */
static Straggler *drop_straggler(Straggler *straggler) {
    Straggler *next = straggler->next;
    columns_destroy(straggler->columns);
    free(straggler);
    return next;
}

static void drop_tile(Tile **link) {
    Tile *tile = *link;
    *link = tile->next;
    free(tile);
}

void board_destroy(Board *board) {
    if (!board) {
        return;
    }
    while (board->tiles) {
        drop_tile(&board->tiles);
    }
    while (board->stragglers) {
        board->stragglers = drop_straggler(board->stragglers);
    }
    pthread_cond_destroy(&board->for_workers);
    pthread_cond_destroy(&board->for_coordinator);
    pthread_mutex_destroy(&board->mutex);
    columns_destroy(board->ring);
    free(board);
}

uint64_t board_longest_span(const Board *board) {
    return board->longest_span;
}

bool board_has_room(Board *board) {
    pthread_mutex_lock(&board->mutex);
    bool has_room = board->ahead_count < TILES_AHEAD;
    pthread_mutex_unlock(&board->mutex);
    return has_room;
}

/* Takes the ring's next stretch, from the tiles that had it on the last turn. */
static bool take_stretch(Board *board, uint64_t span, Error *error) {
    uint64_t size = RING_TILES * board->longest_span;
    uint64_t before_wrap = size - board->ring_end % size;
    board->ring_end += span > before_wrap ? before_wrap + span : span;
    bool ok = true;
    for (Tile *tile = board->tiles; ok && tile && tile->ring_position + size < board->ring_end;
         tile = tile->next) {
        ok = !tile->columns || tile_evict(tile, board->writer, error);
    }
    return ok;
}

static void offer(Board *board, Tile *tile) {
    Tile **end = &board->tiles;
    while (*end) {
        end = &(*end)->next;
    }
    *end = tile;
    board->added += tile->unclaimed;
    pthread_mutex_lock(&board->mutex);
    if (tile->unclaimed > 0) {
        board->ahead[board->ahead_count++] = tile;
        board->unclaimed += tile->unclaimed;
    }
    pthread_mutex_unlock(&board->mutex);
    pthread_cond_broadcast(&board->for_workers);
}

bool board_add(Board *board, Range range, Error *error) {
    uint8_t *stored = range.pending < range.span ? memory_allocate(range.span, 1) : NULL;
    bool ok =
        (!stored || writer_read_outcomes(board->writer, range.first, range.span, stored, error)) &&
        take_stretch(board, range.span, error);
    if (ok) {
        uint64_t position = board->ring_end - range.span;
        size_t first_slot = position % (RING_TILES * board->longest_span);
        Tile *tile = tile_create(range, stored, board->ring, first_slot);
        tile->ring_position = position;
        offer(board, tile);
    }
    free(stored);
    return ok;
}

static bool write_stragglers(Board *board, Error *error) {
    pthread_mutex_lock(&board->mutex);
    Straggler *straggler = board->stragglers;
    board->stragglers = NULL;
    pthread_mutex_unlock(&board->mutex);
    bool ok = true;
    for (; straggler; straggler = drop_straggler(straggler)) {
        ok = ok && writer_write(board->writer, straggler->index, 1, straggler->columns, 0,
                                &straggler->outcome, error);
    }
    return ok;
}

bool board_write(Board *board, bool all, Error *error) {
    for (Tile **link = &board->tiles; *link;) {
        bool is_settled = tile_is_settled(*link);
        if ((is_settled || all) && !tile_write(*link, board->writer, error)) {
            return false;
        }
        if (is_settled) {
            drop_tile(link);
        } else {
            link = &(*link)->next;
        }
    }
    return write_stragglers(board, error);
}

uint64_t board_finished(Board *board) {
    return board->finished;
}

uint64_t board_unfinished(Board *board) {
    return board->added - board->finished;
}

void board_sleep(Board *board, double seconds) {
    struct timespec end = clock_after(seconds);
    pthread_mutex_lock(&board->mutex);
    for (int late = 0; !board->has_news && !late;) {
        late = pthread_cond_timedwait(&board->for_coordinator, &board->mutex, &end);
    }
    board->has_news = false;
    pthread_mutex_unlock(&board->mutex);
}

void board_close(Board *board) {
    pthread_mutex_lock(&board->mutex);
    board->is_closed = true;
    pthread_mutex_unlock(&board->mutex);
    pthread_cond_broadcast(&board->for_workers);
}

static void wake_coordinator(Board *board) {
    board->has_news = true;
    pthread_cond_signal(&board->for_coordinator);
}

/* Claims shrink as the work runs out, so that the threads finish together. */
static Claim claim_slots(Board *board) {
    Tile *tile = board->ahead[0];
    uint64_t share = board->unclaimed / (CLAIMS_LEFT_FOR_EACH_THREAD * board->threads);
    Claim claim = {tile, tile->claimed,
                   bounds_clamp(share, 1, bounds_least(LARGEST_CLAIM, tile->unclaimed))};
    for (size_t found = 0; found < claim.left; tile->claimed++) {
        found += tile_wants(tile, tile->claimed);
    }
    board->unclaimed -= claim.left;
    tile->unclaimed -= claim.left;
    if (tile->unclaimed == 0) {
        board->ahead_count--;
        for (int place = 0; place < board->ahead_count; place++) {
            board->ahead[place] = board->ahead[place + 1];
        }
        wake_coordinator(board);
    }
    return claim;
}

bool board_take(Board *board, Claim *claim, uint64_t *index) {
    if (claim->left == 0) {
        pthread_mutex_lock(&board->mutex);
        *claim = board->ahead_count > 0 ? claim_slots(board) : (Claim){0};
        pthread_mutex_unlock(&board->mutex);
    }
    if (claim->left == 0) {
        return false;
    }
    while (!tile_wants(claim->tile, claim->slot)) {
        claim->slot++;
    }
    *index = claim->tile->range.first + claim->slot++;
    claim->left--;
    return true;
}

void board_put(Board *board, Tile *tile, uint64_t index, const Result *result) {
    if (tile_put(tile, index, result)) {
        return;
    }
    Straggler *straggler = memory_allocate(1, sizeof *straggler);
    *straggler = (Straggler){NULL, index, result->outcome, columns_create(board->sweep, 1)};
    columns_put(straggler->columns, 0, result);
    pthread_mutex_lock(&board->mutex);
    straggler->next = board->stragglers;
    board->stragglers = straggler;
    pthread_mutex_unlock(&board->mutex);
}

bool board_check_in(Board *board, uint64_t finished, bool is_idle) {
    board->finished += finished;
    if (is_idle) {
        pthread_mutex_lock(&board->mutex);
        wake_coordinator(board);
        while (board->ahead_count == 0 && !board->is_closed) {
            pthread_cond_wait(&board->for_workers, &board->mutex);
        }
        pthread_mutex_unlock(&board->mutex);
    }
    return !board->is_closed;
}
