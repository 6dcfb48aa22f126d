/* The tangent δx jumps by the saltation matrix (Aizerman and Gantmakher, 1958), here in three
 * moves. A neighbour meets the guard h after δt = −∇h·δx / h′, at δx + f·δt. Each event maps that
 * offset by its derivative. Going back by δt along the new rates gives the new tangent. */
#include "integrate/jumps/instant.h"

#include "dynamics/jumps/timetable.h"
#include "model/logarithmic.h"
#include "thresholds/jumps.h"

typedef struct {
    Integrator *integrator;
    Dynamics *dynamics;
    const Jumps *jumps;
    JumpState *state;
    Jump *jump;
    double time;
    double next_time;
    double *kept;  /* the guards' values, by which to see which an event has moved */
    double *truth; /* of each condition */
    int *waiting;  /* each event's place in the queue, from 1; or 0 */
    int queued;
    bool *is_late; /* each event's condition holds only after the instant, and not at it */
    bool is_past;  /* the conditions at the instant itself have been looked at */
    bool *tried;   /* the side that each guard has just left pushes toward it */
    int turns_left;
    bool is_finite;
} Instant;

static void set_variable(Integrator *integrator, int variable, double mantissa, double exponent,
                         double tangent) {
    Dynamics *dynamics = &integrator->dynamics;
    Jump *jump = &integrator->jumps.last;
    bool is_carried = !dynamics->routines->is_total[variable];
    if (!dynamics_is_population(dynamics, variable)) {
        /* A start at zero may rise through its threshold, but a release has to exceed it. */
        int guard = jump->point[variable] == 0 && mantissa != 0 && !dynamics->routines->is_map
                        ? modes_guard_of(dynamics, GUARD_THRESHOLD, variable)
                        : -1;
        if (guard >= 0 && modes_of(dynamics)[guard] == THRESHOLD_RISING) {
            modes_of(dynamics)[guard] = THRESHOLD_ABOVE;
        }
        jump->point[variable] = jump->state[variable] = mantissa;
    } else {
        is_carried = mantissa != 0 && exponent > LOGARITHM_OF_ZERO / 2;
        double sign = is_carried ? copysign(1, mantissa) : 0;
        bool is_multiple = exponent == jump->point[variable] && isnormal(jump->state[variable]);
        jump->state[variable] =
            is_carried ? mantissa * (is_multiple ? fabs(jump->state[variable]) : exp(exponent)) : 0;
        jump->point[variable] = is_carried ? log(fabs(mantissa)) + exponent : LOGARITHM_OF_ZERO;
        if (sign != dynamics->signs[variable]) {
            dynamics->signs[variable] = sign;
            jump->breaks_path = true;
            modes_update(dynamics);
        }
    }
    jump->point[dynamics->count + variable] =
        is_carried && integrator->position.has_tangent ? tangent : 0;
}

bool instant_assign(Integrator *integrator, double time, int first, int count) {
    const Dynamics *dynamics = &integrator->dynamics;
    const Jumps *jumps = dynamics->routines->jumps;
    const Jump *jump = &integrator->jumps.last;
    SCRATCH(moved, 2 * dynamics->count + 1);
    SCRATCH(outputs, SET_OUTPUTS * jumps->assignment_count);
    memcpy(moved, jump->point, 2 * sizeof(double) * dynamics->count);
    moved[2 * dynamics->count] = jump->delay;
    dynamics_call(dynamics, ROUTINE_EVENTS, time, moved, outputs);
    for (int set = first; set < first + count; set++) {
        const double *own = outputs + (size_t)SET_OUTPUTS * set;
        int variable = jumps->targets[set];
        /* What an absent population is multiplied by may be undefined. */
        bool stays_absent = dynamics_is_population(dynamics, variable) &&
                            dynamics->signs[variable] == 0 && isnan(own[SET_MANTISSA]);
        if (!stays_absent && !(isfinite(own[SET_MANTISSA]) && own[SET_EXPONENT] < INFINITY)) {
            return false;
        }
        set_variable(integrator, variable, stays_absent ? 0 : own[SET_MANTISSA], own[SET_EXPONENT],
                     own[SET_TANGENT]);
    }
    return true;
}

static void keep_guards(Instant *instant) {
    if (instant->jumps->has_located_guards) {
        modes_guards(instant->dynamics, instant->time, instant->jump->point, NULL, 0,
                     instant->kept);
    }
}

static bool zero_the_fallen(Instant *instant) {
    bool any = false;
    for (int guard = 0; guard < instant->jumps->guard_count; guard++) {
        int variable = instant->jumps->guards[guard].variable;
        if (instant->jumps->guards[guard].kind != GUARD_THRESHOLD ||
            modes_of(instant->dynamics)[guard] != THRESHOLD_HELD) {
            continue;
        }
        bool is_population = dynamics_is_population(instant->dynamics, variable);
        if ((is_population ? instant->dynamics->signs : instant->jump->point)[variable] != 0) {
            set_variable(instant->integrator, variable, 0, 0, 0);
            any = true;
        }
        if (!is_population && !instant->jumps->may_revive[variable] &&
            instant->dynamics->peak[variable] > 0) {
            instant->jump->breaks_path = true;
        }
    }
    return any;
}

/* Brings the modes into line with the point and with each other. */
static void resolve(Instant *instant, bool at_instant) {
    if (!instant->jumps->guard_count) {
        return;
    }
    do {
        instant->next_time = modes_resolve(instant->dynamics, instant->time, instant->jump->point,
                                           instant->kept, at_instant);
    } while (zero_the_fallen(instant));
    for (int guard = 0; instant->jumps->has_located_guards && guard < instant->jumps->guard_count;
         guard++) {
        if (isnan(instant->kept[guard])) {
            instant->state->edges[guard] = 0;
        }
    }
    keep_guards(instant);
}

/* Queues the events whose conditions have turned true. */
static void review_conditions(Instant *instant, bool fires) {
    const Jumps *jumps = instant->jumps;
    if (!jumps->has_conditions || (instant->dynamics->routines->is_map && instant->time > 0)) {
        return;
    }
    SCRATCH(values, jumps->conditions->step_count);
    SCRATCH(truth, jumps->event_count);
    program_evaluate(jumps->conditions, instant->dynamics->inputs, instant->time,
                     instant->jump->state, values, truth);
    for (int event = 0; event < jumps->event_count; event++) {
        if (fires && truth[event] > instant->truth[event] && !instant->waiting[event]) {
            instant->waiting[event] = instant->queued + 1;
            instant->is_late[event] = instant->is_past;
        }
        instant->truth[event] = truth[event];
    }
}

/* The one that has waited longest, and of those the first written; or −1. */
static int next_event(const Instant *instant) {
    int next = -1;
    for (int event = 0; event < instant->jumps->event_count; event++) {
        if (instant->waiting[event] &&
            (next < 0 || instant->waiting[event] < instant->waiting[next])) {
            next = event;
        }
    }
    return next;
}

/* Keeps the values before the first late event, unless one that is on time has yet to run. */
static void keep_open_values(Instant *instant) {
    bool is_first = instant->state->open_time != instant->time;
    for (int event = 0; event < instant->jumps->event_count; event++) {
        is_first &= !instant->waiting[event] || instant->is_late[event];
    }
    if (is_first) {
        instant->state->open_time = instant->time;
        dynamics_copy(instant->dynamics, instant->state->open_values, instant->jump->state);
    }
}

static void run_events(Instant *instant) {
    for (int event = next_event(instant);
         event >= 0 && instant->is_finite && --instant->turns_left > 0;
         event = next_event(instant)) {
        const JumpEvent *own = &instant->jumps->events[event];
        keep_open_values(instant);
        instant->is_past = instant->is_late[event];
        instant->waiting[event] = 0;
        instant->queued++;
        instant->is_finite = instant_assign(instant->integrator, instant->time,
                                            own->first_assignment, own->assignment_count);
        if (own->kind == EVENT_WHEN) {
            instant->jump->causes |= UINT64_C(1) << event % 63;
            instant->state->firings++;
        }
        memset(instant->tried, 0, instant->jumps->guard_count * sizeof(bool));
        resolve(instant, false);
        review_conditions(instant, true);
    }
    instant->is_past = true;
}

/* All phases are wrapped together, so that the path comes back to the same point. */
static bool wrap_phases(Instant *instant) {
    bool any = false;
    for (int guard = 0; instant->state->wraps_phases && guard < instant->jumps->guard_count;
         guard++) {
        int variable = instant->jumps->guards[guard].variable;
        if (instant->jumps->guards[guard].kind == GUARD_PHASE) {
            double period = modes_limits(instant->dynamics)[guard];
            double whole =
                period * floor(instant->jump->point[variable] / period + PHASE_WINDOW_START);
            instant->jump->state[variable] = instant->jump->point[variable] -= whole;
            instant->state->wrapped[variable] += instant->integrator->stepping.on_trial ? 0 : whole;
            any |= whole != 0;
        }
    }
    return any;
}

/* Takes a guard over its upper or lower bound; a sign only as far as 0 if it is to `pause` there.
 */
static void cross(Instant *instant, int guard, int side, bool pause) {
    double *mode = &modes_of(instant->dynamics)[guard];
    double *pull = &modes_pulls(instant->dynamics)[guard];
    GuardKind kind = instant->jumps->guards[guard].kind;
    instant->tried[guard] =
        *pull == 0 && (kind == GUARD_FLOOR || *mode != 0 || instant->tried[guard]);
    instant->state->edges[guard] = (int8_t)(*pull == 0 && kind <= GUARD_FLOOR ? -side : 0);
    if (kind == GUARD_FLOOR) {
        *mode += *pull > 0 ? side > 0 : side;
    } else if (kind != GUARD_PHASE) {
        *mode = pause && kind == GUARD_SIGN && *pull == 0 ? 0 : side;
    }
    *pull = 0;
}

static double fastest_rate(const Instant *instant) {
    const Dynamics *dynamics = instant->dynamics;
    int count = dynamics->count;
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    const double *jacobian =
        dynamics_jacobian(dynamics, instant->time, instant->jump->point, rates);
    double squared = 0;
    for (int row = 0; row < count; row++) {
        for (int column = 0; column <= row; column++) {
            double loop = fabs(jacobian[row * count + column] * jacobian[column * count + row]);
            squared = loop < INFINITY ? larger(squared, loop) : squared;
        }
    }
    return squared > 0 ? sqrt(squared) : 1 / instant->integrator->time_scale;
}

/* The bound, 1 or −1, that a guard is on and about to pass; or 0. */
static int bound_in_the_way(const Instant *instant, int guard, const double *outputs) {
    const Guard *own = &instant->jumps->guards[guard];
    if (own->is_timed || own->kind > GUARD_FLOOR) {
        return 0;
    }
    Corridor corridor = modes_corridor(instant->dynamics, guard);
    double value = outputs[corridor.place];
    if (modes_pulls(instant->dynamics)[guard] > 0) {
        return value < 0 ? -1 : !(value <= 1);
    }
    double slope = outputs[GUARD_SLOPE * instant->jumps->guard_count + guard];
    int side = (slope > 0) - (slope < 0);
    bool is_on =
        instant->state->edges[guard] == side || value == (side > 0 ? corridor.high : corridor.low);
    return is_on ? side : 0;
}

/* Puts each sign that the path would leave at once on its other side. False if there is none. */
static bool turn_signs_together(Instant *instant) {
    Dynamics *dynamics = instant->dynamics;
    SCRATCH_GUARDS(outputs, dynamics);
    modes_rates(dynamics, instant->time, instant->jump->point, instant->jump->rates);
    modes_guards(dynamics, instant->time, instant->jump->point, instant->jump->rates, 1, outputs);
    bool any = false;
    for (int guard = 0; guard < instant->jumps->guard_count; guard++) {
        bool is_sign = instant->jumps->guards[guard].kind == GUARD_SIGN;
        int side = is_sign ? bound_in_the_way(instant, guard, outputs) : 0;
        modes_of(dynamics)[guard] = side ? side : modes_of(dynamics)[guard];
        any |= side != 0;
    }
    modes_update(dynamics);
    return any;
}

/* A start can lie on many surfaces. It leaves them all by the same rates, as small steps would,
 * since leaving them in turn would let the order of the equations choose the path. If the sides
 * never agree, some surface holds the path, and the modes are put back for sliding to be found. */
static void leave_surfaces_together(Instant *instant) {
    int count = instant->jumps->guard_count;
    SCRATCH(modes, count);
    memcpy(modes, modes_of(instant->dynamics), count * sizeof(double));
    int rounds = 0;
    while (rounds <= count && turn_signs_together(instant)) {
        rounds++;
    }
    if (rounds > count) {
        memcpy(modes_of(instant->dynamics), modes, count * sizeof(double));
        modes_update(instant->dynamics);
    } else if (rounds > 0) {
        resolve(instant, false);
        review_conditions(instant, true);
        run_events(instant);
    }
}

/* Changes one mode that the path would leave at once. Where it has just come from the other side,
 * both push toward the surface, and it slides. False if all modes hold. */
static bool change_a_mode(Instant *instant) {
    Dynamics *dynamics = instant->dynamics;
    SCRATCH_GUARDS(outputs, dynamics);
    modes_rates(dynamics, instant->time, instant->jump->point, instant->jump->rates);
    modes_guards(dynamics, instant->time, instant->jump->point, instant->jump->rates, 1, outputs);
    for (int guard = 0; guard < instant->jumps->guard_count; guard++) {
        int side = bound_in_the_way(instant, guard, outputs);
        bool slides = instant->tried[guard] && modes_pulls(dynamics)[guard] == 0;
        if (!side || (slides && !instant->jumps->guards[guard].may_slide)) {
            continue;
        }
        double pull = slides ? SLIDING_PULL * fastest_rate(instant) : 0;
        if (!slides || side < 0) {
            cross(instant, guard, side, false);
        }
        modes_pulls(dynamics)[guard] = pull;
        modes_update(dynamics);
        return true;
    }
    return false;
}

static void meet_guard(Instant *instant) {
    const Dynamics *dynamics = instant->dynamics;
    Jump *jump = instant->jump;
    double *tangent = jump->point + dynamics->count;
    int guard = 0;
    while (!instant->state->crossed[guard]) {
        guard++;
    }
    int slope = GUARD_SLOPE * instant->jumps->guard_count + modes_corridor(dynamics, guard).place;
    SCRATCH_GUARDS(outputs, dynamics);
    modes_rates(dynamics, instant->time, jump->point, jump->rates);
    modes_guards(dynamics, instant->time, jump->point, jump->rates, 1, outputs);
    double speed = outputs[slope];
    modes_guards(dynamics, instant->time, jump->point, tangent, 0, outputs);
    jump->delay = isfinite(outputs[slope] / speed) ? -outputs[slope] / speed : 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        tangent[variable] +=
            dynamics->routines->is_total[variable] ? 0 : jump->rates[variable] * jump->delay;
    }
}

static void cross_guards(Instant *instant, bool pause) {
    for (int guard = 0; instant->state->any_crossed && guard < instant->jumps->guard_count;
         guard++) {
        int8_t side = instant->state->crossed[guard];
        GuardKind kind = instant->jumps->guards[guard].kind;
        bool has_paused = kind == GUARD_SIGN && modes_of(instant->dynamics)[guard] == 0;
        if (side && (pause || has_paused)) {
            cross(instant, guard, side, pause);
        }
        instant->jump->causes |= (uint64_t)(side && kind == GUARD_PHASE) << 63;
    }
    if (instant->state->any_crossed) {
        modes_update(instant->dynamics);
    }
}

/* A condition such as t == 5 holds only at the instant, with its guard at zero. */
static void collect_events(Instant *instant, bool is_start) {
    const Jumps *jumps = instant->jumps;
    review_conditions(instant, false);
    for (int event = 0; event < jumps->event_count; event++) {
        instant->waiting[event] =
            timetable_is_due(instant->dynamics, &jumps->events[event], instant->time);
        instant->truth[event] *= !(is_start && jumps->events[event].at_start);
    }
    cross_guards(instant, true);
    if (jumps->has_conditions) {
        resolve(instant, true);
        review_conditions(instant, true);
    }
    instant->is_past = true;
    cross_guards(instant, false);
    if (instant->jump->causes >> 63) {
        wrap_phases(instant);
    }
    resolve(instant, false);
    review_conditions(instant, true);
}

static void settle(Instant *instant, bool is_start) {
    run_events(instant);
    if (is_start && instant->jumps->has_located_guards && !instant->dynamics->routines->is_map) {
        leave_surfaces_together(instant);
    }
    if (instant->jump->ends_period && wrap_phases(instant)) {
        resolve(instant, false);
        review_conditions(instant, false);
    }
    while (instant->jumps->has_located_guards && !instant->dynamics->routines->is_map &&
           instant->is_finite && --instant->turns_left > 0 && change_a_mode(instant)) {
        resolve(instant, false);
        review_conditions(instant, true);
        run_events(instant);
    }
}

JumpEnd instant_pass(Integrator *integrator, double time, bool is_start) {
    Dynamics *dynamics = &integrator->dynamics;
    const Jumps *jumps = dynamics->routines->jumps;
    JumpState *state = &integrator->jumps;
    Jump *jump = &state->last;
    SCRATCH(kept, GUARD_OUTPUTS * jumps->guard_count + jumps->event_count);
    SCRATCH_OF(int, waiting, jumps->event_count);
    SCRATCH_OF(bool, is_late, jumps->event_count);
    SCRATCH_OF(bool, tried, jumps->guard_count);
    Instant instant = {integrator,
                       dynamics,
                       jumps,
                       state,
                       jump,
                       time,
                       INFINITY,
                       kept,
                       .truth = kept + (size_t)GUARD_OUTPUTS * jumps->guard_count,
                       .waiting = waiting,
                       .is_late = is_late,
                       .tried = tried,
                       .is_finite = true,
                       .turns_left =
                           TURNS_IN_AN_INSTANT * (jumps->guard_count + jumps->event_count + 1)};
    memset(instant.truth, 0, jumps->event_count * sizeof(double));
    state->open_time = NAN;
    memset(is_late, 0, jumps->event_count * sizeof(bool));
    memset(tried, 0, jumps->guard_count * sizeof(bool));
    memset(state->edges, 0, jumps->guard_count);
    keep_guards(&instant);
    if (is_start || dynamics->routines->is_map) {
        wrap_phases(&instant);
        for (int guard = 0; guard < jumps->guard_count; guard++) {
            kept[guard] = NAN;
        }
        resolve(&instant, true);
    }
    if (state->any_crossed && integrator->position.has_tangent) {
        meet_guard(&instant);
    }
    collect_events(&instant, is_start);
    settle(&instant, is_start);
    for (int variable = 0; jump->delay != 0 && variable < dynamics->count; variable++) {
        jump->point[dynamics->count + variable] -=
            dynamics->routines->is_total[variable] ? 0 : jump->rates[variable] * jump->delay;
    }
    state->next_time = smaller(instant.next_time, timetable_next(dynamics, time));
    return !instant.is_finite       ? JUMP_NOT_FINITE
           : instant.turns_left > 0 ? JUMP_MADE
                                    : JUMP_PILES_UP;
}
