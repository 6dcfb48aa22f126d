#include "classify/observe/section.h"

#include "thresholds/equilibrium.h"
#include "thresholds/periodic.h"

#include <math.h>

void section_allocate(Section *section, const Dynamics *dynamics, const Stepping *stepping,
                      Arena *arena) {
    int count = dynamics->count;
    *section = (Section){.dynamics = dynamics,
                         .stepping = stepping,
                         .extrema = arena_allocate(arena, count, sizeof(Extrema)),
                         .crossing = arena_numbers(arena, 2 * (size_t)count),
                         .crossing_slopes = arena_numbers(arena, count)};
    interval_allocate(&section->current, count, arena);
    interval_allocate(&section->last, count, arena);
}

void section_change_lane(Section *section) {
    for (int variable = 0; variable < section->dynamics->count; variable++) {
        section->extrema[variable].candidate = NAN;
    }
}

static void open_interval(Section *section, double time, const double *point) {
    interval_clear(&section->current, section->dynamics->count);
    section->current.start_time = time;
    section->was_reset = false;
    for (int variable = 0; variable < section->dynamics->count; variable++) {
        section->extrema[variable].count = 0;
        if (point) {
            interval_include(&section->current, variable, point[variable]);
        }
    }
}

void section_start_interval(Section *section, double time, const double *point) {
    open_interval(section, time, point);
    section->bursts.last_spike = time;
    section_change_lane(section);
}

void section_begin(Section *section) {
    ForcingKind kind = section->dynamics->forcing.kind;
    bool by_time = kind == FORCING_PERIODIC || kind == FORCING_QUASIPERIODIC;
    section->variable = by_time ? SECTION_BY_TIME : SECTION_NONE;
    section->patience = FIRST_PATIENCE;
    bursts_begin(&section->bursts);
    for (int variable = 0; variable < section->dynamics->count; variable++) {
        section->extrema[variable] = (Extrema){.last = {NAN, NAN}, .lowest = INFINITY};
    }
    section_start_interval(section, NAN, NULL);
}

static void set_level(Section *section, int variable, double first, double second) {
    section->variable = variable;
    section->level = dynamics_is_population(section->dynamics, variable)
                         ? larger(first, second) + log((1 + exp(-fabs(first - second))) / 2)
                         : (first + second) / 2;
    section->has_crossing_rows = false;
    section->level_value = dynamics_value(section->dynamics, variable, section->level);
    open_interval(section, NAN, NULL);
}

bool section_recentre(Section *section, double amplitude) {
    const Interval *last = &section->last;
    int variable = section->variable;
    if (variable < 0) {
        return false;
    }
    /* A spiral that shrinks would lose a level near its edge. On a wide cycle nearly any serves. */
    double room =
        smaller(last->high[variable] - section->level, section->level - last->low[variable]);
    bool is_wide = amplitude > WIDE_CYCLE &&
                   room > LEAST_ROOM * smaller(interval_range(last, variable),
                                               dynamics_scale(section->dynamics, variable));
    if (is_wide) {
        return false;
    }
    double low = dynamics_value(section->dynamics, variable, last->low[variable]);
    double high = dynamics_value(section->dynamics, variable, last->high[variable]);
    if (!(fabs(section->level_value - (low + high) / 2) > fabs(high - low) / 4)) {
        return false;
    }
    set_level(section, variable, last->low[variable], last->high[variable]);
    return true;
}

static bool is_missed(const Section *section) {
    int needed = section->variable == SECTION_NONE ? 2 : section->patience;
    for (int variable = 0; variable < section->dynamics->count; variable++) {
        if (section->extrema[variable].count >= needed) {
            return true;
        }
    }
    return false;
}

/* The widest swing makes the best section; of populations, not one far below its peak. */
bool section_choose(Section *section) {
    const Dynamics *dynamics = section->dynamics;
    if (section->was_reset && section->variable >= SECTION_NONE) {
        section->variable = SECTION_BY_JUMP;
        open_interval(section, NAN, NULL);
        return true;
    }
    if (section->variable == SECTION_BY_TIME || !is_missed(section)) {
        return false;
    }
    int best = SECTION_NONE;
    double widest = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        const Extrema *extrema = &section->extrema[variable];
        if (extrema->count < 2) {
            continue;
        }
        double width = fabs(dynamics_value(dynamics, variable, extrema->last[0]) -
                            dynamics_value(dynamics, variable, extrema->last[1])) /
                       dynamics->peak[variable];
        if (width > widest) {
            best = variable;
            widest = width;
        }
    }
    if (best != SECTION_NONE) {
        section->patience += section->variable == SECTION_NONE ? 0 : section->patience / 2;
        const double *last = section->extrema[best].last;
        bursts_begin(&section->bursts);
        set_level(section, best, last[0], last[1]);
        section->direction = last[0] < last[1] ? 1 : -1;
    }
    return best != SECTION_NONE;
}

/* Up to row `to`, or to a crossing at this share of its step. A turn after that belongs to the next
 * interval, and is marked as put off. The integrals are of the whole step. */
static void absorb(Section *section, const Segment *segment, int from, int to, double share) {
    Interval *current = &section->current;
    current->steps += (to - from) * segment->stride;
    current->tolerance = larger(current->tolerance, segment_row_tolerance(segment));
    for (int variable = 0; variable < section->dynamics->count; variable++) {
        Extrema *extrema = &section->extrema[variable];
        extrema->is_put_off = false;
        if (dynamics_has(section->dynamics, variable)) {
            extrema_follow(extrema, segment, variable, from, to, share, current);
            interval_include_trough(current, segment, section->stepping, variable);
            current->integral[variable] +=
                segment_integral(segment, to, variable) - segment_integral(segment, from, variable);
        }
    }
}

/* Each of these gives the row whose step crosses, or 0, and how far along the step it does. */

static int find_period_end(const Section *section, const Segment *segment, int from,
                           double *share) {
    double period = section->dynamics->forcing.period;
    double start = section->current.start_time;
    double end = isnan(start) ? period * (floor(segment_time(segment, from) / period) + 1)
                              : period * (rint(start / period) + 1);
    if (segment_end_time(segment) < end) {
        return 0;
    }
    /* Steps are much alike, so the row is near where an even pace would put it. */
    int first = from;
    from = (int)(segment->last *
                 larger((end - segment_time(segment, 0)) / segment_duration(segment), 0));
    from = from > first ? from : first;
    while (from > first && segment_time(segment, from) >= end) {
        from--;
    }
    for (int row = from + 1; row <= segment->last; row++) {
        if (segment_time(segment, row) >= end && segment_step(segment, row) > 0) {
            *share = (end - segment_time(segment, row - 1)) / segment_step(segment, row);
            return row;
        }
    }
    return 0;
}

/* Bit r is set if row r is clearly short of the level. It reads every row, which is quicker than a
 * search that must wait for each comparison. */
static uint64_t rows_short_of_level(const Section *section, const Segment *segment) {
    const Dynamics *dynamics = section->dynamics;
    int variable = section->variable;
    double level = segment->holds_point ? section->level : section->level_value;
    bool mirrored = !segment->holds_point && dynamics_is_population(dynamics, variable);
    double upward = section->direction * (mirrored ? dynamics->signs[variable] : 1);
    level -= upward * NO_OFFSET *
             (fabs(level) + segment->holds_point * dynamics_scale(dynamics, variable));
    if (level < segment_low(segment, variable) || level > segment_high(segment, variable)) {
        return 0;
    }
    const double *held = lane_row(segment->lane, SEGMENT_STEPS, ROW_STATE + variable);
    ptrdiff_t stride = lane_row_stride(segment->lane);
    uint64_t below = 0;
#pragma GCC unroll 7
    for (int row = SEGMENT_STEPS; row >= 0; row--, held -= stride) {
        below += below + (*held < level);
    }
    return upward > 0 ? below : ~below;
}

static int find_level(Section *section, const Segment *segment, int from, bool roughly,
                      double *share) {
    if (!from || !section->has_crossing_rows) {
        uint64_t is_short = rows_short_of_level(section, segment);
        section->crossing_rows = is_short << 1 & ~is_short & ((UINT64_C(2) << segment->last) - 1);
        section->has_crossing_rows = true;
    }
    uint64_t rows = section->crossing_rows >> from >> 1;
    if (!rows) {
        return 0;
    }
    int row = from + 1 + __builtin_ctzll(rows);
    *share =
        roughly && !segment->holds_point
            ? cubic_share_within(segment_cubic(segment, row, section->variable),
                                 section->level_value, ROUGH_CROSSING)
            : cubic_share_at(segment_point_cubic(segment, row, section->variable), section->level);
    return row;
}

static int find_first_spike(Section *section, const Segment *segment, int from, bool roughly,
                            double *share) {
    for (int row = from; (row = find_level(section, segment, row, roughly, share));) {
        double time = segment_time(segment, row - 1) + *share * segment_step(segment, row);
        if (bursts_add_spike(&section->bursts, time, section->stepping->on_trial)) {
            return row;
        }
        for (int variable = 0; variable < section->dynamics->count; variable++) {
            section->extrema[variable].count = 0;
        }
    }
    return 0;
}

/* Of the variable's value, over the part of a step that comes after the crossing: Simpson's rule.
 */
static double integral_beyond(const Segment *segment, int row, int variable, double share) {
    Cubic cubic = segment_cubic(segment, row, variable);
    double sum = segment_value(segment, variable, cubic_at(cubic, share)) +
                 segment_value(segment, variable, cubic_at(cubic, (1 + share) / 2)) * 4 +
                 segment_value(segment, variable, cubic.start + cubic.change);
    return sum / 6 * (1 - share) * segment_step(segment, row);
}

static void close_interval(Section *section) {
    Interval ended = section->current;
    ended.duration = section->crossed_at - ended.start_time;
    section->current = section->last;
    section->last = ended;
    open_interval(section, section->crossed_at, section->crossing);
}

static void time_crossing(Section *section, const Segment *segment, int row, double share) {
    section->crossing_step = segment_step(segment, row);
    section->crossed_at = segment_time(segment, row - 1) + share * section->crossing_step;
}

/* The cubics of the numbers as they are held are less exact, but take fewer logarithms. */
static void locate_roughly(Section *section, const Segment *segment, int row, double share) {
    time_crossing(section, segment, row, share);
    for (int variable = 0; variable < section->dynamics->count; variable++) {
        section->crossing[variable] =
            variable == section->variable
                ? section->level
                : segment_coordinate(segment, variable,
                                     cubic_at(segment_cubic(segment, row, variable), share));
    }
}

static void cross(Section *section, const Segment *segment, int row, double share) {
    int count = section->dynamics->count;
    double *crossing = section->crossing;
    SCRATCH(beyond, count);
    time_crossing(section, segment, row, share);
    for (int variable = 0; variable < count; variable++) {
        bool is_section = variable == section->variable;
        Cubic cubic = is_section && !segment->has_tangent
                          ? (Cubic){0}
                          : segment_point_cubic(segment, row, variable);
        crossing[variable] = is_section ? section->level : cubic_at(cubic, share);
        beyond[variable] = integral_beyond(segment, row, variable, share);
        if (segment->has_tangent) {
            section->crossing_slopes[variable] = cubic_slope(cubic, share) / section->crossing_step;
            crossing[count + variable] =
                cubic_at(segment_cubic(segment, row, count + variable), share);
        }
        interval_include(&section->current, variable, crossing[variable]);
        section->current.integral[variable] -= beyond[variable];
    }
    close_interval(section);
    for (int variable = 0; variable < count; variable++) {
        section->current.integral[variable] = beyond[variable];
        if (section->extrema[variable].is_put_off) {
            extrema_follow(&section->extrema[variable], segment, variable, row - 1, row, 1,
                           &section->current);
        }
    }
}

/* Both sides of a jump count toward the range, and a variable may go on from it either way. */
static void absorb_jump(Section *section, const Segment *segment) {
    const Jump *jump = segment->jump;
    for (int variable = 0; variable < section->dynamics->count; variable++) {
        interval_include(&section->current, variable, jump->before[variable]);
        interval_include(&section->current, variable, jump->point[variable]);
        if (jump->point[variable] != jump->before[variable]) {
            section->extrema[variable].candidate = NAN;
        }
    }
    section->was_reset |= jump->causes != 0;
}

/* A neighbour is compared just after its own jump, unless the section is one of time. */
static bool cross_at_jump(Section *section, const Segment *segment) {
    const Jump *jump = segment->jump;
    int count = section->dynamics->count;
    if (section->variable == SECTION_BY_TIME ? !jump->ends_period : !jump->causes) {
        return false;
    }
    double delay = section->variable == SECTION_BY_JUMP ? jump->delay : 0;
    for (int variable = 0; variable < count; variable++) {
        section->crossing[variable] = jump->point[variable];
        section->crossing[count + variable] =
            jump->point[count + variable] + (delay == 0 ? 0 : delay * jump->rates[variable]);
    }
    section->crossing_step = *lane_at(segment->lane, LANE_STEP);
    section->crossed_at = segment_end_time(segment);
    close_interval(section);
    return true;
}

static int find_crossing(Section *section, const Segment *segment, int from, bool roughly,
                         double *share) {
    return section->variable == SECTION_NONE ? 0
           : section->variable == SECTION_BY_TIME
               ? find_period_end(section, segment, from, share)
               : find_first_spike(section, segment, from, roughly, share);
}

bool section_skim_to_crossing(Section *section, const Segment *segment, int *row) {
    if (section->dynamics->routines->jumps) {
        return section_next_crossing(section, segment, row);
    }
    double share = 0;
    *row = find_crossing(section, segment, *row, true, &share);
    if (*row) {
        locate_roughly(section, segment, *row, share);
        section->current.start_time = section->crossed_at;
    }
    return *row;
}

bool section_next_crossing(Section *section, const Segment *segment, int *row) {
    int from = *row;
    double share = 0;
    bool at_jumps = section->variable < SECTION_NONE && section->dynamics->routines->jumps;
    if (at_jumps && from) {
        return false;
    }
    *row = at_jumps ? 0 : find_crossing(section, segment, from, false, &share);
    absorb(section, segment, from, *row ? *row : segment->last, *row ? share : 1);
    if (*row) {
        cross(section, segment, *row, share);
    } else if (segment->jump) {
        absorb_jump(section, segment);
        *row = at_jumps && cross_at_jump(section, segment) ? segment->last : 0;
    }
    return *row;
}
