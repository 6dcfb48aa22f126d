#include "driver/run/estimate.h"

#include "base/golden.h"
#include "driver/clock.h"
#include "pool/pool.h"

static const double shortest_time = 0.25;
static const double longest_time = 2;

enum {
    /* With this many finished for each one in flight, it matters little how far those have got. */
    ENOUGH_FINISHED = 50
};

typedef struct {
    const Sweep *sweep;
    uint64_t total;
    uint64_t stride;
    uint64_t next;
    uint64_t taken;
    Estimate estimate;
} Sampler;

static uint64_t common_divisor(uint64_t first, uint64_t second) {
    while (second) {
        uint64_t rest = first % second;
        first = second;
        second = rest;
    }
    return first;
}

/* Steps of this length visit every instance once, and any first few are spread evenly. */
static uint64_t choose_stride(uint64_t total) {
    uint64_t stride = (uint64_t)(GOLDEN_SHARE * (double)total);
    while (common_divisor(stride, total) != 1) {
        stride++;
    }
    return stride;
}

static bool take(void *context, double *parameters, double *initial, Ticket *ticket) {
    Sampler *sampler = context;
    if (sampler->taken == sampler->total) {
        return false;
    }
    sampler->taken++;
    sampler->next = (sampler->next + sampler->stride) % sampler->total;
    ticket->number = sampler->next;
    sweep_instance(sampler->sweep, sampler->next, parameters, initial);
    return true;
}

static void finish(void *context, Ticket ticket, const Result *result) {
    (void)ticket;
    Sampler *sampler = context;
    sampler->estimate.finished++;
    sampler->estimate.outcome_counts[result->outcome]++;
}

Estimate estimate_sweep(const Sweep *sweep, Engine *engine) {
    Sampler sampler = {.sweep = sweep,
                       .total = sweep->instance_count,
                       .stride = choose_stride(sweep->instance_count)};
    Estimate *estimate = &sampler.estimate;
    Pool *pool = pool_create(engine, (PoolClient){take, finish, &sampler});
    double start = clock_now();
    double busy_before = clock_thread_time();
    uint64_t in_flight = 0;
    bool is_enough = false;
    while (estimate->finished < sampler.total && !is_enough) {
        in_flight = (uint64_t)pool_work(pool);
        bool is_steady = estimate->finished >= ENOUGH_FINISHED * in_flight;
        is_enough = clock_now() - start >= (is_steady ? shortest_time : longest_time);
    }
    double busy = clock_thread_time() - busy_before;
    pool_destroy(pool);
    /* Those in flight count as half done. If they are the most, only a lower bound is honest. */
    estimate->is_minimum = estimate->finished < in_flight;
    double done = (double)estimate->finished + (double)in_flight * (estimate->is_minimum ? 1 : 0.5);
    estimate->seconds = busy / done * (double)sampler.total;
    return *estimate;
}
