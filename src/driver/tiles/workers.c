#include "driver/tiles/workers.h"

#include "base/memory.h"
#include "pool/pool.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

struct Workers {
    Engine *engine;
    Board *board;
    int threads;
    uint64_t most_in_flight;
    pthread_t leader;
};

typedef struct {
    const Sweep *sweep;
    Board *board;
    Claim claim;
    uint64_t room;     /* for more instances in flight */
    uint64_t finished; /* since the last check-in */
} Worker;

static bool take(void *context, double *parameters, double *initial, Ticket *ticket) {
    Worker *worker = context;
    if (worker->room == 0 || !board_take(worker->board, &worker->claim, &ticket->number)) {
        return false;
    }
    worker->room--;
    ticket->owner = worker->claim.tile;
    sweep_instance(worker->sweep, ticket->number, parameters, initial);
    return true;
}

static void finish(void *context, Ticket ticket, const Result *result) {
    Worker *worker = context;
    board_put(worker->board, ticket.owner, ticket.number, result);
    worker->room++;
    worker->finished++;
}

static void work(const Workers *workers) {
    Worker worker = {workers->engine->sweep, workers->board, .room = workers->most_in_flight};
    Pool *pool = pool_create(workers->engine, (PoolClient){take, finish, &worker});
    bool is_idle = false;
    while (board_check_in(worker.board, worker.finished, is_idle)) {
        worker.finished = 0;
        is_idle = pool_work(pool) == 0 && worker.claim.left == 0;
    }
    pool_destroy(pool);
}

static void *lead(void *context) {
    const Workers *workers = context;
#pragma omp parallel default(none) shared(workers) num_threads(workers->threads)
    work(workers);
    return NULL;
}

Workers *workers_start(Engine *engine, Board *board, int threads, uint64_t most_in_flight,
                       Error *error) {
    Workers *workers = memory_allocate(1, sizeof *workers);
    workers->engine = engine;
    workers->board = board;
    workers->threads = threads;
    workers->most_in_flight = most_in_flight;
    int cause = pthread_create(&workers->leader, NULL, lead, workers);
    if (cause) {
        error_set(error, STATUS_FAILED, "cannot start a thread: %s", strerror(cause));
        free(workers);
        return NULL;
    }
    return workers;
}

void workers_stop(Workers *workers) {
    if (workers) {
        board_close(workers->board);
        pthread_join(workers->leader, NULL);
    }
    free(workers);
}
