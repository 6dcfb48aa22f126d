#include "pool/pool.h"

#include "base/memory.h"
#include "integrate/queues.h"
#include "pool/job.h"

#include <stdlib.h>

/* A block of lanes runs when it is full. One that is not gets a turn after this much work
 * elsewhere, in nanoseconds, so that its instances do not hold their tiles open for long. */
static const double turn_length = 1e6;
static const double cost_of_a_start = 200;

/* The lanes and spare jobs for one kernel, made when first needed. */
typedef struct {
    Pool *pool;
    Queues *queues;
    Job *spare;
} KernelShare;

struct Pool {
    const Engine *engine;
    PoolClient client;
    Arena arena;
    KernelShare *shares;
    int under_way;
    double *parameters;
    double *initial;
};

Pool *pool_create(const Engine *engine, PoolClient client) {
    const Model *model = engine->sweep->model;
    Pool *pool = memory_allocate(1, sizeof *pool);
    pool->engine = engine;
    pool->client = client;
    pool->shares = arena_allocate(&pool->arena, engine->variants.count, sizeof(KernelShare));
    pool->parameters = arena_numbers(&pool->arena, model->parameter_count);
    pool->initial = arena_numbers(&pool->arena, model->variable_count);
    return pool;
}

void pool_destroy(Pool *pool) {
    if (pool) {
        for (int variant = 0; variant < pool->engine->variants.count; variant++) {
            queues_destroy(pool->shares[variant].queues);
        }
        arena_release(&pool->arena);
        free(pool);
    }
}

static Stage hand_in_if_done(KernelShare *share, Job *job, Stage stage) {
    if (stage == STAGE_DONE) {
        share->pool->client.finish(share->pool->client.context, job->ticket, &job->result);
        share->pool->under_way--;
        job->next_spare = share->spare;
        share->spare = job;
    }
    return stage;
}

static void loaded(void *share, Integrator *integrator) {
    (void)share;
    classifier_change_lane(((Job *)integrator)->classifier);
}

static Stage review(void *share, Integrator *integrator, Segment *segment) {
    return hand_in_if_done(share, (Job *)integrator, job_review((Job *)integrator, segment));
}

static void surfaced(void *share, Integrator *integrator) {
    (void)share;
    classifier_restart(((Job *)integrator)->classifier);
}

static bool take_instance(Pool *pool) {
    const Engine *engine = pool->engine;
    Ticket ticket = {0};
    if (!pool->client.take(pool->client.context, pool->parameters, pool->initial, &ticket)) {
        return false;
    }
    int variant = variants_choose(&engine->variants, pool->parameters);
    const Kernel *kernel = engine->variants.kernels[variant];
    KernelShare *share = &pool->shares[variant];
    if (!share->queues) {
        *share = (KernelShare){
            pool, queues_create(kernel, (QueueClient){loaded, review, surfaced, share, {0}}), NULL};
    }
    Job *job = share->spare ? share->spare : job_create(kernel, &pool->arena);
    share->spare = job->next_spare;
    job->ticket = ticket;
    pool->under_way++;
    Stage stage = job_begin(job, &engine->sweep->solver, pool->parameters, pool->initial);
    if (hand_in_if_done(share, job, stage) != STAGE_DONE) {
        queues_admit(share->queues, &job->integrator, stage);
    }
    return true;
}

static double run_queues(Pool *pool, bool only_full) {
    double cost = 0;
    for (int variant = 0; variant < pool->engine->variants.count; variant++) {
        cost +=
            pool->shares[variant].queues ? queues_run(pool->shares[variant].queues, only_full) : 0;
    }
    return cost;
}

int pool_work(Pool *pool) {
    bool dry = false;
    double cost = 0;
    while (cost < turn_length && (pool->under_way || !dry)) {
        double added = run_queues(pool, !dry);
        if (added == 0) {
            dry = !take_instance(pool);
            added = cost_of_a_start;
        }
        cost += added;
    }
    run_queues(pool, false);
    /* Zero under way must mean that there was nothing more to take. */
    return pool->under_way ? pool->under_way : !dry;
}
