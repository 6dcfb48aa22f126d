#include "invariant/clearance.h"

#include "dynamics/jumps/timetable.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/jumps.h"

/* A population that is lost anyway may as well meet its threshold, unless that sets off an event.
 */
static bool matters(const Dynamics *dynamics, int place, const double *limit) {
    const Jumps *jumps = dynamics->routines->jumps;
    Guard guard = jumps->guards[place];
    if (guard.kind == GUARD_THRESHOLD) {
        return limit[guard.variable] != 0 || jumps->has_conditions ||
               !dynamics_is_population(dynamics, guard.variable);
    }
    return !guard.is_timed && guard.kind != GUARD_PHASE;
}

/* Whether the guards hold in a box round the centre: each moving variable within `travel`. */
static bool box_is_clear(const Dynamics *dynamics, double time, const double *centre,
                         const double *limit, const bool *moves, double travel) {
    int guard_count = dynamics->routines->jumps->guard_count;
    SCRATCH_GUARDS(outputs, dynamics);
    SCRATCH(reach, 2 * guard_count);
    SCRATCH(change, dynamics->count);
    memset(reach, 0, 2 * sizeof(double) * guard_count);
    memset(change, 0, dynamics->count * sizeof(double));
    for (int variable = 0; variable < dynamics->count; variable++) {
        change[variable] = moves[variable] * dynamics_scale(dynamics, variable);
        modes_guards(dynamics, time, centre, change, 0, outputs);
        change[variable] = 0;
        for (int place = 0; place < 2 * guard_count; place++) {
            reach[place] += larger(fabs(outputs[GUARD_SLOPE * guard_count + place]), 0);
        }
    }
    /* A path that is all but there may rest on the bound itself. */
    double share = travel <= ON_THE_BOUND ? -ON_THE_BOUND : OVERSHOOT * travel;
    for (int guard = 0; guard < guard_count; guard++) {
        Corridor corridor = modes_corridor(dynamics, guard);
        double value = outputs[corridor.place];
        double margin = corridor.low < corridor.high ? share * reach[corridor.place] : 0;
        if (matters(dynamics, guard, limit) &&
            (value - margin < corridor.low || value + margin > corridor.high)) {
            return false;
        }
    }
    return true;
}

bool clearance_of_rest(const Dynamics *dynamics, double time, const double *point,
                       const double *limit, double decay) {
    SCRATCH(centre, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH_OF(bool, moves, dynamics->count);
    dynamics_rates(dynamics, time, point, rates);
    double travel = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        moves[variable] = dynamics_has(dynamics, variable) &&
                          !(dynamics_is_population(dynamics, variable) && limit[variable] == 0);
        centre[variable] = moves[variable]
                               ? dynamics_coordinate(dynamics, variable, limit[variable])
                               : point[variable];
        double ahead = moves[variable] ? fabs(rates[variable]) * (decay > 0 ? 1 / decay : time) : 0;
        travel = larger(travel, larger(fabs(centre[variable] - point[variable]), ahead) /
                                    dynamics_scale(dynamics, variable));
    }
    if (!box_is_clear(dynamics, time, centre, limit, moves, travel)) {
        return false;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!moves[variable] && dynamics_has(dynamics, variable)) {
            centre[variable] -= BOTTOMLESS_DEPTH;
        }
    }
    return box_is_clear(dynamics, time, centre, limit, moves, travel);
}

/* A guard that the other variables move is crossed again and again, and its side at one moment says
 * nothing. One that they do not move, or that growth carries off, changes sides for good. */
bool clearance_of_trends(const Dynamics *dynamics, double time, const double *point,
                         const double *growth_rates) {
    const Jumps *jumps = dynamics->routines->jumps;
    int count = dynamics->count;
    SCRATCH(moved, 2 * count + 1);
    SCRATCH_GUARDS(now, dynamics);
    SCRATCH_GUARDS(ahead, dynamics);
    double fastest = 0;
    for (int variable = 0; variable < count; variable++) {
        bool holds = dynamics_has(dynamics, variable) && growth_rates[variable] == 0;
        moved[variable] = dynamics_value(dynamics, variable, point[variable]);
        moved[count + variable] = holds * cos(2.4 * variable);
        fastest = larger(growth_rates[variable], fastest);
    }
    moved[2 * count] = 1;
    dynamics_call(dynamics, ROUTINE_STATE_GUARDS, time, moved, now);
    for (int variable = 0; variable < count; variable++) {
        double rate = growth_rates[variable];
        moved[variable] *= rate > 0 ? exp(LOOK_AHEAD * smaller(rate / fastest, 1)) : !(rate < 0);
    }
    dynamics_call(dynamics, ROUTINE_STATE_GUARDS, time, moved, ahead);
    for (int guard = 0; guard < jumps->guard_count; guard++) {
        bool is_lasting = ahead[GUARD_SLOPE * jumps->guard_count + guard] == 0 || fastest > 0;
        if (jumps->guards[guard].kind == GUARD_SIGN && is_lasting &&
            now[guard] * ahead[guard] < 0) {
            return false;
        }
    }
    return true;
}

static bool events_leave_it(const Equilibrium *rest, double time) {
    const Dynamics *dynamics = rest->dynamics;
    const Jumps *jumps = dynamics->routines->jumps;
    SCRATCH(moved, 2 * dynamics->count + 1);
    SCRATCH(outputs, SET_OUTPUTS * jumps->assignment_count);
    memset(moved, 0, (2 * dynamics->count + 1) * sizeof(double));
    dynamics_call(dynamics, ROUTINE_EVENTS, time, dynamics_copy(dynamics, moved, rest->point),
                  outputs);
    for (const JumpEvent *event = jumps->events; event < jumps->events + jumps->event_count;
         event++) {
        for (int set = event->first_assignment;
             timetable_is_due(dynamics, event, time) &&
             set < event->first_assignment + event->assignment_count;
             set++) {
            const double *own = outputs + (size_t)SET_OUTPUTS * set;
            int variable = jumps->targets[set];
            double before = dynamics_value(dynamics, variable, rest->point[variable]);
            double after = own[SET_MANTISSA] * exp(own[SET_EXPONENT]);
            bool stays_fallen = after < 0 && modes_hold(dynamics, variable);
            if (!dynamics->routines->is_total[variable] && !stays_fallen &&
                fabs(after - before) > FORCED_RESIDUAL * fabs(before)) {
                return false;
            }
        }
    }
    return true;
}

double clearance_restless_time(const Equilibrium *rest, Dynamics *own) {
    SCRATCH_GUARDS(kept, own);
    if (own->routines->jumps->has_located_guards) {
        modes_guards(own, rest->time, rest->point, NULL, 0, kept);
    }
    double stride = own->forcing.period * M_SQRT1_2 / FORCING_PHASES;
    for (double time = rest->time; time <= rest->time + own->forcing.period;) {
        double next = smaller(modes_resolve(own, time, rest->point, kept, false), time + stride);
        next = smaller(timetable_next(own, time), next);
        if (!(next > time) || !equilibrium_holds_at(rest, (time + next) / 2, FORCED_RESIDUAL) ||
            (own->routines->jumps->event_count && !events_leave_it(rest, next))) {
            return (time + next) / 2;
        }
        time = next;
    }
    return NAN;
}
