#include "driver/tiles/coordinator.h"

#include "driver/bounds.h"
#include "driver/clock.h"
#include "driver/stop.h"
#include "driver/tiles/exchange.h"
#include "driver/tiles/workers.h"

#include <math.h>

/* All in seconds. */
static const double shortest_tile_time = 0.1; /* the work that a rank asks for at once */
static const double report_interval = 0.25;
static const double message_poll = 0.002;
static const double quiet_poll = 0.05;
static const double shortest_commit_interval = 0.25;
static const double longest_commit_interval = 10;

enum {
    LEAST_WISH_FOR_THREAD = 32,
    COMMIT_PAUSE_FACTOR = 4, /* a slow file system is asked to sync less often */
    /* A long run can afford longer tiles and rarer commits, which make for fewer, larger writes. */
    TILES_IN_TIME_SO_FAR = 300,
    COMMITS_IN_TIME_SO_FAR = 100,
    RATE_WINDOWS_IN_TILE = 5,
};

typedef struct {
    const Team *team;
    const Job *job;
    Writer *writer;
    Board *board;
    Exchange *exchange;
    Progress *progress;
    uint64_t thread_share; /* of the pending instances, if all threads got the same */
    double start;
    double next_report;
    double next_wish; /* while it has work */
    double next_commit;
    double rate; /* instances a second on this rank, lately */
    double rate_since;
    uint64_t finished_by_then;
    bool is_exhausted;
    bool is_stopping;
} Coordinator;

static void measure_rate(Coordinator *coordinator, double window) {
    double elapsed = clock_now() - coordinator->rate_since;
    if (elapsed >= window) {
        uint64_t finished = board_finished(coordinator->board);
        coordinator->rate = (double)(finished - coordinator->finished_by_then) / elapsed;
        coordinator->rate_since += elapsed;
        coordinator->finished_by_then = finished;
    }
}

/* Among several ranks, one that holds much time's worth of work may end long after the others. So
 * it asks by its speed, and never holds more than its share of a small sweep. */
static Wish make_wish(Coordinator *coordinator) {
    if (coordinator->is_exhausted || !board_has_room(coordinator->board) ||
        (clock_now() < coordinator->next_wish && board_unfinished(coordinator->board) > 0)) {
        return (Wish){0};
    }
    uint64_t span = board_longest_span(coordinator->board);
    if (coordinator->team->ranks == 1) {
        return (Wish){span, span};
    }
    double tile_time =
        fmax(shortest_tile_time, coordinator->progress->seconds / TILES_IN_TIME_SO_FAR);
    measure_rate(coordinator, tile_time / RATE_WINDOWS_IN_TILE);
    uint64_t threads = (uint64_t)coordinator->team->threads;
    uint64_t room = coordinator->thread_share * threads - board_unfinished(coordinator->board);
    uint64_t by_speed = (uint64_t)(coordinator->rate * tile_time);
    return (Wish){bounds_clamp(by_speed, LEAST_WISH_FOR_THREAD * threads, bounds_least(room, span)),
                  span};
}

static void send_report(Coordinator *coordinator, Wish wish, bool is_done) {
    Report report = {wish, board_finished(coordinator->board), coordinator->is_stopping, is_done};
    exchange_report(coordinator->exchange, report);
    coordinator->next_report = clock_now() + (coordinator->team->rank ? report_interval : 0);
}

/* The first rank is answered at once. In a sweep of few points it would take its whole share from
 * one corner, which may be all the slow ones, before any other rank was heard. */
static void wait_for_turn(Coordinator *coordinator, Range dealt) {
    const Team *team = coordinator->team;
    if (team->rank == 0 && team->ranks > 1 && dealt.pending > 0 &&
        dealt.pending < LEAST_WISH_FOR_THREAD * (uint64_t)team->threads) {
        coordinator->next_wish = clock_now() + message_poll;
    }
}

/* Asks for tiles until the board is full or a reply is on its way. With no wish, it still reports
 * now and then, which is how progress, a stop and signs of life travel. */
static bool fetch_tiles(Coordinator *coordinator, Error *error) {
    for (bool is_first_turn = true;; is_first_turn = false) {
        if (!exchange_awaits_reply(coordinator->exchange)) {
            Wish wish = make_wish(coordinator);
            if (wish.pending || (is_first_turn && clock_now() >= coordinator->next_report)) {
                send_report(coordinator, wish, false);
            }
        }
        Reply reply;
        if (!exchange_poll(coordinator->exchange, &reply)) {
            return true;
        }
        coordinator->is_exhausted = reply.is_exhausted;
        coordinator->is_stopping = reply.stop;
        if (reply.stop) {
            return true;
        }
        if (reply.range.pending && !board_add(coordinator->board, reply.range, error)) {
            return false;
        }
        wait_for_turn(coordinator, reply.range);
    }
}

static bool store_results(Coordinator *coordinator, Error *error) {
    double before = clock_now();
    if (before < coordinator->next_commit) {
        return board_write(coordinator->board, false, error);
    }
    bool ok = board_write(coordinator->board, true, error) &&
              writer_commit(coordinator->writer, false, error);
    double after = clock_now();
    double pause = fmax(COMMIT_PAUSE_FACTOR * (after - before),
                        coordinator->progress->seconds / COMMITS_IN_TIME_SO_FAR);
    coordinator->next_commit =
        after + fmin(fmax(pause, shortest_commit_interval), longest_commit_interval);
    return ok;
}

static void show_progress(Coordinator *coordinator) {
    coordinator->progress->finished = exchange_finished(coordinator->exchange);
    coordinator->progress->seconds = clock_now() - coordinator->start;
    if (coordinator->team->rank == 0) {
        coordinator->job->show(coordinator->job->context, coordinator->progress);
    }
}

static bool has_work(Coordinator *coordinator) {
    coordinator->is_stopping =
        coordinator->is_stopping || stop_cause() || exchange_lost_rank(coordinator->exchange) >= 0;
    return !coordinator->is_stopping &&
           (!coordinator->is_exhausted || board_unfinished(coordinator->board) > 0);
}

static bool compute(Coordinator *coordinator, Error *error) {
    const Team *team = coordinator->team;
    Workers *workers = workers_start(coordinator->job->engine, coordinator->board, team->threads,
                                     coordinator->thread_share, error);
    bool ok = workers != NULL;
    while (ok && has_work(coordinator)) {
        ok = fetch_tiles(coordinator, error) && store_results(coordinator, error);
        show_progress(coordinator);
        bool is_listening =
            team->rank == 0 ? team->ranks > 1 : exchange_awaits_reply(coordinator->exchange);
        if (has_work(coordinator)) {
            board_sleep(coordinator->board, is_listening ? message_poll : quiet_poll);
        }
    }
    workers_stop(workers);
    coordinator->progress->first_rank_done = clock_now() - coordinator->start;
    return ok && board_write(coordinator->board, true, error) &&
           writer_commit(coordinator->writer, true, error);
}

/* No collective call could return without the lost rank, so this is the end. */
static void give_up(const Coordinator *coordinator, int lost_rank) {
    Error error = {0};
    error_set(
        &error, STATUS_FAILED,
        "rank %d has died or stalled; what was stored in %s is safe, and --resume does the rest",
        lost_rank, coordinator->job->path);
    coordinator->job->report_loss(coordinator->job->context, &error);
    MPI_Abort(coordinator->team->communicator, (int)error.status);
}

/* A rank that is done still passes on a stop. A tile that comes now stays pending in the file. */
static void wait_for_others(Coordinator *coordinator) {
    Exchange *exchange = coordinator->exchange;
    coordinator->next_report = 0;
    for (bool has_slept = false; !exchange_is_over(exchange); has_slept = true) {
        clock_sleep(has_slept ? message_poll : 0);
        if (exchange_lost_rank(exchange) >= 0) {
            give_up(coordinator, exchange_lost_rank(exchange));
        }
        coordinator->is_stopping = coordinator->is_stopping || stop_cause();
        if (!exchange_awaits_reply(exchange) && clock_now() >= coordinator->next_report) {
            send_report(coordinator, (Wish){0}, true);
        }
        Reply reply;
        exchange_poll(exchange, &reply);
        show_progress(coordinator);
    }
}

bool coordinator_run(const Team *team, const Job *job, Writer *writer, Progress *progress,
                     Error *error) {
    uint64_t pending = progress->backlog.pending;
    uint64_t total_threads = (uint64_t)team->total_threads;
    Dealer *dealer = dealer_create(writer, progress->total, pending, team->ranks);
    double now = clock_now();
    Coordinator coordinator = {
        .team = team,
        .job = job,
        .writer = writer,
        .board = board_create(job->sweep, writer, team->threads),
        .exchange = exchange_create(team, dealer),
        .progress = progress,
        .thread_share = (pending + total_threads - 1) / total_threads,
        .start = now,
        .next_commit = now + shortest_commit_interval,
        .rate_since = now,
    };
    bool ok = compute(&coordinator, error);
    coordinator.is_stopping = coordinator.is_stopping || !ok;
    wait_for_others(&coordinator);
    ok = ok && exchange_check(coordinator.exchange, error);
    exchange_destroy(coordinator.exchange);
    board_destroy(coordinator.board);
    dealer_destroy(dealer);
    return ok;
}
