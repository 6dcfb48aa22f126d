#include "integrate/jumps/locate.h"

#include "dynamics/jumps/modes.h"
#include "thresholds/equilibrium.h"
#include "thresholds/jumps.h"

/* How far a guard is inside one of its bounds at some share of a step, and the slope of that. */
typedef struct {
    double share;
    double room;
    double slope;
} Sample;

/* One bound of one guard, over one step. */
typedef struct {
    const Segment *segment;
    int row;
    const Cubic *cubics; /* of the point */
    int place;
    double side; /* 1 for the upper bound, −1 for the lower */
    double level;
} Bound;

static bool is_monotone(Cubic cubic) {
    return larger(fabs(cubic.early), fabs(cubic.late)) <= fabs(cubic.change);
}

static Cubic cubic_between(Sample first, Sample last) {
    double length = last.share - first.share;
    return cubic_of(first.room, last.room - first.room, first.slope * length, last.slope * length);
}

/* The cubic strays from its chord by a quarter of these bulges at most. A guard with no value
 * cannot be followed, and counts as clear. */
static bool stays_clear(Sample first, Sample last) {
    Cubic cubic = cubic_between(first, last);
    double bulges = fabs(cubic.early) + fabs(cubic.late);
    return !(last.room < 0) && (!(smaller(first.room, last.room) < bulges) || is_monotone(cubic));
}

static Sample sample_at(const Bound *bound, double share) {
    const Dynamics *dynamics = bound->segment->dynamics;
    double step = segment_step(bound->segment, bound->row);
    SCRATCH(moved, 2 * dynamics->count + 1);
    SCRATCH_GUARDS(outputs, dynamics);
    for (int variable = 0; variable < dynamics->count; variable++) {
        moved[variable] = cubic_at(bound->cubics[variable], share);
        moved[dynamics->count + variable] = cubic_slope(bound->cubics[variable], share);
    }
    moved[2 * dynamics->count] = step;
    dynamics_call(dynamics, ROUTINE_POINT_GUARDS,
                  segment_time(bound->segment, bound->row - 1) + share * step, moved, outputs);
    int slopes = GUARD_SLOPE * dynamics->routines->jumps->guard_count;
    return (Sample){share, bound->side * (bound->level - outputs[bound->place]),
                    -bound->side * outputs[slopes + bound->place]};
}

/* Newton's method within a bracket. It aims a little beyond the bound, and ends there. A guard that
 * moves slowly is rounded over a long share of the step, so that little grows with each miss. */
static double find_root(const Bound *bound, Sample inside, Sample outside) {
    double beyond = CROSSING_OVERSHOOT;
    double share = inside.share + (outside.share - inside.share) *
                                      cubic_share_at(cubic_between(inside, outside), 0);
    for (int iteration = 0; iteration < CROSSING_ITERATIONS; iteration++) {
        if (!(share > inside.share && share < outside.share) ||
            iteration > CROSSING_ITERATIONS / 3) {
            share = (inside.share + outside.share) / 2;
        }
        Sample found = sample_at(bound, share);
        *(found.room < 0 ? &outside : &inside) = found;
        double move = -found.room / found.slope;
        bool is_there = fabs(move) <= 2 * beyond;
        if ((is_there && found.room < 0) || outside.share - inside.share <= 2 * beyond) {
            break;
        }
        beyond *= is_there || iteration > SIMPLE_ROOT_ITERATIONS / 2 ? OVERSHOOT_GROWTH : 1;
        beyond = smaller(beyond, SAME_CROSSING);
        share += move + beyond;
    }
    return outside.share;
}

/* The share at which the room first falls below zero, or infinity. */
static double first_exit(const Bound *bound, Sample first, Sample last, int halvings) {
    if (stays_clear(first, last) || (!(last.room < 0) && halvings >= GRAZING_HALVINGS)) {
        return INFINITY;
    }
    if (last.room < 0 &&
        (is_monotone(cubic_between(first, last)) || halvings == CROSSING_HALVINGS)) {
        return first.room > 0 ? find_root(bound, first, last) : first.share;
    }
    Sample middle = sample_at(bound, (first.share + last.share) / 2);
    double share = first_exit(bound, first, middle, halvings + 1);
    return share < INFINITY ? share : first_exit(bound, middle, last, halvings + 1);
}

/* A step may begin a rounding beyond the bound, which is then taken to be there. */
static double exit_in_step(const Segment *segment, int row, Corridor corridor, double side) {
    SCRATCH_OF(Cubic, cubics, segment->dynamics->count);
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        cubics[variable] = segment_point_cubic(segment, row, variable);
    }
    Bound bound = {segment,        row,  cubics,
                   corridor.place, side, side > 0 ? corridor.high : corridor.low};
    Sample first = sample_at(&bound, 0);
    if (first.room < 0) {
        bound.level -= side * first.room;
        first.room = 0;
    }
    return first_exit(&bound, first, sample_at(&bound, 1), 0);
}

static void guards_in_row(const Segment *segment, int row, double *moved, double *outputs) {
    int count = segment->dynamics->count;
    for (int variable = 0; variable < count; variable++) {
        moved[variable] = segment_held(segment, row, variable);
        moved[count + variable] = segment_rate(segment, row, variable);
    }
    moved[2 * count] = 1;
    dynamics_call(segment->dynamics,
                  segment->holds_point ? ROUTINE_POINT_GUARDS : ROUTINE_STATE_GUARDS,
                  segment_time(segment, row), moved, outputs);
}

/* The guards at the two ends of a step. */
typedef struct {
    const Corridor *corridors;
    double *before;
    double *after;
} Ends;

static double exit_of(const Segment *segment, int row, const Ends *ends, int guard, double side) {
    Corridor corridor = ends->corridors[guard];
    double bound = side > 0 ? corridor.high : corridor.low;
    int slope = corridor.place + GUARD_SLOPE * segment->dynamics->routines->jumps->guard_count;
    double step = segment_step(segment, row);
    Sample first = {0, side * (bound - ends->before[corridor.place]),
                    -side * step * ends->before[slope]};
    Sample last = {1, side * (bound - ends->after[corridor.place]),
                   -side * step * ends->after[slope]};
    return isinf(bound) || stays_clear(first, last) ? INFINITY
                                                    : exit_in_step(segment, row, corridor, side);
}

/* Marks the guards that are crossed first, and returns the share of the step, or infinity. */
static double earliest_exit(const Segment *segment, int row, const Ends *ends, int8_t *crossed) {
    int guard_count = segment->dynamics->routines->jumps->guard_count;
    double earliest = INFINITY;
    for (int guard = 0; guard < guard_count; guard++) {
        for (int side = -1; side <= 1; side += 2) {
            double share = exit_of(segment, row, ends, guard, side);
            if (share < earliest - SAME_CROSSING) {
                memset(crossed, 0, guard_count);
                earliest = share;
            }
            if (share < INFINITY && share <= earliest + SAME_CROSSING) {
                crossed[guard] = (int8_t)side;
                earliest = larger(earliest, share);
            }
        }
    }
    return earliest;
}

static void shorten_step(const Segment *segment, int row, double share) {
    const Dynamics *dynamics = segment->dynamics;
    Lane lane = segment->lane;
    int dimension = lane.layout->dimension;
    double step = segment_step(segment, row);
    for (int index = 0; index < dimension; index++) {
        bool by_logarithm = index < dynamics->count && !segment->holds_point &&
                            dynamics_is_population(dynamics, index);
        Cubic cubic = by_logarithm ? segment_point_cubic(segment, row, index)
                                   : segment_cubic(segment, row, index);
        double before = segment_held(segment, row - 1, index);
        cubic.start = by_logarithm ? 0 : cubic.start;
        double value = by_logarithm ? before * exp(cubic_at(cubic, share)) : cubic_at(cubic, share);
        double rate = cubic_slope(cubic, share) / step * (by_logarithm ? value : 1);
        *lane_row(lane, row, ROW_STATE + index) = value;
        *lane_row(lane, row, ROW_STATE + dimension + index) = rate;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        double ends[2];
        double rates[2];
        for (int end = 0; end < 2; end++) {
            bool is_logarithm = segment_holds_logarithm(segment, variable);
            double held = segment_held(segment, row - 1 + end, variable);
            ends[end] = is_logarithm ? exp(held) : held;
            rates[end] =
                segment_rate(segment, row - 1 + end, variable) * (is_logarithm ? ends[end] : 1);
        }
        double half = share * step / 2;
        *lane_row(lane, row, ROW_STATE + 2 * dimension + variable) =
            lane_integral(lane, row - 1, variable) +
            half * (ends[0] + ends[1] + half / 3 * (rates[0] - rates[1]));
    }
    *lane_row(lane, row, ROW_STEP) = share * step;
    *lane_row(lane, row, ROW_TIME) =
        smaller(segment_time(segment, row - 1) + share * step, segment_time(segment, row));
}

void locate_end_at(Segment *segment, int row) {
    Lane lane = segment->lane;
    segment->last = row;
    *lane_at(lane, LANE_TIME) = *lane_at(lane, LANE_STOP) = segment_time(segment, row);
    *lane_at(lane, LANE_TAKEN) = 0;
    for (int earlier = 1; earlier <= row; earlier++) {
        *lane_at(lane, LANE_TAKEN) += segment_step(segment, earlier) > 0;
    }
    for (int index = 0; index < lane.layout->dimension; index++) {
        *lane_at(lane, LANE_STATE + index) = segment_held(segment, row, index);
    }
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        double low = INFINITY;
        double high = -INFINITY;
        uint64_t falls = 0;
        for (int earlier = 0; earlier <= row; earlier++) {
            low = smaller(segment_held(segment, earlier, variable), low);
            high = larger(segment_held(segment, earlier, variable), high);
            falls |= (uint64_t)(signbit(segment_rate(segment, earlier, variable)) != 0) << earlier;
        }
        *lane_at(lane, lane.layout->low + variable) = low;
        *lane_at(lane, lane.layout->high + variable) = high;
        memcpy(lane_at(lane, lane.layout->falls + variable), &falls, sizeof falls);
    }
}

/* A step's error can carry a path over a bound that it only tends to. The rates there lead back. */
static bool keep_true_crossings(const Segment *segment, const Corridor *corridors,
                                int8_t *crossed) {
    const Dynamics *dynamics = segment->dynamics;
    int guard_count = dynamics->routines->jumps->guard_count;
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH_GUARDS(outputs, dynamics);
    modes_rates(dynamics, segment_end_time(segment), segment_point(segment, segment->last, point),
                rates);
    modes_guards(dynamics, segment_end_time(segment), point, rates, 1, outputs);
    bool any = false;
    for (int guard = 0; guard < guard_count; guard++) {
        if (crossed[guard] * outputs[GUARD_SLOPE * guard_count + corridors[guard].place] < 0) {
            crossed[guard] = 0;
        }
        any |= crossed[guard] != 0;
    }
    return any;
}

static void follow_guards(JumpState *state, Segment *segment) {
    const Dynamics *dynamics = segment->dynamics;
    const Jumps *jumps = dynamics->routines->jumps;
    SCRATCH_OF(Corridor, corridors, jumps->guard_count);
    SCRATCH(moved, 2 * dynamics->count + 1);
    SCRATCH_GUARDS(one, dynamics);
    SCRATCH_GUARDS(other, dynamics);
    for (int guard = 0; guard < jumps->guard_count; guard++) {
        bool is_watched = !jumps->guards[guard].is_timed &&
                          (jumps->guards[guard].kind != GUARD_PHASE || state->wraps_phases);
        corridors[guard] =
            is_watched ? modes_corridor(dynamics, guard) : (Corridor){guard, -INFINITY, INFINITY};
    }
    Ends ends = {corridors, one, other};
    guards_in_row(segment, 0, moved, ends.after);
    for (int row = 1; row <= segment->last; row++) {
        if (segment_step(segment, row) == 0) {
            continue;
        }
        ends = (Ends){corridors, ends.after, ends.before};
        guards_in_row(segment, row, moved, ends.after);
        double share = earliest_exit(segment, row, &ends, state->crossed);
        if (share < INFINITY) {
            /* The steps beyond were for rates that no longer hold. */
            double step = segment_step(segment, row);
            shorten_step(segment, row, share);
            locate_end_at(segment, row);
            *lane_at(segment->lane, LANE_STEP) =
                smaller(step, larger(STEP_AFTER_CROSSING * segment_duration(segment),
                                     LEAST_STEP_KEPT * step));
            state->any_crossed =
                share == 0 || keep_true_crossings(segment, corridors, state->crossed);
            return;
        }
    }
}

void locate_crossing(Integrator *integrator, Segment *segment) {
    const Jumps *jumps = integrator->dynamics.routines->jumps;
    if (!jumps) {
        return;
    }
    double stop = *lane_at(segment->lane, LANE_STOP);
    if (segment_end_time(segment) >= stop) {
        segment->last = (int)larger(*lane_at(segment->lane, LANE_TAKEN), 1);
        while (segment_end_time(segment) < stop) {
            segment->last++;
        }
    }
    integrator->jumps.any_crossed = false;
    if (jumps->has_located_guards) {
        memset(integrator->jumps.crossed, 0, jumps->guard_count);
        follow_guards(&integrator->jumps, segment);
    }
}
