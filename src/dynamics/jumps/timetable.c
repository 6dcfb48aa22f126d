#include "dynamics/jumps/timetable.h"

#include "thresholds/jumps.h"

static double rounding_at(double time, double first) {
    return SAME_INSTANT * (time + larger(-first, 0));
}

static bool is_on_beat(double first, double interval, double time) {
    double nearest = first + interval * larger(rint((time - first) / interval), 0);
    return interval > 0 && fabs(nearest - time) <= rounding_at(time, first);
}

static double next_beat(double first, double interval, double time) {
    double beats = larger(rint((time - first) / interval), 0);
    beats += first + interval * beats <= time + rounding_at(time, first);
    return interval > 0 ? first + interval * beats : INFINITY;
}

bool timetable_is_due(const Dynamics *dynamics, const JumpEvent *event, double time) {
    const double *times = modes_times(dynamics) + event->first_time;
    if (event->kind == EVENT_EVERY) {
        return (time == 0 || !event->only_at_start) && is_on_beat(times[0], times[1], time);
    }
    bool due = false;
    for (int place = 0; place < event->time_count; place++) {
        due |= fabs(times[place] - time) <= rounding_at(time, 0);
    }
    return due;
}

static bool has_periods(const Dynamics *dynamics) {
    return !dynamics->routines->is_map && (dynamics->forcing.kind == FORCING_PERIODIC ||
                                           dynamics->forcing.kind == FORCING_QUASIPERIODIC);
}

static double first_period_end(const Dynamics *dynamics) {
    const Jumps *jumps = dynamics->routines->jumps;
    for (int event = 0; event < jumps->event_count; event++) {
        if (jumps->events[event].kind == EVENT_EVERY) {
            double first = modes_times(dynamics)[jumps->events[event].first_time];
            return first > dynamics->forcing.period ? fmod(first, dynamics->forcing.period) : first;
        }
    }
    return 0;
}

double timetable_next(const Dynamics *dynamics, double time) {
    const Jumps *jumps = dynamics->routines->jumps;
    double next = INFINITY;
    for (const JumpEvent *event = jumps->events; event < jumps->events + jumps->event_count;
         event++) {
        const double *times = modes_times(dynamics) + event->first_time;
        if (event->kind == EVENT_EVERY && !event->only_at_start) {
            next = smaller(next_beat(times[0], times[1], time), next);
        }
        for (int place = 0; event->kind == EVENT_AT && place < event->time_count; place++) {
            next = times[place] > time + rounding_at(time, 0) ? smaller(times[place], next) : next;
        }
    }
    if (has_periods(dynamics)) {
        double end = next_beat(first_period_end(dynamics), dynamics->forcing.period, time);
        next = end < next * (1 - SAME_INSTANT) ? end : next;
    }
    return next;
}

bool timetable_ends_period(const Dynamics *dynamics, double time) {
    return has_periods(dynamics) &&
           is_on_beat(first_period_end(dynamics), dynamics->forcing.period, time);
}
