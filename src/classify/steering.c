#include "classify/steering.h"

#include "classify/accuracy.h"

#include <string.h>

static bool has_slack(const Observations *seen) {
    return seen->stepping->row_slack > 1 ||
           seen->stepping->tolerance > accuracy_for_amplitude(seen, seen->returns.amplitude);
}

void steering_fit_tolerance(const Steering *steering) {
    const Observations *seen = steering->seen;
    double tolerance = accuracy_for_path(seen);
    double row_slack = accuracy_row_slack(seen);
    if (tolerance != seen->stepping->tolerance || row_slack != seen->stepping->row_slack) {
        steering_send(steering, &(Request){.tolerance = tolerance, .row_slack = row_slack});
    }
}

void steering_restart(const Steering *steering) {
    const Stepping *stepping = steering->seen->stepping;
    observations_begin(steering->seen);
    if (stepping->tolerance > stepping->solver->tolerance || stepping->row_slack > 1) {
        steering_fit_tolerance(steering);
    }
}

static void start_trial(Steering *steering, Reply *reply) {
    Observations *seen = steering->seen;
    if (!seen->stepping->on_trial) {
        seen->trial_time = seen->section.crossed_at;
        steering->trial_step = seen->section.crossing_step;
    }
    reply->request.time = seen->trial_time;
    reply->request.step = steering->trial_step;
    steering->extrapolates = reply->extrapolates;
    steering->trial_steps_left = reply->trial_steps + SPARE_SEGMENTS * SEGMENT_STEPS;
    section_start_interval(&seen->section, seen->trial_time, reply->request.point);
    if (reply->extrapolates) {
        returns_shift(&seen->returns);
        returns_restart(&seen->returns, seen->trial_time, reply->request.point);
    }
}

static void adopt_trial(Observations *seen, Reply *reply) {
    reply->request.low = seen->section.last.low;
    reply->request.high = seen->section.last.high;
    records_skip(&seen->records, &seen->section.last, reply->skipped_time);
    seen->returns.drifted |= seen->tightening < 1;
    if (seen->lyapunov.started ||
        seen->lyapunov.first_interval < seen->returns.intervals + RETURNS_AFTER_SKIP) {
        lyapunov_begin(&seen->lyapunov);
    }
}

void steering_serve(Steering *steering, Reply *reply) {
    Observations *seen = steering->seen;
    Request *request = &reply->request;
    if (reply->tightening > 0) {
        seen->tightening = reply->tightening;
    }
    if (reply->tightening > 0 ||
        (request->move == MOVE_TRIAL && request->tangent && has_slack(seen))) {
        request->tolerance = accuracy_for_amplitude(seen, seen->returns.amplitude);
        request->row_slack = 1;
    }
    if (request->move == MOVE_TRIAL) {
        start_trial(steering, reply);
    } else if (request->move == MOVE_ADOPT) {
        adopt_trial(seen, reply);
    } else if (request->move == MOVE_RESUME) {
        observations_break_returns(seen);
    } else if (request->move == MOVE_TANGENT) {
        lyapunov_start(&seen->lyapunov, reply->room);
        separation_begin(&seen->separation, &seen->returns);
        memset(seen->fates.lost, 0, seen->dynamics->count * sizeof(bool));
        request->tangent = reply->room;
        request->scale = seen->lyapunov.scale;
        observations_break_returns(seen);
    }
    steering_send(steering, request);
    if (request->move == MOVE_RESTART || request->move == MOVE_ASIDE) {
        steering_restart(steering);
    }
}
