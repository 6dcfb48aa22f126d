/* One thread's lanes: fill, step, check, classify, refill. An instance's result depends on that
 * instance alone, never on its lane, its neighbours or the order in which they come. */
#ifndef ECOSWEEP_POOL_POOL_H
#define ECOSWEEP_POOL_POOL_H

#include "dynamics/result.h"
#include "pool/engine.h"
#include "pool/ticket.h"

typedef struct Pool Pool;

/* Where instances come from and go to. Both are called from within `pool_work`. */
typedef struct {
    /* Fills in the next instance, or is false if there is none just now. Parameters that the sweep
     * holds fixed must have its values. */
    bool (*take)(void *context, double *parameters, double *initial, Ticket *ticket);
    /* Instances finish in any order. The result is valid during the call. */
    void (*finish)(void *context, Ticket ticket, const Result *result);
    void *context;
} PoolClient;

/* One for each thread. The engine must outlive it. */
Pool *pool_create(const Engine *engine, PoolClient client);

/* Drops the instances under way. */
void pool_destroy(Pool *pool);

/* Works for a short while (about a millisecond on a small model), however slow the instances are.
 * Returns the number still under way, at most a few hundred; 0 means that `take` had no more. */
int pool_work(Pool *pool);

#endif
