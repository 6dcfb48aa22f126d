#include "pool/pool.h"

#include "base/memory.h"
#include "pool/opening.h"
#include "pool/station.h"

#include <stdlib.h>

/* A station runs when it is full. One that is not gets a turn after this much work elsewhere, in
 * nanoseconds, so that its flights do not hold their tiles open for long. */
static const double turn_length = 1e6;

/* The stations and spare flights for one kernel, made when first needed. */
typedef struct {
    Pool *pool;
    Workspace *workspace;
    Station *stations[STAGE_COUNT];
    Flight *spare;
} Fleet;

typedef struct {
    Fleet *fleet;
    Station *station;
} Post;

struct Pool {
    const Engine *engine;
    PoolClient client;
    Arena arena;
    Fleet *fleets;
    Post *posts; /* every station made so far */
    int post_count;
    int in_flight;
    double *parameters;
    double *initial;
};

Pool *pool_create(Engine *engine, PoolClient client) {
    const Model *model = engine->sweep->model;
    Pool *pool = memory_allocate(1, sizeof *pool);
    Arena *arena = &pool->arena;
    pool->engine = engine;
    pool->client = client;
    pool->fleets = arena_allocate(arena, engine->variants.count, sizeof(Fleet));
    pool->posts = arena_allocate(arena, (size_t)engine->variants.count * STAGE_COUNT, sizeof(Post));
    pool->parameters = arena_allocate(arena, model->parameter_count, sizeof(double));
    pool->initial = arena_allocate(arena, model->variable_count, sizeof(double));
    return pool;
}

void pool_destroy(Pool *pool) {
    if (pool) {
        for (int post = 0; post < pool->post_count; post++) {
            station_destroy(pool->posts[post].station);
        }
        for (int variant = 0; variant < pool->engine->variants.count; variant++) {
            workspace_destroy(pool->fleets[variant].workspace);
        }
        arena_release(&pool->arena);
        free(pool);
    }
}

static void send(void *context, Flight *flight, Stage stage) {
    Fleet *fleet = context;
    Pool *pool = fleet->pool;
    if (stage == STAGE_DONE) {
        pool->client.finish(pool->client.context, flight->index, flight->ticket,
                            &flight->instance.result);
        flight->next = fleet->spare;
        fleet->spare = flight;
        pool->in_flight--;
        return;
    }
    if (!fleet->stations[stage]) {
        fleet->stations[stage] = station_create(fleet->workspace->kernel, stage);
        pool->posts[pool->post_count++] = (Post){fleet, fleet->stations[stage]};
    }
    station_admit(fleet->stations[stage], flight);
}

static bool take_instance(Pool *pool) {
    const Engine *engine = pool->engine;
    uint64_t index = 0;
    void *ticket = NULL;
    if (!pool->client.take(pool->client.context, &index, &ticket)) {
        return false;
    }
    sweep_instance(engine->sweep, index, pool->parameters, pool->initial);
    int variant = variants_choose(&engine->variants, pool->parameters);
    Fleet *fleet = &pool->fleets[variant];
    if (!fleet->workspace) {
        *fleet =
            (Fleet){.pool = pool, .workspace = workspace_create(engine->variants.kernels[variant])};
    }
    Flight *flight = fleet->spare
                         ? fleet->spare
                         : flight_create(fleet->workspace, &engine->sweep->solver, &pool->arena);
    fleet->spare = flight->next;
    flight->index = index;
    flight->ticket = ticket;
    flight->instance.solver = &engine->sweep->solver;
    flight->inquest.under_way = flight->inquest.overflowed = false;
    pool->in_flight++;
    send(fleet, flight, opening_begin(flight, pool->parameters, pool->initial));
    return true;
}

static double run_stations(Pool *pool, bool only_full) {
    double cost = 0;
    for (int index = 0; index < pool->post_count; index++) {
        Post post = pool->posts[index];
        if (station_load(post.station) >= (only_full ? station_lane_count(post.station) : 1)) {
            cost += station_run(post.station, (Dispatcher){send, post.fleet});
        }
    }
    return cost;
}

int pool_work(Pool *pool) {
    bool dry = false;
    double cost = 0;
    while (cost < turn_length && (pool->in_flight || !dry)) {
        double added = run_stations(pool, !dry);
        if (added == 0) {
            dry = !take_instance(pool);
            added = 200;
        }
        cost += added;
    }
    run_stations(pool, false);
    /* Zero in flight must mean that there was nothing more to take. */
    return pool->in_flight ? pool->in_flight : !dry;
}
