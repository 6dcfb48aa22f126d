#include "boundary/refine/refiner.h"

#include "base/memory.h"
#include "boundary/refine/decision.h"
#include "boundary/refine/start.h"
#include "pool/pool.h"

#include <stdlib.h>

/* Between two resonances lie others without end, so an edge is split only so many times more than
 * a cell is halved. */
enum {
    EXTRA_SPLITS = 2
};

typedef struct Task {
    struct Task *next;
    Inquiry inquiry;
    Bracket *brackets; /* a stack of those that are not done */
    size_t count;
    int splits;  /* of the edge so far */
    Probe probe; /* for the top one */
    LongRun *answer;
    double start[]; /* of a probe that starts on an attractor */
} Task;

struct Refiner {
    const Grid *grid;
    Effort effort;
    Records *rows;
    Flow *flow;
    Pool *pool;
    Task *asking;
    Task *answered;
    int open_count;
};

static void push(Task **list, Task *task) {
    task->next = *list;
    *list = task;
}

static Task *pop(Task **list) {
    Task *task = *list;
    *list = task ? task->next : NULL;
    return task;
}

static bool take(void *context, double *parameters, double *initial, Ticket *ticket) {
    Refiner *refiner = context;
    Task *task = ticket->owner = pop(&refiner->asking);
    if (!task) {
        return false;
    }
    transect_instance(&task->inquiry.transect, task->probe.place, parameters, initial);
    for (int i = 0; task->probe.starts_on_side && i < refiner->grid->sweep->model->variable_count;
         i++) {
        initial[i] = task->start[i];
    }
    return true;
}

static void finish(void *context, Ticket ticket, const Result *result) {
    Refiner *refiner = context;
    Task *task = ticket.owner;
    task->answer = long_run_create(refiner->grid->sweep, result);
    push(&refiner->answered, task);
}

Refiner *refiner_create(const Grid *grid, const Engine *engine, Effort effort, Records *rows) {
    Refiner *refiner = memory_allocate(1, sizeof *refiner);
    *refiner = (Refiner){.grid = grid, .effort = effort, .rows = rows};
    refiner->flow = flow_create(engine, effort.is_thrifty);
    refiner->pool = pool_create(engine, (PoolClient){take, finish, refiner});
    return refiner;
}

void refiner_destroy(Refiner *refiner) {
    if (refiner) {
        pool_destroy(refiner->pool);
        flow_destroy(refiner->flow);
    }
    free(refiner);
}

static void add_bracket(Task *task, Bracket bracket) {
    task->brackets = memory_resize(task->brackets, task->count + 1, sizeof bracket);
    task->brackets[task->count++] = bracket;
}

/* Goes on until the task needs a label, or is done. */
static void advance(Refiner *refiner, Task *task) {
    for (; task->count > 0; bracket_release(&task->brackets[--task->count])) {
        Bracket *bracket = &task->brackets[task->count - 1];
        task->probe = decision_advance(&task->inquiry, bracket);
        if (task->probe.purpose != PROBE_NONE) {
            if (task->probe.starts_on_side) {
                start_on_side(&task->inquiry, &bracket->sides[task->probe.side], task->start);
            }
            push(&refiner->asking, task);
            return;
        }
    }
    free(task->brackets);
    free(task);
    refiner->open_count--;
}

void refiner_add(Refiner *refiner, const Edge *edge) {
    size_t size = (size_t)refiner->grid->sweep->model->variable_count;
    Task *task = memory_allocate(1, sizeof *task + size * sizeof(double));
    task->inquiry = (Inquiry){refiner->grid, edge, edge_transect(refiner->grid, edge),
                              refiner->flow, refiner->rows};
    Bracket bracket = bracket_create(long_run_copy(edge_run(edge, 0)),
                                     long_run_copy(edge_run(edge, 1)), refiner->effort);
    for (int k = 0; k < 2; k++) {
        bracket.sides[k].fate = edge->goes_on[k] ? FATE_GOES_ON : FATE_UNKNOWN;
    }
    add_bracket(task, bracket);
    refiner->open_count++;
    advance(refiner, task);
}

int refiner_open_count(const Refiner *refiner) {
    return refiner->open_count;
}

void refiner_work(Refiner *refiner) {
    pool_work(refiner->pool);
    for (Task *task = pop(&refiner->answered); task; task = pop(&refiner->answered)) {
        Bracket upper_part;
        bool may_split = task->splits < refiner->effort.halvings + EXTRA_SPLITS;
        if (bracket_learn(&task->brackets[task->count - 1], task->probe, task->answer,
                          may_split ? &upper_part : NULL)) {
            task->splits++;
            add_bracket(task, upper_part);
        }
        advance(refiner, task);
    }
}
