#include "integrate/jumps/jump.h"

#include "dynamics/jumps/periods.h"
#include "dynamics/jumps/timetable.h"
#include "thresholds/jumps.h"
#include "thresholds/stepping.h"
#include "thresholds/unbounded.h"

static void clear(Jump *jump) {
    *jump = (Jump){jump->before, jump->point, jump->state, .rates = jump->rates, .guard = -1};
}

/* A variable that has fallen for good has no size, so that the evidence leaves it out. */
static void note_sizes(Integrator *integrator) {
    Dynamics *dynamics = &integrator->dynamics;
    const Jump *jump = &integrator->jumps.last;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics->routines->is_total[variable]) {
            dynamics_include(dynamics, variable, jump->state[variable], jump->state[variable]);
        }
        if (jump->breaks_path && !dynamics_is_population(dynamics, variable) &&
            !dynamics->routines->jumps->may_revive[variable] && modes_hold(dynamics, variable)) {
            dynamics->peak[variable] = 0;
        }
    }
}

JumpEnd jump_at_start(Integrator *integrator) {
    Dynamics *dynamics = &integrator->dynamics;
    JumpState *state = &integrator->jumps;
    if (!dynamics->routines->jumps) {
        return JUMP_NONE;
    }
    int guard_count = dynamics->routines->jumps->guard_count;
    modes_begin(dynamics, integrator->state);
    dynamics->forcing = (Forcing){0};
    integrator->time_scale = 1;
    state->any_crossed = false;
    state->switchings = state->firings = 0;
    memset(state->wrapped, 0, dynamics->count * sizeof(double));
    for (int pile = 0; pile < 2 * guard_count; pile++) {
        state->piles[pile] = (Pile){.last_time = NAN, .gap = NAN};
    }
    clear(&state->last);
    memcpy(state->last.point, integrator->position.point, 2 * sizeof(double) * dynamics->count);
    dynamics_copy(dynamics, state->last.state, integrator->state);
    JumpEnd end = instant_pass(integrator, 0, true);
    dynamics_copy(dynamics, integrator->position.point, state->last.point);
    dynamics_copy(dynamics, integrator->state, state->last.state);
    note_sizes(integrator);
    return end;
}

void jump_open(Integrator *integrator, const Segment *segment, int row) {
    int count = integrator->dynamics.count;
    Jump *jump = &integrator->jumps.last;
    clear(jump);
    dynamics_copy(&integrator->dynamics, jump->before, segment_point(segment, row, jump->point));
    for (int variable = 0; variable < count; variable++) {
        jump->state[variable] =
            segment_value(segment, variable, segment_held(segment, row, variable));
        jump->point[count + variable] = segment->has_tangent && integrator->position.has_tangent
                                            ? segment_held(segment, row, count + variable)
                                            : 0;
    }
}

static bool piles_up(Integrator *integrator, double time) {
    JumpState *state = &integrator->jumps;
    Stepping *stepping = &integrator->stepping;
    bool piled = false;
    for (int guard = 0; guard < integrator->dynamics.routines->jumps->guard_count; guard++) {
        if (!state->crossed[guard]) {
            continue;
        }
        Pile *pile = &state->piles[2 * guard + (state->crossed[guard] > 0)];
        double gap = time - pile->last_time;
        pile->last_time = time;
        if (isnan(gap)) {
            continue;
        }
        bool shrinks = gap <= larger(SHRINKING_GAP * pile->gap, SAME_INSTANT * time);
        *pile =
            (Pile){time, gap, larger(gap, pile->longest_gap), shrinks ? pile->shrinking + 1 : 0};
        piled |= pile->shrinking >= PILED_GAPS &&
                 gap <= larger(PILED_SHARE * pile->longest_gap, SAME_INSTANT * time);
        if (shrinks) {
            stepping->quickenings = pile->shrinking;
            stepping->gap_share = gap / pile->longest_gap;
            state->quickens_until = time + gap;
            state->last.guard = guard;
        }
    }
    return piled;
}

/* A variable that an event lifts out of a trough is no longer on the scale of its exponent. */
static void review_scales(Integrator *integrator, const Segment *segment) {
    const Jump *jump = &integrator->jumps.last;
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        if (dynamics_is_population(&integrator->dynamics, variable)) {
            continue;
        }
        double before = segment_held(segment, segment->last, variable);
        double after = jump->state[variable];
        if (fabs(after) > COMPANION_RANGE * fabs(before)) {
            integrator->stepping.scale_exponents[variable] = 0;
        }
        if (integrator->floor[variable] == VAST_SIZE && after != 0) {
            integrator->floor[variable] = FIRST_FLOOR * fabs(after);
        }
        if (before * after < 0 && !integrator->stepping.on_trial) {
            integrator->dynamics.changes_sign[variable] = true;
        }
    }
}

static void review_forcing_after(Integrator *integrator, double time) {
    Dynamics *dynamics = &integrator->dynamics;
    JumpState *state = &integrator->jumps;
    ForcingKind before = dynamics->forcing.kind;
    if (state->last.breaks_path || before == FORCING_APERIODIC) {
        dynamics->forcing = periods_assess(dynamics, time, state->last.point);
        state->last.breaks_path |= dynamics->forcing.kind != before;
        jump_state_schedule(state, dynamics, time);
    }
}

JumpEnd jump_close(Integrator *integrator, Segment *segment) {
    Dynamics *dynamics = &integrator->dynamics;
    JumpState *state = &integrator->jumps;
    double time = segment_end_time(segment);
    state->last.ends_period = timetable_ends_period(dynamics, time);
    JumpEnd end = instant_pass(integrator, time, false);
    if (end != JUMP_MADE || (integrator->stepping.on_trial && state->last.breaks_path)) {
        return end == JUMP_MADE ? JUMP_NOT_FINITE : end;
    }
    segment->jump = &state->last;
    for (int index = dynamics->count; segment->has_tangent && index < 2 * dynamics->count;
         index++) {
        *lane_at(segment->lane, LANE_STATE + index) = state->last.point[index];
    }
    review_scales(integrator, segment);
    /* Even a segment with no length must use up the budget. */
    integrator->spent += *lane_at(segment->lane, LANE_TAKEN) == 0;
    if (integrator->stepping.on_trial) {
        return JUMP_MADE;
    }
    note_sizes(integrator);
    review_forcing_after(integrator, time);
    state->switchings += state->any_crossed;
    return state->any_crossed && piles_up(integrator, time) ? JUMP_PILES_UP : JUMP_MADE;
}

JumpEnd jump_after(Integrator *integrator, Segment *segment) {
    const Jumps *jumps = integrator->dynamics.routines->jumps;
    JumpState *state = &integrator->jumps;
    if (!jumps) {
        return JUMP_NONE;
    }
    if (!integrator->stepping.on_trial && segment_end_time(segment) > state->quickens_until) {
        integrator->stepping.quickenings = 0;
    }
    if (integrator->stepping.on_trial && state->passed_a_trigger) {
        return JUMP_NOT_FINITE;
    }
    if (!state->any_crossed && segment_end_time(segment) < state->next_time * (1 - SAME_INSTANT)) {
        memset(state->edges, 0, jumps->guard_count);
        return JUMP_NONE;
    }
    jump_open(integrator, segment, segment->last);
    return jump_close(integrator, segment);
}
