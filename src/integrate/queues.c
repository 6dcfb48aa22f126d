#include "integrate/queues.h"

#include "base/memory.h"
#include "integrate/fixed_step.h"
#include "integrate/state/lane.h"

#include "thresholds/stepping.h"

#include <stdlib.h>

typedef struct {
    Stage stage;
    LaneBlock *block; /* made when first needed */

    int lane_count;
    Segment *segments;        /* the view of each lane */
    Integrator **integrators; /* in each lane, or NULL */
    Integrator *first_waiting;
    Integrator *last_waiting;
    int load; /* in lanes and waiting */
} Queue;

struct Queues {
    const Kernel *kernel;
    QueueClient client;
    Queue by_stage[STAGE_COUNT];
};

Queues *queues_create(const Kernel *kernel, QueueClient client) {
    return memory_copy(&(Queues){kernel, .client = client}, 1, sizeof(Queues));
}

void queues_destroy(Queues *queues) {
    for (int stage = 0; queues && stage < STAGE_COUNT; stage++) {
        Queue *queue = &queues->by_stage[stage];

        lane_block_destroy(queue->block);
        free(queue->integrators);
        free(queue->segments);
    }
    free(queues);
}

static Unit unit_of(Stage stage) {
    static const Unit units[STAGE_COUNT] = {
        [STAGE_TANGENT] = UNIT_TANGENT_STEPPER,    [STAGE_POINT] = UNIT_POINT_STEPPER,
        [STAGE_FIXED_POINT] = UNIT_POINT_STEPPER,  [STAGE_STIFF] = UNIT_STIFF_STEPPER,
        [STAGE_SERIES] = UNIT_SERIES_STEPPER,      [STAGE_LONG_SERIES] = UNIT_SERIES_STEPPER,
        [STAGE_FIXED_SERIES] = UNIT_SERIES_STEPPER};
    return units[stage];
}

static void prepare(Queue *queue, const Queues *queues, Stage stage) {
    Unit unit = unit_of(stage);
    bool holds_point = unit >= UNIT_POINT_STEPPER;
    bool is_runge_kutta =
        stage != STAGE_STIFF && unit != UNIT_SERIES_STEPPER && !queues->client.stepper.advance;
    bool by_pair = queues->kernel->routines->steps_by_pair;
    queue->stage = stage;
    queue->block = lane_block_create(queues->kernel, unit,
                                     stage == STAGE_FIXED_STATE || stage == STAGE_FIXED_POINT ||
                                         stage == STAGE_FIXED_SERIES);
    queue->block->lanes.rows_in_step = stage == STAGE_SERIES ? SERIES_ROWS : 1;
    queue->lane_count = queue->block->lane_count;
    queue->segments = memory_allocate(queue->lane_count, sizeof(Segment));
    queue->integrators = memory_allocate(queue->lane_count, sizeof(void *));
    for (int index = 0; index < queue->lane_count; index++) {
        queue->segments[index] = (Segment){.lane = lane_block_at(queue->block, index),
                                           .last = SEGMENT_STEPS,
                                           .stride = stage == STAGE_DECIMATED ? DECIMATION : 1,
                                           .holds_point = holds_point,
                                           .has_tangent = unit >= UNIT_TANGENT_STEPPER,
                                           .implicit = stage == STAGE_STIFF,
                                           .by_series = unit == UNIT_SERIES_STEPPER,
                                           .by_rk4 = is_runge_kutta && !by_pair,
                                           .by_pair = is_runge_kutta && by_pair};
    }
}

void queues_admit(Queues *queues, Integrator *integrator, Stage stage) {
    Queue *queue = &queues->by_stage[stage];
    if (!queue->block) {
        prepare(queue, queues, stage);
    }
    integrator->next = NULL;
    *(queue->first_waiting ? &queue->last_waiting->next : &queue->first_waiting) = integrator;
    queue->last_waiting = integrator;
    queue->load++;
}

/* Once none is waiting, the last lanes move into the gaps, so that fewer groups are stepped. */
static int close_gaps(Queue *queue, int used) {
    for (int gap = 0; gap < used; gap++) {
        if (!queue->integrators[gap]) {
            int last = used - 1;
            lane_move(queue->segments[gap].lane, queue->segments[last].lane);
            queue->segments[gap].dynamics = queue->segments[last].dynamics;
            queue->integrators[gap] = queue->integrators[last];
            queue->integrators[last] = NULL;
            while (!queue->integrators[used - 1]) {
                used--;
            }
        }
    }
    return used;
}

/* Returns the number of lanes up to the last that is busy. */
static int fill_lanes(Queue *queue, QueueClient client) {
    int used = 0;
    for (int index = 0; index < queue->lane_count; index++) {
        if (!queue->integrators[index] && queue->first_waiting) {
            Integrator *integrator = queue->integrators[index] = queue->first_waiting;
            queue->first_waiting = integrator->next;
            lane_load(integrator, &queue->segments[index]);
            if (client.loaded) {
                client.loaded(client.context, integrator);
            }
            if (queue->stage == STAGE_UNRECORDED) {
                fixed_step_begin_leg(integrator);
            }
        }
        queue->segments[index].last = SEGMENT_STEPS;
        queue->segments[index].jump = NULL;
        if (queue->integrators[index]) {
            used = index + 1;
        } else if (*lane_at(queue->segments[index].lane, LANE_ALLOWANCE) != 0) {
            lane_idle(queue->segments[index].lane);
        }
    }
    return close_gaps(queue, used);
}

static double step_lanes(Queue *queue, int used, OwnStepper own) {
    LaneBlock *block = queue->block;
    const Stepper *stepper = block->stepper;
    block->lanes.busy_groups = (used + stepper->width - 1) / stepper->width;
    double cost = 2.0 * block->rates->step_count * block->lanes.busy_groups;
    double fixed_step = queue->integrators[used - 1]->stepping.solver->step;
    if (queue->stage == STAGE_UNRECORDED) {
        stepper->run_unrecorded(&block->lanes, fixed_step, UNRECORDED_STEPS);
        return cost * UNRECORDED_STEPS;
    }
    if (queue->stage == STAGE_DECIMATED) {
        stepper->run_decimated(&block->lanes, fixed_step);
        return cost * (DECIMATION + 1) * SEGMENT_STEPS;
    }
    if (queue->stage >= STAGE_STIFF) {
        stepper->advance(&block->lanes);
        return 5 * cost * SEGMENT_STEPS;
    }
    for (int index = 0; own.advance && index < used; index++) {
        if (queue->integrators[index]) {
            own.advance(own.context, &queue->segments[index]);
        }
    }
    (own.advance ? stepper->sum_up : stepper->advance)(&block->lanes);
    return 2 * cost * SEGMENT_STEPS;
}

static Stage review(QueueClient client, Stage stage, Integrator *integrator, Segment *segment) {
    if (stage != STAGE_UNRECORDED) {
        return client.review(client.context, integrator, segment);
    }
    Stage next = fixed_step_review(integrator, segment->lane);
    if (next != STAGE_STAY && integrator->watch != WATCH_OVER) {
        client.surfaced(client.context, integrator);
    }
    return next;
}

static double run_queue(Queues *queues, Queue *queue) {
    int used = fill_lanes(queue, queues->client);
    double cost = step_lanes(queue, used, queues->client.stepper);
    for (int index = 0; index < used; index++) {
        Integrator *integrator = queue->integrators[index];
        Stage next = integrator
                         ? review(queues->client, queue->stage, integrator, &queue->segments[index])
                         : STAGE_STAY;
        if (next != STAGE_STAY) {
            queue->integrators[index] = NULL;
            queue->load--;
        }
        if (next < STAGE_COUNT) {
            queues_admit(queues, integrator, next);
        }
    }
    return cost;
}

double queues_run(Queues *queues, bool only_full) {
    double cost = 0;
    for (Queue *queue = queues->by_stage; queue < queues->by_stage + STAGE_COUNT; queue++) {
        if (queue->load && (!only_full || queue->load >= queue->lane_count)) {
            cost += run_queue(queues, queue);
        }
    }
    return cost;
}
