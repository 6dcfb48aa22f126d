/* The messages between ranks. A rank sends the first one a report, and gets one reply before it
 * sends the next. The first rank reports to itself in the same way. No call waits for another rank.
 */
#ifndef ECOSWEEP_DRIVER_TILES_EXCHANGE_H
#define ECOSWEEP_DRIVER_TILES_EXCHANGE_H

#include "driver/team.h"
#include "driver/tiles/dealer.h"

typedef struct {
    Wish wish;         /* may be empty */
    uint64_t finished; /* on this rank, in all */
    bool stop;         /* asks every rank to stop */
    bool is_done;      /* this rank has stored all that it will */
} Report;

typedef struct {
    Range range;
    bool is_exhausted; /* no range will follow this one */
    bool stop;
} Reply;

typedef struct Exchange Exchange;

/* Only the first rank uses the dealer, which must outlive the exchange.
 */
Exchange *exchange_create(const Team *team, Dealer *dealer);
void exchange_destroy(Exchange *exchange);

bool exchange_awaits_reply(const Exchange *exchange);
void exchange_report(Exchange *exchange, Report report);

/* True if the awaited reply has come. On the first rank it also answers the other ranks. */
bool exchange_poll(Exchange *exchange, Reply *reply);

/* True once every rank is done and no message is on its way. Until then, keep reporting. */
bool exchange_is_over(const Exchange *exchange);

/* On the first rank: the sum over the latest reports. */
uint64_t exchange_finished(const Exchange *exchange);

/* A rank that has been silent for so long that it must be dead, or -1. Always -1 under a launcher
 * that sees to this itself, since a stalled file system can silence a rank too. */
int exchange_lost_rank(const Exchange *exchange);

/* False if the dealer failed, in which case the ranks were told to stop. */
bool exchange_check(const Exchange *exchange, Error *error);

#endif
