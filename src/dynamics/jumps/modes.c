#include "dynamics/jumps/modes.h"

#include "thresholds/jumps.h"

void modes_begin(Dynamics *dynamics, const double *initial) {
    const Jumps *jumps = dynamics->routines->jumps;
    SCRATCH(values, jumps->timetable->step_count);
    program_evaluate(jumps->timetable, dynamics->inputs, 0, NULL, values, modes_limits(dynamics));
    for (int place = 0; place < jumps->guard_count; place++) {
        Guard guard = jumps->guards[place];
        modes_of(dynamics)[place] = guard.kind == GUARD_THRESHOLD && initial[guard.variable] != 0;
        modes_pulls(dynamics)[place] = 0;
    }
    modes_update(dynamics);
}

void modes_guards(const Dynamics *dynamics, double time, const double *point, const double *change,
                  double time_change, double *outputs) {
    int count = dynamics->count;
    SCRATCH(moved, 2 * count + 1);
    for (int variable = 0; variable < count; variable++) {
        moved[variable] = point[variable];
        moved[count + variable] = change ? change[variable] : 0;
    }
    moved[2 * count] = time_change;
    dynamics_call(dynamics, ROUTINE_POINT_GUARDS, time, moved, outputs);
}

void modes_rates(const Dynamics *dynamics, double time, const double *point, double *rates) {
    dynamics_rates(dynamics, time, point, rates);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_is_population(dynamics, variable) && dynamics->signs[variable] == 0) {
            rates[variable] = 0;
        }
    }
}

Corridor modes_corridor(const Dynamics *dynamics, int guard) {
    const Jumps *jumps = dynamics->routines->jumps;
    double mode = modes_of(dynamics)[guard];
    double limit = modes_limits(dynamics)[guard];
    if (modes_pulls(dynamics)[guard] > 0) {
        return (Corridor){GUARD_SHARE * jumps->guard_count + guard, 0, 1};
    }
    switch (jumps->guards[guard].kind) {
    case GUARD_SIGN:
        return (Corridor){guard, mode < 0 ? -INFINITY : 0, mode > 0 ? INFINITY : 0};
    case GUARD_FLOOR:
        return (Corridor){guard, mode, mode + 1};
    case GUARD_PHASE:
        return (Corridor){guard, -limit, limit};
    case GUARD_THRESHOLD:
        break;
    }
    bool never_falls =
        limit == 0 && dynamics_is_population(dynamics, jumps->guards[guard].variable);
    if (mode == THRESHOLD_HELD || never_falls) {
        return (Corridor){guard, -INFINITY, INFINITY};
    }
    return mode == THRESHOLD_RISING ? (Corridor){guard, 0, limit}
                                    : (Corridor){guard, limit, INFINITY};
}

static double sign_of(double value) {
    return value > 0 ? 1 : (value == 0 ? 0 : -1);
}

static double threshold_mode(const Dynamics *dynamics, int guard, double value) {
    int variable = dynamics->routines->jumps->guards[guard].variable;
    double limit = modes_limits(dynamics)[guard];
    if (dynamics_is_population(dynamics, variable)) {
        bool lives = dynamics->signs[variable] > 0 && (limit == 0 || value > limit);
        return lives ? THRESHOLD_ABOVE : THRESHOLD_HELD;
    }
    bool rises = modes_of(dynamics)[guard] == THRESHOLD_RISING && value >= 0;
    return value > limit ? THRESHOLD_ABOVE : (rises ? THRESHOLD_RISING : THRESHOLD_HELD);
}

static bool resolve_located(Dynamics *dynamics, double time, const double *point, double *kept) {
    const Jumps *jumps = dynamics->routines->jumps;
    SCRATCH_GUARDS(values, dynamics);
    modes_guards(dynamics, time, point, NULL, 0, values);
    bool changed = false;
    for (int guard = 0; guard < jumps->guard_count; guard++) {
        GuardKind kind = jumps->guards[guard].kind;
        double value = values[guard];
        if (jumps->guards[guard].is_timed || kind == GUARD_PHASE || value == kept[guard]) {
            continue;
        }
        double mode = kind == GUARD_THRESHOLD ? threshold_mode(dynamics, guard, value)
                      : kind == GUARD_SIGN    ? sign_of(value)
                                              : (isnan(value) ? 0 : floor(value));
        changed |= mode != modes_of(dynamics)[guard] || modes_pulls(dynamics)[guard] > 0;
        modes_of(dynamics)[guard] = mode;
        modes_pulls(dynamics)[guard] = 0;
        kept[guard] = NAN;
    }
    return changed;
}

/* The guard is `start` + `slope`·t. A value within its rounding of a bound is on that bound. */
static double timed_mode(GuardKind kind, double start, double slope, double time, bool at_instant) {
    double value = start + slope * time;
    double rounding = SAME_INSTANT * (fabs(start) + fabs(slope * time));
    if (kind == GUARD_FLOOR) {
        double mode = floor(value + (slope < 0 && !at_instant ? -rounding - DBL_MIN : rounding));
        return isfinite(mode) ? mode : 0;
    }
    if (!(fabs(value) <= rounding) || isinf(value)) {
        return sign_of(value);
    }
    return at_instant ? 0 : sign_of(slope);
}

static bool resolve_timed(Dynamics *dynamics, double time, const double *point, bool at_instant,
                          double *next_time) {
    const Jumps *jumps = dynamics->routines->jumps;
    SCRATCH_GUARDS(values, dynamics);
    modes_guards(dynamics, 0, point, NULL, 1, values);
    bool changed = false;
    *next_time = INFINITY;
    for (int guard = 0; guard < jumps->guard_count; guard++) {
        if (!jumps->guards[guard].is_timed) {
            continue;
        }
        double slope = values[GUARD_SLOPE * jumps->guard_count + guard];
        double mode = timed_mode(jumps->guards[guard].kind, values[guard], slope, time, at_instant);
        changed |= mode != modes_of(dynamics)[guard];
        modes_of(dynamics)[guard] = mode;
        Corridor corridor = modes_corridor(dynamics, guard);
        double crossing = ((slope > 0 ? corridor.high : corridor.low) - values[guard]) / slope;
        *next_time = crossing > time ? smaller(crossing, *next_time) : *next_time;
    }
    return changed;
}

/* A guard may read the modes of others, so this goes on until none changes. */
double modes_resolve(Dynamics *dynamics, double time, const double *point, double *kept,
                     bool at_instant) {
    const Jumps *jumps = dynamics->routines->jumps;
    double next_time = INFINITY;
    for (int pass = 0; pass <= 2 * jumps->guard_count; pass++) {
        bool changed =
            jumps->has_timed_guards && resolve_timed(dynamics, time, point, at_instant, &next_time);
        if (!changed &&
            !(jumps->has_located_guards && resolve_located(dynamics, time, point, kept))) {
            break;
        }
        modes_update(dynamics);
    }
    return next_time;
}

int modes_guard_of(const Dynamics *dynamics, GuardKind kind, int variable) {
    const Jumps *jumps = dynamics->routines->jumps;
    for (int guard = 0; guard < jumps->guard_count; guard++) {
        if (jumps->guards[guard].kind == kind && jumps->guards[guard].variable == variable) {
            return guard;
        }
    }
    return -1;
}

bool modes_hold(const Dynamics *dynamics, int variable) {
    int guard = modes_guard_of(dynamics, GUARD_THRESHOLD, variable);
    return guard >= 0 && modes_of(dynamics)[guard] == THRESHOLD_HELD;
}
