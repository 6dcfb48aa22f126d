#include "driver/tiles/exchange.h"

#include "base/memory.h"
#include "driver/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double longest_silence = 30;
static const double longest_tick = 0.5;

enum {
    FIRST_RANK = 0,
    TAG_REPORT = 1,
    TAG_REPLY = 2,
    /* Empty. The first rank sends it to all once all are done, and each sends it back. */
    TAG_END = 3,
};

typedef struct {
    Report report; /* its latest */
    double heard_at;
    MPI_Request sending;
    union {
        Report report;
        Reply reply;
    } outbox;
} Peer;

struct Exchange {
    const Team *team;
    bool awaits_reply;
    int ends_awaited;
    int peer_count;
    Peer *peers; /* every rank on the first; elsewhere just the first */
    /* A clock that runs only while this rank listens, so that being suspended accuses nobody. */
    double listened;
    double polled_at;
    bool minds_silence;
    /* The rest is the first rank's. */
    Dealer *dealer;
    Reply own_reply;
    int done_count;
    uint64_t finished;
    bool stop;
    Error error;
};

Exchange *exchange_create(const Team *team, Dealer *dealer) {
    Exchange *exchange = memory_allocate(1, sizeof *exchange);
    exchange->team = team;
    exchange->dealer = dealer;
    exchange->peer_count = team->rank == FIRST_RANK ? team->ranks : 1;
    exchange->ends_awaited = exchange->peer_count;
    exchange->peers = memory_allocate((size_t)exchange->peer_count, sizeof(Peer));
    for (int rank = 0; rank < exchange->peer_count; rank++) {
        exchange->peers[rank].sending = MPI_REQUEST_NULL;
    }
    exchange->minds_silence = !team_launcher_sees_deaths();
    return exchange;
}

/* The checker cannot follow a request from one call to the next.
 * NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker) */

/* The last message to a peer has always been answered or is about to be, so this is brief. */
static void finish_sending(Peer *peer) {
    int which = 0; /* clang-tidy 14 crashes on a plain MPI_Wait here */
    MPI_Waitany(1, &peer->sending, &which, MPI_STATUS_IGNORE);
}

void exchange_destroy(Exchange *exchange) {
    if (!exchange) {
        return;
    }
    for (int rank = 0; rank < exchange->peer_count; rank++) {
        finish_sending(&exchange->peers[rank]);
    }
    free(exchange->peers);
    free(exchange);
}

/* It does not wait, since even a buffered send to a dead rank never returns. */
static void post(Exchange *exchange, int rank, int tag, const void *message, int size) {
    Peer *peer = &exchange->peers[rank];
    finish_sending(peer);
    memcpy(&peer->outbox, message, (size_t)size);
    MPI_Isend(&peer->outbox, size, MPI_BYTE, rank, tag, exchange->team->communicator,
              &peer->sending);
}

/* Takes the oldest message of some rank into `message`, which has room for `size` bytes. */
static bool receive(Exchange *exchange, void *message, int size, MPI_Status *status) {
    MPI_Comm communicator = exchange->team->communicator;
    int found = 0;
    /* A probe that finds nothing moves the network along, so the next may find something. */
    for (int attempt = 0; attempt < 2 && !found; attempt++) {
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, communicator, &found, status);
    }
    if (found) {
        MPI_Recv(message, size, MPI_BYTE, status->MPI_SOURCE, status->MPI_TAG, communicator,
                 MPI_STATUS_IGNORE);
        exchange->peers[status->MPI_SOURCE].heard_at = exchange->listened;
        exchange->ends_awaited -= status->MPI_TAG == TAG_END;
    }
    return found;
}

static void announce_end(Exchange *exchange) {
    for (int rank = FIRST_RANK + 1; rank < exchange->team->ranks; rank++) {
        post(exchange, rank, TAG_END, "", 0);
    }
    exchange->ends_awaited--;
}

static void answer(Exchange *exchange, int rank, const Report *report) {
    Report *last = &exchange->peers[rank].report;
    bool has_ended = report->is_done && !last->is_done;
    exchange->finished += report->finished - last->finished;
    *last = *report;
    Reply reply = {0};
    exchange->stop = exchange->stop || report->stop ||
                     !dealer_deal(exchange->dealer, report->wish, &reply.range, &exchange->error);
    reply.is_exhausted = dealer_is_exhausted(exchange->dealer);
    reply.stop = exchange->stop;
    if (rank == FIRST_RANK) {
        exchange->own_reply = reply;
    } else if (exchange->done_count < exchange->team->ranks) {
        post(exchange, rank, TAG_REPLY, &reply, sizeof reply);
    }
    if (has_ended && ++exchange->done_count == exchange->team->ranks) {
        announce_end(exchange);
    }
}

/* At most a round, so that the first rank gets to its own work however busy the others are. */
static void serve(Exchange *exchange) {
    Report report;
    MPI_Status status;
    for (int served = 1;
         served < exchange->team->ranks && receive(exchange, &report, sizeof report, &status);
         served++) {
        if (status.MPI_TAG == TAG_REPORT) {
            answer(exchange, status.MPI_SOURCE, &report);
        }
    }
}

bool exchange_awaits_reply(const Exchange *exchange) {
    return exchange->awaits_reply;
}

void exchange_report(Exchange *exchange, Report report) {
    exchange->awaits_reply = true;
    if (exchange->team->rank == FIRST_RANK) {
        answer(exchange, FIRST_RANK, &report);
    } else {
        post(exchange, FIRST_RANK, TAG_REPORT, &report, sizeof report);
    }
}

bool exchange_poll(Exchange *exchange, Reply *reply) {
    double now = clock_now();
    exchange->listened += fmin(now - exchange->polled_at, longest_tick);
    exchange->polled_at = now;
    bool has_come = false;
    MPI_Status status;
    if (exchange->team->rank == FIRST_RANK) {
        serve(exchange);
        *reply = exchange->own_reply;
        has_come = exchange->awaits_reply;
    } else if (receive(exchange, reply, sizeof *reply, &status)) {
        has_come = status.MPI_TAG == TAG_REPLY;
        if (!has_come) {
            post(exchange, FIRST_RANK, TAG_END, "", 0);
        }
    }
    exchange->awaits_reply = exchange->awaits_reply && !has_come;
    return has_come;
}

/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

bool exchange_is_over(const Exchange *exchange) {
    return exchange->ends_awaited == 0;
}

uint64_t exchange_finished(const Exchange *exchange) {
    return exchange->finished;
}

int exchange_lost_rank(const Exchange *exchange) {
    int own = exchange->team->rank;
    /* If the first rank dies, the second gets time to say so for all. */
    double limit = own > 1 ? 2 * longest_silence : longest_silence;
    for (int rank = 0; exchange->minds_silence && rank < exchange->peer_count; rank++) {
        if (rank != own && exchange->listened - exchange->peers[rank].heard_at > limit) {
            return rank;
        }
    }
    return -1;
}

bool exchange_check(const Exchange *exchange, Error *error) {
    if (exchange->error.status != STATUS_DONE) {
        *error = exchange->error;
    }
    return exchange->error.status == STATUS_DONE;
}
