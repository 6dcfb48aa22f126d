#include "dynamics/jumps/periods.h"

#include "dynamics/forcing.h"
#include "dynamics/jumps/drift.h"
#include "dynamics/jumps/modes.h"
#include "thresholds/jumps.h"

typedef struct {
    double *periods;
    int count;
    double shortest_wave; /* of the sines, which the steps have to follow */
    bool is_aperiodic;
} Survey;

static bool has_switch_or_event(const Routines *routines) {
    const Jumps *jumps = routines->jumps;
    return jumps && ((routines->is_map && routines->has_time) || jumps->event_count ||
                     (jumps->guard_count && jumps->guards[0].kind <= GUARD_FLOOR));
}

static bool is_gone(const Dynamics *dynamics, int variable, const bool *ignored) {
    bool is_zero = dynamics_is_population(dynamics, variable) ? dynamics->signs[variable] == 0
                                                              : modes_hold(dynamics, variable);
    return (is_zero && !dynamics->routines->jumps->may_revive[variable]) ||
           (ignored && ignored[variable]);
}

/* Marks the new values that differ from the old. True if any does. */
static bool need_assignments(const Dynamics *dynamics, const JumpEvent *event, const bool *gone,
                             Drift *drifts) {
    const Jumps *jumps = dynamics->routines->jumps;
    const int *outputs = jumps->as_written->outputs + dynamics->count + jumps->event_count;
    bool any = false;
    for (int set = event->first_assignment; set < event->first_assignment + event->assignment_count;
         set++) {
        int variable = jumps->targets[set];
        Drift *drift = &drifts[outputs[set]];
        bool is_same =
            gone[variable] ? drift->is_steady && drift->value == 0 : drift->variable == variable;
        if (!is_same && !dynamics->routines->is_total[variable]) {
            drift->is_needed = any = true;
            drift->is_output = true;
        }
    }
    return any;
}

static void survey_events(const Dynamics *dynamics, double time, const bool *gone, Drift *drifts,
                          Survey *survey) {
    const Jumps *jumps = dynamics->routines->jumps;
    for (int place = 0; place < jumps->event_count; place++) {
        const JumpEvent *event = &jumps->events[place];
        const double *times = modes_times(dynamics) + event->first_time;
        Drift *condition = &drifts[jumps->as_written->outputs[dynamics->count + place]];
        for (int listed = 0; event->kind == EVENT_AT && listed < event->time_count; listed++) {
            survey->is_aperiodic |= times[listed] > time * (1 + SAME_INSTANT);
        }
        if (event->kind == EVENT_AT || event->only_at_start ||
            (event->kind == EVENT_WHEN && condition->is_steady) ||
            !need_assignments(dynamics, event, gone, drifts)) {
            continue;
        }
        condition->is_needed = condition->is_output = true;
        if (event->kind == EVENT_EVERY && times[1] > 0 && times[1] < INFINITY) {
            survey->periods[survey->count++] = times[1];
            survey->is_aperiodic |= times[0] - times[1] > time * (1 + SAME_INSTANT);
        }
    }
}

static void survey_once(const Dynamics *dynamics, DriftQuery query, Survey *survey) {
    const Program *program = query.program;
    SCRATCH_OF(Drift, drifts, program->step_count);
    *survey = (Survey){survey->periods, .shortest_wave = INFINITY};
    drift_follow(query, drifts);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!query.gone[variable] && !dynamics->routines->is_total[variable]) {
            Drift *rate = &drifts[program->outputs[variable]];
            rate->is_needed = rate->is_output = true;
        }
    }
    survey_events(dynamics, query.time, query.gone, drifts, survey);
    drift_spread_need(program, drifts);
    for (int place = 0; place < program->step_count; place++) {
        Drift drift = drifts[place];
        survey->is_aperiodic |= drift.is_output && drift.slope != 0;
        if (drift.is_needed && drift.period > 0) {
            survey->periods[survey->count++] = drift.period;
            if (program->steps[place].operation != OPERATION_FLOOR) {
                survey->shortest_wave = smaller(survey->shortest_wave, drift.period);
            }
        }
    }
}

/* The least multiple of the longest period that all the others divide, or 0. */
static double common_period(const Survey *survey, double longest) {
    for (int multiple = 1; multiple <= LARGEST_PERIOD_MULTIPLE; multiple++) {
        bool common = true;
        for (int term = 0; term < survey->count; term++) {
            double turns = multiple * longest / survey->periods[term];
            common &= fabs(turns - rint(turns)) <= SAME_PERIOD * turns;
        }
        if (common) {
            return multiple * longest;
        }
    }
    return 0;
}

static void read_survey(const Dynamics *dynamics, Survey *survey, Forcing *forcing) {
    if (survey->count && dynamics->routines->is_map) {
        survey->periods[survey->count++] = 1;
    }
    double period = longest(survey->periods, survey->count);
    double common = survey->count ? common_period(survey, period) : 0;
    forcing->period = common > 0 ? common : period;
    forcing->shortest_period = survey->shortest_wave;
    forcing->kind = survey->is_aperiodic ? FORCING_APERIODIC
                    : common > 0         ? FORCING_PERIODIC
                    : survey->count      ? FORCING_QUASIPERIODIC
                                         : FORCING_NONE;
}

/* Terms that do not repeat may have settled. A look at the far future is cheap, and mostly shows
 * that they have not; only otherwise are the times between looked at. */
static void assess(const Dynamics *dynamics, double time, const bool *ignored, Forcing *forcing) {
    const Jumps *jumps = dynamics->routines->jumps;
    SCRATCH_OF(bool, gone, dynamics->count);
    SCRATCH(periods, jumps->as_written->step_count + jumps->event_count + 1);
    for (int variable = 0; variable < dynamics->count; variable++) {
        gone[variable] = is_gone(dynamics, variable, ignored);
    }
    DriftQuery query = {jumps->as_written, dynamics->inputs, gone, dynamics->count, time, LOOK_NOW};
    Survey survey = {.periods = periods};
    survey_once(dynamics, query, &survey);
    if (survey.is_aperiodic) {
        query.look = LOOK_FAR;
        survey_once(dynamics, query, &survey);
        query.look = LOOK_THROUGHOUT;
        if (!survey.is_aperiodic) {
            survey_once(dynamics, query, &survey);
        }
    }
    read_survey(dynamics, &survey, forcing);
}

Forcing periods_assess(const Dynamics *dynamics, double time, const double *point) {
    Forcing forcing = dynamics->routines->is_map ? (Forcing){.shortest_period = INFINITY}
                                                 : forcing_assess(dynamics, time, point);
    if (has_switch_or_event(dynamics->routines)) {
        assess(dynamics, time, NULL, &forcing);
    }
    return forcing;
}

bool periods_are_felt(const Dynamics *dynamics, double time, const double *point,
                      const bool *ignored) {
    if (!has_switch_or_event(dynamics->routines)) {
        return forcing_is_felt(dynamics, time, point, ignored);
    }
    Forcing forcing = {0};
    assess(dynamics, time, ignored, &forcing);
    return forcing.kind != FORCING_NONE;
}
