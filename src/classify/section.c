#include "classify/section.h"

#include "classify/instance.h"

enum {
    FIRST_PATIENCE = 4
};

void section_allocate(Section *section, int count, Arena *arena) {
    section->swings = arena_allocate(arena, count, sizeof(Swing));
    section->crossing = arena_allocate(arena, 2 * (size_t)count, sizeof(double));
    section->crossing_slopes = arena_allocate(arena, count, sizeof(double));
    lap_allocate(&section->current, count, arena);
    lap_allocate(&section->last, count, arena);
}

void section_change_lane(Instance *instance) {
    for (int variable = 0; variable < instance->count; variable++) {
        instance->section.swings[variable].extreme = NAN;
    }
}

static void open_lap(Instance *instance, double time, const double *point) {
    Section *section = &instance->section;
    lap_clear(&section->current, instance->count);
    section->current.start_time = time;
    section->armed = false;
    for (int variable = 0; variable < instance->count; variable++) {
        section->swings[variable].turn_count = 0;
        if (point) {
            lap_include(&section->current, variable, point[variable]);
        }
    }
}

void section_start_lap(Instance *instance, double time, const double *point) {
    open_lap(instance, time, point);
    section_change_lane(instance);
}

void section_abandon_lap(Instance *instance) {
    section_start_lap(instance, NAN, NULL);
}

void section_begin(Instance *instance) {
    ForcingKind kind = instance->forcing.kind;
    bool by_time = kind == FORCING_PERIODIC || kind == FORCING_QUASIPERIODIC;
    instance->section.variable = by_time ? SECTION_BY_TIME : SECTION_NONE;
    instance->section.patience = FIRST_PATIENCE;
    for (int variable = 0; variable < instance->count; variable++) {
        instance->section.swings[variable] = (Swing){.turns = {NAN, NAN}};
    }

    section_abandon_lap(instance);
}

static void set_level(Instance *instance, int variable, double first, double second) {
    Section *section = &instance->section;
    double high = larger(first, second);
    section->variable = variable;
    section->level = instance_is_population(instance, variable)
                         ? high + log((1 + exp(-fabs(first - second))) / 2)
                         : (first + second) / 2;
    section->level_value = instance_value(instance, variable, section->level);
    open_lap(instance, NAN, NULL);
    returns_forget(instance);
}

bool section_recentre(Instance *instance) {
    const Section *section = &instance->section;
    int variable = section->variable;
    if (variable < 0) {
        return false;
    }
    double low = instance_value(instance, variable, section->last.low[variable]);
    double high = instance_value(instance, variable, section->last.high[variable]);
    /* A spiral that shrinks would lose a level near its edge. On a wide cycle nearly any serves. */
    double room = smaller(section->last.high[variable] - section->level,
                          section->level - section->last.low[variable]);
    bool is_wide = instance->returns.amplitude > 3 &&
                   room > 0.05 * smaller(section->last.high[variable] - section->last.low[variable],
                                         instance_scale(instance, variable));
    if (is_wide || !(fabs(section->level_value - (low + high) / 2) > fabs(high - low) / 4)) {
        return false;
    }
    set_level(instance, variable, section->last.low[variable], section->last.high[variable]);
    return true;
}

/* The widest swing makes the best section; of populations, not one far below its peak. */
static void choose_section(Instance *instance) {
    Section *section = &instance->section;
    int best = SECTION_NONE;
    double widest = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        const Swing *swing = &section->swings[variable];
        double width = fabs(instance_value(instance, variable, swing->turns[0]) -
                            instance_value(instance, variable, swing->turns[1])) /
                       instance->peak[variable];
        if (swing->turn_count >= 2 && width > widest) {
            best = variable;
            widest = width;
        }
    }
    if (best != SECTION_NONE) {
        section->patience += section->variable == SECTION_NONE ? 0 : section->patience / 2;
        const double *turns = section->swings[best].turns;
        section->direction = turns[0] < turns[1] ? 1 : -1;
        set_level(instance, best, turns[0], turns[1]);
    }
}

static void absorb(Instance *instance, const Burst *burst, int from, int to) {
    Lap *lap = &instance->section.current;
    lap->steps += (to - from) * burst->stride;
    lap->tolerance = larger(lap->tolerance, *lane_at(burst->lane, LANE_TOLERANCE));
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable)) {
            swing_follow(instance, burst, variable, from, to);
            lap->integral[variable] += burst_integral(burst, instance, to, variable) -
                                       burst_integral(burst, instance, from, variable);
        }
    }
}

/* Each of these gives the row whose step crosses, or 0, and how far along the step it does. */
static int find_period_end(const Instance *instance, const Burst *burst, int from, double *share) {
    double period = instance->forcing.period;
    double start = instance->section.current.start_time;
    double end = isnan(start) ? period * (floor(burst_time(burst, from) / period) + 1)
                              : period * (rint(start / period) + 1);
    for (int row = from + 1; burst_time(burst, BURST_STEPS) >= end && row <= BURST_STEPS; row++) {
        if (burst_time(burst, row) >= end && burst_step(burst, row) > 0) {
            *share = (end - burst_time(burst, row - 1)) / burst_step(burst, row);
            return row;
        }
    }
    return 0;
}

static double share_at_level(Cubic cubic, double level) {
    double share = (level - cubic.start) / cubic.change;

    for (int iteration = 0; iteration < 6; iteration++) {
        double miss = cubic_at(cubic, share) - level;

        share = smaller(larger(share - miss / cubic_slope(cubic, share), 0), 1);
        if (fabs(miss) <= 1e-6 * fabs(cubic.change)) {
            break;
        }
    }
    return share;
}

/* By bisection, between a row short of the level and one past it. */
static int first_row_past(Lane lane, int variable, double level, double upward, int short_of,
                          int past) {
    for (int span = past - short_of; span > 1; span -= span / 2) {
        bool is_short = upward * (lane_value(lane, short_of + span / 2, variable) - level) < 0;
        short_of += is_short * (span / 2);
    }
    return short_of + 1;
}

static int find_level(Instance *instance, const Burst *burst, int from, double *share) {
    Section *section = &instance->section;
    int variable = section->variable;
    double level = burst->holds_point ? section->level : section->level_value;
    bool mirrored = !burst->holds_point && instance_is_population(instance, variable);
    double upward = section->direction * (mirrored ? instance->signs[variable] : 1);
    if (level < lane_low(burst->lane, variable) || level > lane_high(burst->lane, variable)) {
        section->armed = upward * (lane_value(burst->lane, from, variable) - level) < 0;
        return 0;
    }
    double margin = 1e-12 * (fabs(level) + burst->holds_point * instance_scale(instance, variable));
    section->armed |= !from && upward * (lane_value(burst->lane, 0, variable) - level) < -margin;
    /* The variable goes one way between the rows on either side of its turns. */
    uint64_t turns = lane_turns(burst->lane, variable, from, BURST_STEPS);
    uint64_t rows = (turns | turns >> 1 | UINT64_C(1) << BURST_STEPS) >> from >> 1 << from << 1;
    for (; rows; rows &= rows - 1) {
        int row = __builtin_ctzll(rows);
        double height = upward * (lane_value(burst->lane, row, variable) - level);
        if (section->armed && height >= 0) {
            row = first_row_past(burst->lane, variable, level, upward, from, row);
            *share =
                share_at_level(burst_point_cubic(burst, instance, row, variable), section->level);
            return row;
        }
        section->armed |= height < -margin;
        from = row;
    }
    return 0;
}

/* Of the variable's value, over the part of a step that comes after the crossing. */
static double integral_beyond(const Instance *instance, const Burst *burst, int row, int variable,
                              double share) {
    Cubic cubic = burst_cubic(burst, row, variable);
    double sum = burst_value(burst, instance, variable, cubic_at(cubic, share)) +
                 burst_value(burst, instance, variable, cubic_at(cubic, (1 + share) / 2)) * 4 +
                 burst_value(burst, instance, variable, cubic.start + cubic.change);
    return sum / 6 * (1 - share) * burst_step(burst, row);
}

static void cross(Instance *instance, const Burst *burst, int row, double share) {
    Section *section = &instance->section;
    double *crossing = section->crossing;
    double *beyond = instance->workspace->vectors[0];
    section->crossing_step = burst_step(burst, row);
    section->crossed_at = burst_time(burst, row - 1) + share * section->crossing_step;
    for (int variable = 0; variable < instance->count; variable++) {
        crossing[variable] =
            variable == section->variable
                ? section->level
                : cubic_at(burst_point_cubic(burst, instance, row, variable), share);
        beyond[variable] = integral_beyond(instance, burst, row, variable, share);
        if (burst->has_tangent) {
            section->crossing_slopes[variable] =
                cubic_slope(burst_cubic(burst, row, variable), share) / section->crossing_step;
            int tangent = instance->count + variable;
            crossing[tangent] = cubic_at(burst_cubic(burst, row, tangent), share);
        }
        lap_include(&section->current, variable, crossing[variable]);
        section->current.integral[variable] -= beyond[variable];
    }
    Lap ended = section->current;
    ended.duration = section->crossed_at - ended.start_time;
    section->current = section->last;
    section->last = ended;
    open_lap(instance, section->crossed_at, crossing);
    for (int variable = 0; variable < instance->count; variable++) {
        section->current.integral[variable] = beyond[variable];
    }
}

static void review_section(Instance *instance) {
    const Section *section = &instance->section;
    int needed = section->variable == SECTION_NONE ? 2 : section->patience;
    for (int variable = 0; variable < instance->count; variable++) {
        if (section->swings[variable].turn_count >= needed) {
            choose_section(instance);
            return;
        }
    }
}

bool section_next_crossing(Instance *instance, const Burst *burst, int *row) {
    int variable = instance->section.variable;
    int from = *row;
    double share = 0;
    *row = variable == SECTION_NONE      ? 0
           : variable == SECTION_BY_TIME ? find_period_end(instance, burst, from, &share)
                                         : find_level(instance, burst, from, &share);
    absorb(instance, burst, from, *row ? *row : BURST_STEPS);
    if (*row) {
        cross(instance, burst, *row, share);
    } else if (variable != SECTION_BY_TIME && instance->course.detour == DETOUR_NONE) {
        review_section(instance);
    }
    return *row;
}
