#include "driver/tiles/tile.h"

#include "base/memory.h"

#include <sched.h>
#include <stdlib.h>

/* A slot goes from OPEN through FILLING to its outcome, to which WRITTEN is later added; or from
 * OPEN through EVICTED to ELSEWHERE. Only OPEN can be changed by two threads. */
enum {
    SLOT_OPEN = OUTCOME_PENDING,
    SLOT_WRITTEN = 0x40,
    SLOT_FILLING = 0x80,
    SLOT_EVICTED,
    SLOT_ELSEWHERE,
    SLOT_UNWANTED,
};

static uint8_t state_of(const Tile *tile, size_t slot) {
    return atomic_load_explicit(&tile->states[slot], memory_order_acquire);
}

static void set_state(Tile *tile, size_t slot, uint8_t state) {
    atomic_store_explicit(&tile->states[slot], state, memory_order_release);
}

static bool leave_open(Tile *tile, size_t slot, uint8_t state) {
    uint8_t open = SLOT_OPEN;
    return atomic_compare_exchange_strong(&tile->states[slot], &open, state);
}

Tile *tile_create(Range range, const uint8_t *stored, Columns *columns, size_t first_slot) {
    Tile *tile = memory_allocate(1, sizeof *tile + range.span);
    tile->range = range;
    tile->columns = columns;
    tile->first_slot = first_slot;
    tile->unclaimed = range.span;
    for (size_t slot = 0; stored && slot < range.span; slot++) {
        if (stored[slot] != OUTCOME_PENDING) {
            set_state(tile, slot, SLOT_UNWANTED);
            tile->unclaimed--;
        }
    }
    return tile;
}

bool tile_wants(const Tile *tile, size_t slot) {
    return state_of(tile, slot) != SLOT_UNWANTED;
}

bool tile_put(Tile *tile, uint64_t index, const Result *result) {
    size_t slot = index - tile->range.first;
    if (!leave_open(tile, slot, SLOT_FILLING)) {
        set_state(tile, slot, SLOT_ELSEWHERE);
        return false;
    }
    columns_put(tile->columns, tile->first_slot + slot, result);
    set_state(tile, slot, result->outcome);
    return true;
}

bool tile_is_settled(Tile *tile) {
    for (; tile->settled < tile->range.span; tile->settled++) {
        uint8_t state = state_of(tile, tile->settled);
        if (state == SLOT_OPEN || state == SLOT_FILLING || state == SLOT_EVICTED) {
            return false;
        }
    }
    return true;
}

/* Reads the outcomes from `slot` up to the next unwanted one, and returns where that is. The new
 * ones lie from `first` to before `end`, and are marked as written. */
static size_t collect(Tile *tile, size_t slot, uint8_t *outcomes, size_t *first, size_t *end) {
    *first = *end = 0;
    for (; slot < tile->range.span; slot++) {
        uint8_t state = state_of(tile, slot);
        if (state == SLOT_UNWANTED) {
            break;
        }
        outcomes[slot] = state < SLOT_FILLING ? state % SLOT_WRITTEN : OUTCOME_PENDING;
        if (state != SLOT_OPEN && state < SLOT_WRITTEN) {
            set_state(tile, slot, state + SLOT_WRITTEN);
            *first = *end ? *first : slot;
            *end = slot + 1;
        }
    }
    return slot;
}

/* One write covers the unfinished instances in between too. Their slots hold anything, and may
 * change meanwhile, but their outcomes were read before and stay pending in the file. */
bool tile_write(Tile *tile, Writer *writer, Error *error) {
    uint8_t *outcomes = memory_allocate(tile->range.span, 1);
    bool ok = true;
    for (size_t slot = 0; ok && tile->columns && slot < tile->range.span; slot++) {
        size_t first = 0;
        size_t end = 0;
        slot = collect(tile, slot, outcomes, &first, &end);
        ok = end == 0 || writer_write(writer, tile->range.first + first, end - first, tile->columns,
                                      tile->first_slot + first, outcomes + first, error);
    }
    free(outcomes);
    return ok;
}

bool tile_evict(Tile *tile, Writer *writer, Error *error) {
    for (size_t slot = tile->settled; slot < tile->range.span; slot++) {
        if (state_of(tile, slot) == SLOT_OPEN) {
            leave_open(tile, slot, SLOT_EVICTED);
        }
        while (state_of(tile, slot) == SLOT_FILLING) {
            sched_yield();
        }
    }
    bool ok = tile_write(tile, writer, error);
    tile->columns = NULL;
    return ok;
}
