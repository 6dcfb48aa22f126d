#include "integrate/path.h"

#include "base/memory.h"
#include "integrate/error_floor.h"
#include "integrate/failure.h"
#include "integrate/jumps/generations.h"
#include "integrate/jumps/locate.h"
#include "integrate/review.h"
#include "integrate/start.h"

#include <stdlib.h>

struct Path {
    Arena arena;
    Queues *queues;
    Integrator *lanes;
    int lane_count; /* in use */
    int neighbour;  /* its lane, or 0 */
    double delay;
    double *initial;
    SolverSettings solver;
    PathViewer viewer;
    PathEnd end;
    char *mark; /* a copy of the arena, which holds all that changes along the way */
};

static Stage end_at(PathEnd *worst, PathEnd end) {
    *worst = end > *worst ? end : *worst;
    return STAGE_DONE;
}

/* Rows that only repeat the stop would make the steps look shorter than they are. */
static Segment up_to_stop(Segment segment, double stop) {
    while (segment.last > 1 && segment_time(&segment, segment.last - 1) >= stop) {
        segment.last--;
    }
    return segment;
}

static void show(PathViewer viewer, Integrator *integrator, Segment *segment) {
    review_prepare_for_watch(integrator, segment);
    if (viewer.look) {
        viewer.look(viewer.context, segment);
    }
}

static Stage go_on(PathEnd *worst, Integrator *integrator, Segment *segment, JumpEnd end) {
    if (end > JUMP_MADE) {
        integrator_mark(integrator, segment, segment->last);
        return end_at(worst, end == JUMP_PILES_UP ? PATH_PILED_UP : PATH_STUCK);
    }
    Stage stage = review_go_on(integrator, segment);
    if (!review_is_over(integrator, segment)) {
        return stage;
    }
    if (stage == STAGE_STAY) {
        integrator_mark(integrator, segment, segment->last);
    }
    return end_at(worst, review_has_arrived(integrator, integrator->position.time)
                             ? PATH_ARRIVED
                             : PATH_OUT_OF_STEPS);
}

Stage path_review(Integrator *integrator, Segment *whole, PathViewer viewer, PathEnd *worst) {
    Segment part = up_to_stop(*whole, integrator->stop);
    Segment *segment = &part;
    if (integrator->dynamics.routines->is_map) {
        JumpEnd end = generations_review(integrator, segment);
        show(viewer, integrator, segment);
        return go_on(worst, integrator, segment, end);
    }
    locate_crossing(integrator, segment);
    Failure failure = failure_review(integrator, segment, true);
    if (failure == FAILURE_STUCK || failure == FAILURE_OF_FIXED_STEP) {
        return end_at(worst, PATH_STUCK);
    }
    if (failure == FAILURE_MENDED || failure == FAILURE_EMPTIED ||
        !error_floor_accept(integrator, segment) || !review_accept(integrator, segment)) {
        return review_steps_are_spent(integrator) ? end_at(worst, PATH_OUT_OF_STEPS)
                                                  : stage_choose(integrator);
    }
    show(viewer, integrator, segment);
    return go_on(worst, integrator, segment, jump_after(integrator, segment));
}

static Stage review(void *context, Integrator *integrator, Segment *segment) {
    Path *path = context;
    return path_review(integrator, segment,
                       integrator == path->lanes ? path->viewer : (PathViewer){0}, &path->end);
}

Path *path_create(const Kernel *kernel, int tangent_count, OwnStepper stepper) {
    Path *path = memory_allocate(1, sizeof *path);
    int capacity = tangent_count > 1 ? tangent_count : 1;
    path->queues =
        queues_create(kernel, (QueueClient){.review = review, .context = path, .stepper = stepper});
    path->lanes = arena_allocate(&path->arena, capacity, sizeof(Integrator));
    path->initial = arena_numbers(&path->arena, kernel->routines->variable_count);
    for (int lane = 0; lane < capacity; lane++) {
        integrator_allocate(&path->lanes[lane], kernel, &path->arena);
    }
    return path;
}

void path_destroy(Path *path) {
    if (path) {
        queues_destroy(path->queues);
        arena_release(&path->arena);
        free(path->mark);
        free(path);
    }
}

bool path_begin(Path *path, const SolverSettings *solver, const double *parameters,
                const double *initial) {
    path->solver = *solver;
    path->solver.end_time = 0;
    path->lane_count = 1;
    path->neighbour = 0;
    dynamics_copy(&path->lanes->dynamics, path->initial, initial);
    return start_path(path->lanes, &path->solver, parameters, initial) < START_NOT_FINITE;
}

void path_place(Path *path, double time, const double *point, const double *tangents, int count) {
    const Dynamics *dynamics = &path->lanes->dynamics;
    path->lane_count -= path->neighbour > 0;
    path->neighbour = 0;
    for (; path->lane_count < count; path->lane_count++) {
        start_path(&path->lanes[path->lane_count], &path->solver, dynamics->inputs, path->initial);
    }
    path->lane_count = count > 1 ? count : 1;
    for (int lane = 0; lane < path->lane_count; lane++) {
        integrator_place(&path->lanes[lane], time, point,
                         count ? tangents + lane * dynamics->count : NULL);
    }
}

PathEnd path_advance(Path *path, double stop, PathViewer viewer) {
    path->viewer = viewer;
    path->end = PATH_ARRIVED;
    for (Integrator *lane = path->lanes; lane < path->lanes + path->lane_count; lane++) {
        bool is_neighbour = path->neighbour > 0 && lane == path->lanes + path->neighbour;
        lane->stop = stop + (is_neighbour ? path->delay : 0);
        if (lane->position.time < lane->stop) {
            queues_admit(path->queues, lane, stage_choose(lane));
        }
    }
    while (queues_run(path->queues, false) > 0) {
    }
    return path->end;
}

bool path_add_neighbour(Path *path, const double *parameters, double time, double delay) {
    const Position *first = &path->lanes->position;
    path->neighbour = path->lane_count++;
    path->delay = delay;
    Integrator *lane = &path->lanes[path->neighbour];
    if (start_path(lane, &path->solver, parameters, path->initial) >= START_NOT_FINITE) {
        return false;
    }
    integrator_place(lane, time, first->point,
                     first->has_tangent ? first->point + lane->dynamics.count : NULL);
    return true;
}

void path_mark(Path *path) {
    if (!path->mark) {
        path->mark = memory_allocate(arena_save(&path->arena, NULL), 1);
    }
    arena_save(&path->arena, path->mark);
}

void path_return(Path *path) {
    arena_restore(&path->arena, path->mark);
}

const Integrator *path_lane(const Path *path, int lane) {
    return &path->lanes[lane];
}
