#include "boundary/orbit/passage.h"

#include "boundary/orbit/flow_state.h"
#include "dynamics/jumps/modes.h"
#include "model/logarithmic.h"

/* An absent population rides along at this ln N, where nothing feels it, to show its growth. */
static const double trace_depth = -5000;

/* The first wait for a return, as a share of the longest. */
static const double first_wait = 0.01;

static void include(const Passage *passage, int variable, double coordinate) {
    passage->minimum[variable] = smaller(coordinate, passage->minimum[variable]);
    passage->maximum[variable] = larger(coordinate, passage->maximum[variable]);
}

/* An extreme lies at a row, or in a step over which the rate changes sign. */
static void note_ranges(const Passage *passage, const Segment *segment) {
    for (int i = 0; i < segment->dynamics->count; i++) {
        include(passage, i, segment_coordinate(segment, i, segment_low(segment, i)));
        include(passage, i, segment_coordinate(segment, i, segment_high(segment, i)));
        bool is_map = segment->dynamics->routines->is_map;
        for (uint64_t turns = is_map ? 0 : segment_turns(segment, i, 0, segment->last); turns;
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
    const double *turns;
    bool is_on_the_way; /* and not past the end */
    const Path *path;
    double next_jump; /* that is timed */
    double calm_since;
    double longest_calm;
} Lookout;

/* How far a point is past the section. */
static double find_height(const Lookout *lookout, int size, const double *point) {
    const double *normal = lookout->passage->section->normal;
    double height = 0;
    for (int i = 0; i < size; i++) {
        double offset = point[i] - lookout->origin[i];
        offset = lookout->turns[i] > 0 ? remainder(offset, lookout->turns[i]) : offset;
        height += normal[i] != 0 ? normal[i] * offset : 0;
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

static void note_calm(Lookout *lookout, const Segment *segment) {
    const Dynamics *dynamics = segment->dynamics;
    double start = segment_time(segment, 0);
    double end = segment_end_time(segment);
    const JumpState *jumps = &path_lane(lookout->path, 0)->jumps;
    Encounters *encounters = lookout->passage->encounters;
    bool slides = false;
    for (int guard = 0; dynamics->routines->jumps && guard < dynamics->routines->jumps->guard_count;
         guard++) {
        slides |= modes_pulls(dynamics)[guard] > 0;
    }
    if (slides || start >= lookout->next_jump ||
        jumps->switchings + jumps->firings > encounters->count) {
        lookout->calm_since = slides ? end : start;
    }
    lookout->next_jump = jumps->next_time;
    encounters->count = jumps->switchings + jumps->firings;
    if (end - lookout->calm_since > lookout->longest_calm) {
        lookout->longest_calm = end - lookout->calm_since;
        encounters->calmest = (lookout->calm_since + end) / 2;
    }
}

static void look(void *context, const Segment *segment) {
    Lookout *lookout = context;
    const Passage *passage = lookout->passage;
    if (lookout->is_on_the_way && passage->matrix) {
        note_ranges(passage, segment);
    }
    if (lookout->is_on_the_way && passage->encounters) {
        note_calm(lookout, segment);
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
    lookout->is_on_the_way = false;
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
    if (!flow_begin_path(flow)) {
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

bool passage_run(Flow *flow, const Passage *passage) {
    int size = flow->facts.size;
    SCRATCH(origin, size);
    if (!place_path(flow, passage)) {
        return false;
    }
    Path *path = flow->variant->path;
    Lookout lookout = {
        .passage = passage,
        .origin = memcpy(origin, passage->point, (size_t)size * sizeof(double)),
        .turns = flow->turns,
        .is_on_the_way = true,
        .path = path,
        .next_jump = passage->time,
    };
    const JumpState *jumps = &path_lane(path, 0)->jumps;
    int64_t at_start = jumps->switchings + jumps->firings;
    if (passage->section) {
        passage->section->duration = INFINITY;
    }
    if (passage->encounters) {
        *passage->encounters = (Encounters){at_start, passage->time};
    }
    if (path_advance(path, passage->time + passage->duration, (PathViewer){look, &lookout}) !=
        PATH_ARRIVED) {
        return false;
    }
    if (passage->encounters) {
        passage->encounters->count = jumps->switchings + jumps->firings - at_start;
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
