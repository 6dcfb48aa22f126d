#include "integrate/jumps/generations.h"

#include "dynamics/jumps/modes.h"
#include "integrate/jumps/locate.h"
#include "thresholds/jumps.h"
#include "thresholds/stepping.h"

static bool can_hold(const Segment *segment, int variable, double held) {
    if (!segment->holds_point && dynamics_has_population(segment->dynamics, variable)) {
        return fabs(held) > 1 / PLAIN_RANGE && fabs(held) < PLAIN_RANGE;
    }
    return fabs(held) < INFINITY;
}

/* The first row that the lane cannot hold, or one past the last. A NaN is passed on to the end. */
static int first_lost_row(const Segment *segment) {
    int first = segment->last + 1;
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        double low = segment_low(segment, variable);
        double high = segment_high(segment, variable);
        bool may_pass_zero = !segment->holds_point && low < 0 && high > 0 &&
                             dynamics_is_population(segment->dynamics, variable);
        bool is_held = can_hold(segment, variable, low) && can_hold(segment, variable, high) &&
                       !isnan(segment_integral(segment, segment->last, variable)) &&
                       !isnan(segment_held(segment, segment->last, variable)) && !may_pass_zero;
        for (int row = 1; !is_held && row < first; row++) {
            first = can_hold(segment, variable, segment_held(segment, row, variable)) ? first : row;
        }
    }
    return first;
}

/* The first row before `end` in which a variable is past its threshold, or else `end`. */
static int first_fallen_row(const Segment *segment, int end) {
    const Jumps *jumps = segment->dynamics->routines->jumps;
    for (int guard = 0; guard < jumps->guard_count; guard++) {
        Corridor corridor = modes_corridor(segment->dynamics, guard);
        int variable = jumps->guards[guard].variable;
        bool is_above = modes_of(segment->dynamics)[guard] == THRESHOLD_ABOVE;
        for (int row = 1; row < end; row++) {
            double value = segment_value(segment, variable, segment_held(segment, row, variable));
            if (value < corridor.low || value > corridor.high ||
                (is_above && value == corridor.low)) {
                end = row;
            }
        }
    }
    return end;
}

/* A lane that holds N lets it change its sign. */
static void take_signs(Integrator *integrator, const Segment *segment, int row) {
    Dynamics *dynamics = &integrator->dynamics;
    for (int variable = 0; !segment->holds_point && variable < dynamics->count; variable++) {
        if (dynamics_is_population(dynamics, variable) &&
            dynamics->signs[variable] * segment_held(segment, row, variable) < 0) {
            dynamics->signs[variable] = -dynamics->signs[variable];
            modes_update(dynamics);
        }
    }
}

static bool redo_generation(Integrator *integrator, Segment *segment, int row) {
    const Dynamics *dynamics = &integrator->dynamics;
    const Jump *jump = &integrator->jumps.last;
    int first = dynamics->routines->jumps->assignment_count - dynamics->count;
    take_signs(integrator, segment, row - 1);
    jump_open(integrator, segment, row - 1);
    if (!instant_assign(integrator, segment_time(segment, row - 1), first, dynamics->count)) {
        return false;
    }
    for (int index = 0; index < segment->lane.layout->dimension; index++) {
        bool is_value = index < dynamics->count && !segment->holds_point;
        *lane_row(segment->lane, row, ROW_STATE + index) =
            (is_value ? jump->state : jump->point)[index];
    }
    return true;
}

static void count_steps(Integrator *integrator, const Segment *segment) {
    int64_t taken = (int64_t)*lane_at(segment->lane, LANE_TAKEN);
    integrator->stepping.steps += taken;
    integrator->spent += taken;
    /* All that a check does on a map is to look again at a forcing that is aperiodic so far. */
    CheckSchedule *checks = &integrator->checks;
    checks->due = segment_end_time(segment) >= CHECK_AGEING * checks->last_time;
    checks->last_time = checks->due ? segment_end_time(segment) : checks->last_time;
}

JumpEnd generations_review(Integrator *integrator, Segment *segment) {
    segment->last = (int)*lane_at(segment->lane, LANE_TAKEN);
    int lost = first_lost_row(segment);
    int row = first_fallen_row(segment, lost);
    bool is_redone = row == lost && row <= segment->last;
    bool is_finite = !is_redone || redo_generation(integrator, segment, row);
    bool is_cut = row <= segment->last;
    if (is_cut) {
        locate_end_at(segment, is_finite ? row : row - 1);
    }
    count_steps(integrator, segment);
    if (!is_finite) {
        return JUMP_NOT_FINITE;
    }
    if (!is_redone) {
        take_signs(integrator, segment, segment->last);
        if (!is_cut &&
            segment_end_time(segment) < integrator->jumps.next_time * (1 - SAME_INSTANT)) {
            return JUMP_NONE;
        }
        jump_open(integrator, segment, segment->last);
    }
    return jump_close(integrator, segment);
}

Stage generations_go_on(Integrator *integrator, const Segment *segment) {
    if (segment->jump) {
        integrator_mark(integrator, segment, segment->last);
        return stage_choose(integrator);
    }
    *lane_at(segment->lane, LANE_ALLOWANCE) =
        (double)(integrator->stepping.solver->max_steps - integrator->spent);
    return STAGE_STAY;
}
