#include "classify/aperiodic/birkhoff.h"

#include "base/wide.h"
#include "dynamics/jumps/modes.h"

#include <math.h>
#include <string.h>

enum {
    MOST_NODES = SEGMENT_STEPS + 2 * WIDE_COUNT
};

/* The rows that are read, as the nodes of a quadrature: the trapezoid rule with its end correction.
 * Past `count` the last row is repeated with no weight, up to a whole number of vectors. */
typedef struct {
    const Segment *segment;
    int from;
    int stride;
    int count;
    double of_value[MOST_NODES];
    double of_slope[MOST_NODES];
    double of_change[MOST_NODES]; /* for the integral of a rate, from what it is the rate of */
} Nodes;

/* A coordinate's scaled offset from the centre at each node, and its rate. */
typedef struct {
    double offset[MOST_NODES];
    double rate[MOST_NODES];
} Track;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declared name cannot have them. */
#define FOR_VECTORS(node, nodes) for (int node = 0; (node) < (nodes)->count; (node) += WIDE_COUNT)
#define WIDE_AT(array, node) (*(Wide *)((array) + (node)))
#define INLINED static inline __attribute__((always_inline))

void birkhoff_allocate(Birkhoff *birkhoff, int count, Arena *arena) {
    birkhoff->centre = arena_numbers(arena, count);
    birkhoff->moments = arena_numbers(arena, 2 * (size_t)count);
}

void birkhoff_open(Birkhoff *birkhoff, int count, double time, double length) {
    birkhoff->start_time = time;
    birkhoff->length = length;
    birkhoff->total_weight = birkhoff->log_growth = 0;
    memset(birkhoff->moments, 0, 2 * sizeof(double) * count);
}

INLINED void gather(const Nodes *nodes, int place, double *numbers) {
    Lane lane = nodes->segment->lane;
    const double *first = lane_row(lane, nodes->from, place);
    ptrdiff_t stride = nodes->stride * lane_row_stride(lane);
    int last = nodes->count - 1;
    FOR_VECTORS(node, nodes) {
        WIDE_AT(numbers, node) =
            (Wide){first[node * stride], first[(node + 1 < last ? node + 1 : last) * stride],
                   first[(node + 2 < last ? node + 2 : last) * stride],
                   first[(node + 3 < last ? node + 3 : last) * stride]};
    }
}

/* Each step has the weight of its middle. Returns the sum of the weights. */
INLINED double weigh(Nodes *nodes, const Birkhoff *birkhoff) {
    double times[MOST_NODES] = {0};
    double weights[MOST_NODES] = {0}; /* of the step that leads to each node */
    double areas[MOST_NODES] = {0};
    double corrections[MOST_NODES] = {0};
    gather(nodes, ROW_TIME, times);
    WIDE_AT(times, nodes->count) = times[nodes->count - 1] - (Wide){0};
    Wide total = {0};
    FOR_VECTORS(node, nodes) {
        Wide step = WIDE_AT(times, node + 1) - WIDE_AT(times, node);
        Wide share = (WIDE_AT(times, node) + step / 2 - birkhoff->start_time) / birkhoff->length;
        Wide weight = share * (1 - share);
        weight *= weight;
        WIDE_AT(weights, node + 1) = weight *= weight;
        WIDE_AT(areas, node + 1) = weight * step / 2;
        WIDE_AT(corrections, node + 1) = weight * step * step * (1.0 / 12);
        total += weight * step;
    }
    WIDE_AT(weights, nodes->count) = (Wide){0};
    FOR_VECTORS(node, nodes) {
        WIDE_AT(nodes->of_value, node) = WIDE_AT(areas, node) + WIDE_AT(areas, node + 1);
        WIDE_AT(nodes->of_slope, node) =
            WIDE_AT(corrections, node + 1) - WIDE_AT(corrections, node);
        WIDE_AT(nodes->of_change, node) = WIDE_AT(weights, node) - WIDE_AT(weights, node + 1);
    }
    return WIDE_TOTAL(total);
}

INLINED double tangent_growth(const Nodes *nodes, const Observations *seen) {
    int count = seen->dynamics->count;
    double squares[MOST_NODES] = {0};
    double parts[MOST_NODES];
    for (int variable = 0; variable < count; variable++) {
        double share = 1 / seen->lyapunov.scale[variable];
        gather(nodes, ROW_STATE + count + variable, parts);
        FOR_VECTORS(node, nodes) {
            Wide part = WIDE_AT(parts, node) * share;
            WIDE_AT(squares, node) += part * part;
        }
    }
    /* The last segment left a tangent of length 1, which a jump may have stretched since. */
    squares[0] = seen->dynamics->routines->jumps && nodes->from == 0 ? 1 : squares[0];
    Wide growth = {0};
    FOR_VECTORS(node, nodes) {
        Wide logarithm = WIDE_AT(squares, node);
        wide_log(&logarithm);
        growth += logarithm * WIDE_AT(nodes->of_change, node);
    }
    return WIDE_TOTAL(growth) / 2;
}

/* A phase jumps where it is wrapped, and its sine does not. */
static void take_sines(const Nodes *nodes, int variable, Track *track) {
    const Dynamics *dynamics = nodes->segment->dynamics;
    double frequency =
        2 * M_PI / modes_limits(dynamics)[modes_guard_of(dynamics, GUARD_PHASE, variable)];
    for (int node = 0; node < nodes->count; node++) {
        double angle = frequency * track->offset[node];
        track->offset[node] = sin(angle);
        track->rate[node] *= frequency * cos(angle);
    }
}

/* It is zero for a variable that is left out. */
INLINED void read_track(const Nodes *nodes, const Observations *seen, double centre, int variable,
                        Track *track) {
    const Segment *segment = nodes->segment;
    if (!dynamics_has(seen->dynamics, variable) || seen->fates.lost[variable]) {
        *track = (Track){0};
        return;
    }
    gather(nodes, ROW_STATE + variable, track->offset);
    gather(nodes, ROW_STATE + segment->lane.layout->dimension + variable, track->rate);
    if (seen->dynamics->routines->is_phase[variable]) {
        take_sines(nodes, variable, track);
        return;
    }
    bool per_capita = !segment->holds_point && dynamics_is_population(seen->dynamics, variable);
    double share = 1 / seen->lyapunov.scale[variable];
    FOR_VECTORS(node, nodes) {
        Wide coordinate = WIDE_AT(track->offset, node);
        if (per_capita) {
            WIDE_AT(track->rate, node) /= coordinate;
            coordinate = WIDE_SIZE(coordinate);
            wide_log(&coordinate);
        }
        WIDE_AT(track->offset, node) = (coordinate - centre) * share;
        WIDE_AT(track->rate, node) *= share;
    }
}

INLINED double product_integral(const Nodes *nodes, const Track *first, const Track *second) {
    Wide sum = {0};
    FOR_VECTORS(node, nodes) {
        Wide one = WIDE_AT(first->offset, node);
        Wide other = WIDE_AT(second->offset, node);
        Wide slope = WIDE_AT(first->rate, node) * other + one * WIDE_AT(second->rate, node);
        sum +=
            one * other * WIDE_AT(nodes->of_value, node) + slope * WIDE_AT(nodes->of_slope, node);
    }
    return WIDE_TOTAL(sum);
}

WIDE_FUNCTION static void add_nodes(Birkhoff *birkhoff, const Observations *seen, Nodes *nodes) {
    int count = seen->dynamics->count;
    Track tracks[3]; /* the first variable's, and two that the others take in turn */
    const Track *before = tracks;
    birkhoff->total_weight += weigh(nodes, birkhoff);
    birkhoff->log_growth += tangent_growth(nodes, seen);
    for (int variable = 0; variable < count; variable++) {
        Track *track = tracks + (variable ? 1 + variable % 2 : 0);
        read_track(nodes, seen, birkhoff->centre[variable], variable, track);
        birkhoff->moments[variable] += product_integral(nodes, track, track);
        if (variable) {
            birkhoff->moments[count + variable - 1] += product_integral(nodes, before, track);
        }
        before = track;
    }
    birkhoff->moments[2 * count - 1] += product_integral(nodes, before, tracks);
}

int birkhoff_follow(Birkhoff *birkhoff, const Observations *seen, int from) {
    const Segment *segment = seen->segment;
    /* Steps under control are short enough for the averages to take them two at a time. */
    int stride = seen->stepping->solver->step == 0 && !seen->dynamics->routines->jumps ? 2 : 1;
    double end = birkhoff->start_time + birkhoff->length;
    int last = segment->last;
    while (last > from &&
           segment_time(segment, last - stride) + segment_time(segment, last) >= 2 * end) {
        last -= stride;
    }
    Nodes nodes;
    nodes.segment = segment;
    nodes.from = from;
    nodes.stride = stride;
    nodes.count = (last - from) / stride + 1;
    if (last > from) {
        add_nodes(birkhoff, seen, &nodes);
    }
    return last < segment->last ? last + stride : 0;
}
