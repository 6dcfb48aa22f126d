#include "driver/exchange.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    FIRST_RANK = 0,
    TAG_REPORT = 1,
    TAG_REPLY = 2,
};

struct Exchange {
    const Team *team;
    bool awaits_reply;
    int open_count; /* of the ranks whose last report this one has yet to send or get */
    /* The rest is the first rank's. */
    Dealer *dealer;
    Reply own_reply;
    uint64_t *finished_by_rank;
    uint64_t finished;
    bool stop;
    Error error;
};

Exchange *exchange_create(const Team *team, Dealer *dealer) {
    Exchange *exchange = memory_allocate(1, sizeof *exchange);
    exchange->team = team;
    exchange->dealer = dealer;
    exchange->open_count = team->rank == FIRST_RANK ? team->ranks : 1;
    exchange->finished_by_rank = memory_allocate((size_t)exchange->open_count, sizeof(uint64_t));
    return exchange;
}

void exchange_destroy(Exchange *exchange) {
    if (exchange) {
        free(exchange->finished_by_rank);
    }
    free(exchange);
}

static Reply answer(Exchange *exchange, int rank, const Report *report) {
    exchange->finished += report->finished - exchange->finished_by_rank[rank];
    exchange->finished_by_rank[rank] = report->finished;
    exchange->open_count -= report->is_last;
    exchange->stop = exchange->stop || report->stop;
    Reply reply = {0};
    if (!exchange->stop) {
        exchange->stop =
            !dealer_deal(exchange->dealer, report->wish, &reply.range, &exchange->error);
    }
    reply.is_exhausted = dealer_is_exhausted(exchange->dealer);
    reply.stop = exchange->stop;
    return reply;
}

/* Returns the sender, or -1 if nothing has come. */
static int receive(const Exchange *exchange, int tag, void *message, int size) {
    MPI_Comm communicator = exchange->team->communicator;
    MPI_Status status;
    /* A probe that finds nothing moves the network along, so the next may find something. */
    for (int attempt = 0; attempt < 2; attempt++) {
        int found = 0;
        MPI_Iprobe(MPI_ANY_SOURCE, tag, communicator, &found, &status);
        if (found) {
            MPI_Recv(message, size, MPI_BYTE, status.MPI_SOURCE, tag, communicator,
                     MPI_STATUS_IGNORE);
            return status.MPI_SOURCE;
        }
    }
    return -1;
}

static void serve(Exchange *exchange) {
    /* At most a round, so that the first rank gets to its own work however busy the others are. */
    for (int served = 1; served < exchange->team->ranks; served++) {
        Report report;
        int rank = receive(exchange, TAG_REPORT, &report, sizeof report);
        if (rank < 0) {
            return;
        }
        Reply reply = answer(exchange, rank, &report);
        if (!report.is_last) {
            MPI_Send(&reply, sizeof reply, MPI_BYTE, rank, TAG_REPLY, exchange->team->communicator);
        }
    }
}

bool exchange_awaits_reply(const Exchange *exchange) {
    return exchange->awaits_reply;
}

void exchange_report(Exchange *exchange, Report report) {
    exchange->awaits_reply = !report.is_last;
    if (exchange->team->rank == FIRST_RANK) {
        exchange->own_reply = answer(exchange, FIRST_RANK, &report);
        return;
    }
    MPI_Send(&report, sizeof report, MPI_BYTE, FIRST_RANK, TAG_REPORT,
             exchange->team->communicator);
    exchange->open_count -= report.is_last;
}

bool exchange_poll(Exchange *exchange, Reply *reply) {
    bool has_come = exchange->awaits_reply;
    if (exchange->team->rank == FIRST_RANK) {
        serve(exchange);
        *reply = exchange->own_reply;
    } else if (has_come) {
        has_come = receive(exchange, TAG_REPLY, reply, sizeof *reply) >= 0;
    }
    exchange->awaits_reply = exchange->awaits_reply && !has_come;
    return has_come;
}

bool exchange_is_over(const Exchange *exchange) {
    return exchange->open_count == 0;
}

uint64_t exchange_finished(const Exchange *exchange) {
    return exchange->finished;
}

bool exchange_check(const Exchange *exchange, Error *error) {
    if (exchange->error.status != STATUS_DONE) {
        *error = exchange->error;
    }
    return exchange->error.status == STATUS_DONE;
}
