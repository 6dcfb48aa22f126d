#include "driver/tiles/dealer.h"

#include "base/memory.h"
#include "driver/bounds.h"

#include <stdlib.h>

enum {
    WINDOW = 1 << 18,
    TILES_LEFT_FOR_EACH_RANK = 8,
    SMALLEST_PART_OF_WISH = 64,
};

struct Dealer {
    Writer *writer;
    uint64_t total;
    uint64_t ranks;
    uint64_t next;      /* the first instance not yet passed */
    uint64_t remaining; /* pending instances from there on */
    /* The file's outcomes around `next`. No rank writes beyond it, so they stay true. */
    uint64_t window_first;
    uint64_t window_end;
    uint8_t window[WINDOW];
};

Dealer *dealer_create(Writer *writer, uint64_t total, uint64_t pending, int ranks) {
    Dealer *dealer = memory_allocate(1, sizeof *dealer);
    dealer->writer = writer;
    dealer->total = total;
    dealer->ranks = (uint64_t)ranks;
    dealer->remaining = pending;
    return dealer;
}

void dealer_destroy(Dealer *dealer) {
    free(dealer);
}

bool dealer_is_exhausted(const Dealer *dealer) {
    return dealer->remaining == 0 || dealer->next == dealer->total;
}

/* Tiles shrink toward the end, so that the ranks finish together whatever the last ones cost. */
static uint64_t tile_size(const Dealer *dealer, Wish wish) {
    uint64_t size = wish.pending;
    if (dealer->ranks > 1) {
        uint64_t share = dealer->remaining / (TILES_LEFT_FOR_EACH_RANK * dealer->ranks) + 1;
        size = bounds_clamp(share, size / SMALLEST_PART_OF_WISH, size);
    }
    return bounds_least(bounds_least(size, wish.longest_span), dealer->remaining);
}

static bool move_window(Dealer *dealer, Error *error) {
    uint64_t count = bounds_least(WINDOW, dealer->total - dealer->next);
    dealer->window_first = dealer->next;
    dealer->window_end = dealer->next + count;
    return writer_read_outcomes(dealer->writer, dealer->next, count, dealer->window, error);
}

/* The range starts and ends on a pending instance. */
static bool gather(Dealer *dealer, uint64_t size, uint64_t longest_span, Range *range,
                   Error *error) {
    for (; range->pending < size && dealer->next < dealer->total; dealer->next++) {
        if (range->pending > 0 && dealer->next - range->first == longest_span) {
            break;
        }
        if (dealer->next >= dealer->window_end && !move_window(dealer, error)) {
            return false;
        }
        if (dealer->window[dealer->next - dealer->window_first] == OUTCOME_PENDING) {
            range->first = range->pending++ ? range->first : dealer->next;
            range->span = dealer->next - range->first + 1;
        }
    }
    return true;
}

bool dealer_deal(Dealer *dealer, Wish wish, Range *range, Error *error) {
    uint64_t size = tile_size(dealer, wish);
    *range = (Range){0};
    if (dealer->remaining == dealer->total - dealer->next) {
        *range = (Range){dealer->next, size, size};
        dealer->next += size;
    } else if (!gather(dealer, size, wish.longest_span, range, error)) {
        return false;
    }
    dealer->remaining -= range->pending;
    return true;
}
