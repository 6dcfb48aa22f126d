#include "integrate/skim.h"

#include "integrate/state/lane.h"
#include "thresholds/stepping.h"

#include <math.h>

void skim_allocate(Skim *skim, int count, Arena *arena) {
    *skim = (Skim){.least = arena_numbers(arena, count),
                   .greatest = arena_numbers(arena, count),
                   .summary = {.stride = 1,
                               .low = arena_numbers(arena, count),
                               .high = arena_numbers(arena, count),
                               .integral = arena_numbers(arena, count)}};
}

/* All else needs something done to the lane, or read from its rows, after each segment. */
static bool may_skim(const Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    const Routines *routines = dynamics->routines;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (integrator->stepping.scale_exponents[variable]) {
            return false;
        }
    }
    return !routines->jumps && !routines->plane_count && !routines->has_totals &&
           !dynamics->laws.count && !dynamics->has_set_aside && !dynamics->forcing.has_pulses &&
           !integrator_has_fixed_step(integrator) && !segment->implicit;
}

/* A variable may not pass its peak, nor sink to where its lane or its error floor would fail it. */
static void set_bounds(Skim *skim, const Integrator *integrator, const Segment *segment,
                       int variable) {
    const Dynamics *dynamics = &integrator->dynamics;
    double peak = dynamics->peak[variable];
    double least = -peak;
    if (segment_holds_logarithm(segment, variable)) {
        skim->least[variable] = -DBL_MAX;
        skim->greatest[variable] = dynamics_has(dynamics, variable) ? log(peak) : DBL_MAX;
        return;
    }
    if (dynamics_has_population(dynamics, variable)) {
        least = 1 / PLAIN_RANGE;
    } else if (dynamics_has(dynamics, variable) && !dynamics->changes_sign[variable]) {
        least = larger(integrator->floor[variable] / FIRST_FLOOR, peak / PLAIN_RANGE);
    }
    bool is_negative = segment_held(segment, segment->last, variable) < 0;
    skim->least[variable] = is_negative ? -peak : least;
    skim->greatest[variable] = is_negative ? -least : peak;
}

void skim_begin(Skim *skim, const Integrator *integrator, const Segment *segment, int wanted) {
    int64_t affordable =
        (integrator->stepping.solver->max_steps - integrator->spent) / SEGMENT_STEPS - 1;
    int64_t before_check = integrator->checks.next - integrator->checks.segments - 1;
    int64_t allowed = affordable < before_check ? affordable : before_check;
    skim->segments_left = (int)(wanted < allowed ? wanted : allowed);
    if (skim->segments_left <= 0 || !may_skim(integrator, segment)) {
        skim->segments_left = 0;
        return;
    }
    Summary *summary = &skim->summary;
    summary->duration = 0;
    summary->holds_point = segment->holds_point;
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        set_bounds(skim, integrator, segment, variable);
        summary->low[variable] = INFINITY;
        summary->high[variable] = -INFINITY;
        summary->integral[variable] = 0;
    }
}

static bool is_uneventful(const Skim *skim, const Summary *own, const Segment *segment) {
    double end = segment_end_time(segment);
    bool is_within = own->duration > SLOW_TIME * end && end < *lane_at(segment->lane, LANE_STOP);
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        is_within &= own->low[variable * own->stride] >= skim->least[variable];
        is_within &= own->high[variable * own->stride] <= skim->greatest[variable];
    }
    return is_within;
}

bool skim_add(Skim *skim, Integrator *integrator, const Segment *segment) {
    Summary own = segment_summary(segment);
    if (skim->segments_left-- <= 0 || !is_uneventful(skim, &own, segment)) {
        skim->segments_left = 0;
        return false;
    }
    Summary *summary = &skim->summary;
    summary->duration += own.duration;
    summary->rows += own.rows;
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        ptrdiff_t place = variable * own.stride;
        summary->low[variable] = smaller(summary->low[variable], own.low[place]);
        summary->high[variable] = larger(summary->high[variable], own.high[place]);
        summary->integral[variable] += own.integral[place];
    }
    int64_t taken = (int64_t)*lane_at(segment->lane, LANE_TAKEN);
    integrator->stepping.steps += taken;
    integrator->spent += taken;
    integrator->checks.segments++;
    lane_set_tangent_floors(segment);
    return true;
}
