#include "boundary/orbit/flow.h"

#include "base/memory.h"
#include "dynamics/forcing.h"
#include "integrate/path.h"
#include "model/logarithmic.h"

#include <stdlib.h>

/* Of the steps, unless the sweep asks for less. */
static const double step_tolerance = 1e-7;

/* An absent population rides along at this ln N, where nothing feels it, to show its growth. */
static const double trace_depth = -5000;

/* The first wait for a return, as a share of the longest. */
static const double first_wait = 0.01;

enum {
    MOST_STEPS = 300000
};

/* What is kept for each of the engine's kernels, once it has been used. */
typedef struct {
    Dynamics dynamics;
    Dynamics start; /* of the instance itself, for its conserved sums */
    Path *path;
} Variant;

struct Flow {
    Arena arena;
    const Engine *engine;
    SolverSettings solver;
    Variant *variants;
    Variant *variant; /* in use */
    double *sizes;
    FlowFacts facts;
};

Flow *flow_create(const Engine *engine) {
    Flow *flow = memory_allocate(1, sizeof *flow);
    const Sweep *sweep = engine->sweep;
    flow->engine = engine;
    flow->solver = (SolverSettings){
        .tolerance = fmin(step_tolerance, sweep->solver.tolerance),
        .max_steps =
            sweep->solver.max_steps / 8 > MOST_STEPS ? sweep->solver.max_steps / 8 : MOST_STEPS,
        .patience = 1,
        .method = sweep->solver.method == SOLVER_STIFF ? SOLVER_STIFF : SOLVER_AUTO,
    };
    flow->variants = arena_allocate(&flow->arena, (size_t)engine->variants.count, sizeof(Variant));
    flow->sizes = arena_numbers(&flow->arena, sweep->model->variable_count);
    return flow;
}

void flow_destroy(Flow *flow) {
    if (flow) {
        for (int k = 0; k < flow->engine->variants.count; k++) {
            path_destroy(flow->variants[k].path);
        }
        arena_release(&flow->arena);
    }
    free(flow);
}

const FlowFacts *flow_set(Flow *flow, const double *parameters, const double *initial,
                          const double *sizes, double time) {
    int number = variants_choose(&flow->engine->variants, parameters);
    flow->variant = &flow->variants[number];
    Dynamics *dynamics = &flow->variant->dynamics;
    Dynamics *start = &flow->variant->start;
    if (!dynamics->kernel) {
        dynamics_allocate(dynamics, flow->engine->variants.kernels[number], &flow->arena);
        dynamics_allocate(start, dynamics->kernel, &flow->arena);
    }
    conservation_begin(&start->laws, start->routines,
                       memcpy(start->inputs, parameters,
                              (size_t)start->routines->parameter_count * sizeof(double)),
                       initial);
    dynamics_begin(dynamics, parameters, dynamics_copy(dynamics, flow->sizes, sizes));
    SCRATCH(point, dynamics->count);
    for (int i = 0; i < dynamics->count; i++) {
        point[i] = dynamics_coordinate(dynamics, i, sizes[i]);
    }
    Forcing forcing = forcing_assess(dynamics, time, point);
    flow->facts = (FlowFacts){
        .size = dynamics->count,
        .is_population = dynamics->routines->is_population,
        .period = forcing.kind == FORCING_PERIODIC ? forcing.period : 0,
        .is_aperiodic = forcing.kind != FORCING_PERIODIC && forcing.kind != FORCING_NONE,
        .has_switches = dynamics->routines->has_kinks,
        .law_count = start->laws.count,
        .laws = start->laws.weights,
    };
    return &flow->facts;
}

void flow_rates(Flow *flow, double time, const double *point, double *rates, double *jacobian) {
    const Dynamics *dynamics = &flow->variant->dynamics;
    size_t size = (size_t)dynamics->count;
    SCRATCH(finite, size);
    for (size_t i = 0; i < size; i++) {
        finite[i] = point[i] == -INFINITY ? LOGARITHM_OF_ZERO : point[i];
    }
    if (!jacobian) {
        dynamics_rates(dynamics, time, finite, rates);
        return;
    }
    SCRATCH(results, dynamics_jacobian_size(dynamics));
    memcpy(jacobian, dynamics_jacobian(dynamics, time, finite, results),
           size * size * sizeof(double));
    dynamics_copy(dynamics, rates, results);
}

static void include(const Passage *passage, int variable, double coordinate) {
    passage->minimum[variable] = smaller(coordinate, passage->minimum[variable]);
    passage->maximum[variable] = larger(coordinate, passage->maximum[variable]);
}

/* An extreme lies at a row, or in a step over which the rate changes sign. */
static void note_ranges(const Passage *passage, const Segment *segment) {
    for (int i = 0; i < segment->dynamics->count; i++) {
        include(passage, i, segment_coordinate(segment, i, segment_low(segment, i)));
        include(passage, i, segment_coordinate(segment, i, segment_high(segment, i)));
        for (uint64_t turns = segment_turns(segment, i, 0, segment->last); turns;
             turns &= turns - 1) {
            Cubic cubic = segment_point_cubic(segment, __builtin_ctzll(turns), i);
            double share = cubic_slope(cubic, 0) / (cubic_slope(cubic, 0) - cubic_slope(cubic, 1));
            include(passage, i, cubic_at(cubic, larger(smaller(share, 1), 0)));
        }
    }
}

typedef struct {
    const Passage *passage;
    const double *origin; /* the point at its start */
    bool takes_ranges;
} Lookout;

/* How far a point is past the section. */
static double find_height(const Lookout *lookout, int size, const double *point) {
    const double *normal = lookout->passage->section->normal;
    double height = 0;
    for (int i = 0; i < size; i++) {
        height += normal[i] != 0 ? normal[i] * (point[i] - lookout->origin[i]) : 0;
    }
    return height;
}

static void note_return(const Lookout *lookout, const Segment *segment, int row, double height) {
    const Passage *passage = lookout->passage;
    Return *section = passage->section;
    int size = segment->dynamics->count;
    SCRATCH_OF(Cubic, cubics, size);
    Cubic rise = {.start = height};
    for (int i = 0; i < size; i++) {
        cubics[i] = segment_point_cubic(segment, row, i);
        if (section->normal[i] != 0) {
            rise.change += section->normal[i] * cubics[i].change;
            rise.early += section->normal[i] * cubics[i].early;
            rise.late += section->normal[i] * cubics[i].late;
        }
    }
    double share = cubic_share_at(rise, 0);
    double duration =
        segment_time(segment, row - 1) - passage->time + share * segment_step(segment, row);
    if (fabs(duration - passage->duration) < fabs(section->duration - passage->duration)) {
        section->duration = duration;
        for (int i = 0; i < size; i++) {
            section->point[i] = cubic_at(cubics[i], share);
        }
    }
}

static void look(void *context, const Segment *segment) {
    const Lookout *lookout = context;
    const Passage *passage = lookout->passage;
    if (lookout->takes_ranges) {
        note_ranges(passage, segment);
    }
    if (!passage->section ||
        segment_end_time(segment) <
            passage->time + (1 - passage->section->reach) * passage->duration) {
        return;
    }
    int size = segment->dynamics->count;
    SCRATCH(point, size);
    double before = find_height(lookout, size, segment_point(segment, 0, point));
    for (int row = 1; row <= segment->last; row++) {
        if (segment_step(segment, row) > 0) {
            double after = find_height(lookout, size, segment_point(segment, row, point));
            if (before < 0 && after >= 0) {
                note_return(lookout, segment, row, before);
            }
            before = after;
        }
    }
}

/* Goes on past the end of the passage, for as long as a return could be nearer than the best. */
static bool await_return(const Flow *flow, Lookout *lookout) {
    const Passage *passage = lookout->passage;
    Path *path = flow->variant->path;
    double farthest = passage->section->reach * passage->duration;
    double gone = 0;
    lookout->takes_ranges = false;
    while (larger(gone, first_wait * farthest) <
               fabs(passage->section->duration - passage->duration) &&
           gone < farthest) {
        gone = gone > 0 ? smaller(4 * gone, farthest) : first_wait * farthest;
        if (path_advance(path, passage->time + passage->duration + gone,
                         (PathViewer){look, lookout}) != PATH_ARRIVED) {
            break;
        }
    }
    return fabs(passage->section->duration - passage->duration) <= farthest;
}

static bool is_present(const Flow *flow, const Passage *passage, int variable) {
    return flow->sizes[variable] != 0 && passage->point[variable] != -INFINITY;
}

/* Puts the path at the start of the passage, with a unit tangent for each variable if asked. */
static bool place_path(Flow *flow, const Passage *passage) {
    const Dynamics *dynamics = &flow->variant->dynamics;
    int size = dynamics->count;
    if (!flow->variant->path) {
        flow->variant->path = path_create(dynamics->kernel, size + 1, (OwnStepper){0});
    }
    SCRATCH(point, size);
    SCRATCH(tangents, passage->matrix ? size * size : 1);
    int count = 0;
    for (int i = 0; i < size; i++) {
        point[i] = passage->point[i];
        if (point[i] == -INFINITY) {
            point[i] = flow->sizes[i] != 0 ? trace_depth : LOGARITHM_OF_ZERO;
        }
        if (passage->matrix) {
            passage->minimum[i] = passage->maximum[i] = passage->point[i];
        }
        if (passage->matrix && is_present(flow, passage, i)) {
            memset(tangents + count * size, 0, (size_t)size * sizeof(double));
            tangents[count++ * size + i] = 1;
        }
    }
    if (!path_begin(flow->variant->path, &flow->solver, dynamics->inputs, flow->sizes)) {
        return false;
    }
    path_place(flow->variant->path, passage->time, point, tangents, count);
    const Neighbour *near = passage->neighbour;
    return !near ||
           path_add_neighbour(flow->variant->path, near->parameters, near->time,
                              near->time + near->duration - (passage->time + passage->duration));
}

/* Each lane takes steps of its own, and so ends at a slightly different phase of a cycle. Beside a
 * saddle a tangent is nearly all along the flow, and that difference would swamp the rest. So its
 * part along its own lane's flow is laid along the first lane's. A chord between the two lanes is
 * already turned half of the way, and needs the `share` one half. */
static void align_tangent(const Flow *flow, const Passage *passage, int lane, double share,
                          double *tangent) {
    const Dynamics *dynamics = &flow->variant->dynamics;
    SCRATCH(own, dynamics->count);
    SCRATCH(first, dynamics->count);
    const Integrator *lanes[] = {path_lane(flow->variant->path, lane),
                                 path_lane(flow->variant->path, 0)};
    dynamics_rates(dynamics, lanes[0]->position.time, lanes[0]->position.point, own);
    dynamics_rates(dynamics, lanes[1]->position.time, lanes[1]->position.point, first);
    double overlap = 0;
    double square = 0;
    for (int i = 0; i < dynamics->count; i++) {
        if (is_present(flow, passage, i)) {
            double weight = own[i] / pow(dynamics_scale(dynamics, i), 2);
            overlap += weight * tangent[i];
            square += weight * own[i];
        }
    }
    for (int i = 0; square > 0 && i < dynamics->count; i++) {
        tangent[i] += share * overlap / square * (first[i] - own[i]);
    }
}

static void read_difference(const Flow *flow, const Passage *passage, int lane) {
    const double *own = path_lane(flow->variant->path, 0)->position.point;
    const double *other = path_lane(flow->variant->path, lane)->position.point;
    double *difference = passage->neighbour->difference;
    for (int i = 0; i < flow->facts.size; i++) {
        difference[i] = is_present(flow, passage, i) ? other[i] - own[i] : 0;
    }
    if (passage->section) {
        align_tangent(flow, passage, lane, 0.5, difference);
    }
}

static void read_matrix(const Flow *flow, const Passage *passage) {
    int size = flow->facts.size;
    SCRATCH(tangent, size);
    int lane = 0;
    for (int column = 0; column < size; column++) {
        if (!is_present(flow, passage, column)) {
            continue;
        }
        memcpy(tangent, path_lane(flow->variant->path, lane)->position.point + size,
               (size_t)size * sizeof(double));
        if (passage->section && lane > 0) {
            align_tangent(flow, passage, lane, 1, tangent);
        }
        for (int row = 0; row < size; row++) {
            passage->matrix[row * size + column] = tangent[row];
        }
        lane++;
    }
    if (passage->neighbour) {
        read_difference(flow, passage, lane > 0 ? lane : 1);
    }
}

bool flow_advance(Flow *flow, const Passage *passage) {
    int size = flow->facts.size;
    SCRATCH(origin, size);
    Lookout lookout = {passage, memcpy(origin, passage->point, (size_t)size * sizeof(double)),
                       passage->matrix != NULL};
    PathViewer viewer = {look, &lookout};
    if (passage->section) {
        passage->section->duration = INFINITY;
    }
    if (!place_path(flow, passage) ||
        path_advance(flow->variant->path, passage->time + passage->duration, viewer) !=
            PATH_ARRIVED) {
        return false;
    }
    if (passage->matrix) {
        read_matrix(flow, passage);
    }
    const double *end = path_lane(flow->variant->path, 0)->position.point;
    for (int i = 0; i < size; i++) {
        if (passage->point[i] != -INFINITY) {
            passage->point[i] = end[i];
        } else if (passage->matrix) {
            passage->growth[i] = end[i] - trace_depth;
        }
    }
    return !passage->section || await_return(flow, &lookout);
}
