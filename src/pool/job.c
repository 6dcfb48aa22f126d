#include "pool/job.h"

#include "integrate/failure.h"
#include "integrate/fixed_step.h"
#include "integrate/jumps/generations.h"
#include "integrate/jumps/locate.h"
#include "integrate/rescaling.h"
#include "integrate/review.h"
#include "integrate/start.h"
#include "thresholds/stepping.h"

#include <math.h>
#include <string.h>

static void serve(void *integrator, const Request *request, const Segment *segment) {
    integrator_serve(integrator, request, segment);
}

Job *job_create(const Kernel *kernel, Arena *arena) {
    Job *job = arena_allocate(arena, 1, sizeof *job);
    Integrator *integrator = &job->integrator;
    integrator_allocate(integrator, kernel, arena);
    verdict_allocate(&job->verdict, &integrator->dynamics, arena);
    job->classifier = classifier_create(&integrator->dynamics, &integrator->stepping, &job->verdict,
                                        (RequestServer){serve, integrator}, arena);
    integrator->jumps.wraps_phases = true;
    job->initial = arena_numbers(arena, integrator->dynamics.count);
    job->result.state = arena_numbers(arena, integrator->dynamics.count);
    readout_allocate(&job->readout, &integrator->dynamics, &job->result, arena);
    skim_allocate(&job->skim, integrator->dynamics.count, arena);
    return job;
}

static void record_path(Job *job) {
    const Integrator *integrator = &job->integrator;
    Result *result = &job->result;
    bool at_limit = verdict_is_at_rest(&job->verdict) && integrator->stop == INFINITY;
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        result->state[variable] = at_limit && !integrator->dynamics.routines->is_total[variable]
                                      ? job->verdict.mean[variable]
                                      : rescaling_true_value(integrator, variable);
    }
    result->decision_time = integrator->position.time;
    result->steps = integrator->stepping.steps;
    result->stiff = integrator->stepping.was_stiff;
    result->hpm_gap = integrator->stepping.series_gap;
    result->hpm_residual = integrator->series.residual;
    result->recursive_residual = integrator->recursive.residual;
}

static Stage record_verdict(Job *job) {
    const Verdict *verdict = &job->verdict;
    Result *result = &job->result;
    result->outcome = verdict->outcome;
    result->reason = verdict->reason;
    result->test = verdict->test;
    result->margin = verdict->margin;
    result->survives = verdict->survives;
    result->minimum = verdict->minimum;
    result->maximum = verdict->maximum;
    result->mean = verdict->mean;
    result->mean_error = verdict->mean_error;
    result->growth_rate = verdict->growth_rate;
    result->eigenvalue_real = verdict->eigenvalue_real;
    result->eigenvalue_imag = verdict->eigenvalue_imag;
    result->period = verdict->period;
    result->lyapunov = verdict->lyapunov;
    result->recursive_horizon = job->integrator.recursive.horizon;
    return readout_begin(&job->readout, &job->integrator, verdict->orbit_point,
                         verdict->orbit_time);
}

/* For a job that has a verdict, at its position. */
static Stage finish(Job *job) {
    const Integrator *integrator = &job->integrator;
    Verdict *verdict = &job->verdict;
    if (integrator->stepping.solver == &job->rerun) {
        if (verdict->outcome != OUTCOME_UNBOUNDED && verdict->outcome != OUTCOME_FAILED) {
            verdict_unknown(verdict, job->astray_outcome, REASON_STEP_TOO_LARGE);
        }
        return record_verdict(job);
    }
    bool astray = fixed_step_went_astray(integrator, verdict_is_at_rest(verdict));
    bool may_grow =
        verdict->outcome == OUTCOME_UNBOUNDED || integrator->fixed.fault >= FIXED_SIGN_VIOLATION;
    if (astray) {
        verdict_unknown(verdict, OUTCOME_UNDECIDED, REASON_STEP_TOO_LARGE);
    }
    record_path(job);
    if (!astray || !may_grow) {
        return record_verdict(job);
    }
    job->astray_outcome =
        integrator->fixed.fault == FIXED_OVERFLOW ? OUTCOME_FAILED : OUTCOME_UNDECIDED;
    job->rerun = (SolverSettings){.tolerance = integrator->stepping.solver->tolerance,
                                  .max_steps = RERUN_STEPS,
                                  .patience = 1};
    return job_begin(job, &job->rerun, integrator->dynamics.inputs, job->initial);
}

static Stage fail(Job *job, Reason reason) {
    verdict_unknown(&job->verdict, OUTCOME_FAILED, reason);
    return finish(job);
}

Stage job_begin(Job *job, const SolverSettings *solver, const double *parameters,
                const double *initial) {
    Integrator *integrator = &job->integrator;
    memmove(job->initial, initial, integrator->dynamics.count * sizeof(double));
    job->decided = false;
    job->verdict.outcome = OUTCOME_PENDING;
    job->verdict.test = NULL;
    Start start = start_path(integrator, solver, parameters, initial);
    if (start == START_PILES_UP) {
        verdict_unknown(&job->verdict, OUTCOME_UNDECIDED, REASON_EVENTS_PILE_UP);
        return finish(job);
    }
    if (start == START_NOT_FINITE) {
        return fail(job, REASON_NOT_FINITE_AT_START);
    }
    classifier_begin(job->classifier);
    return start == START_STILL &&
                   classifier_check_start(job->classifier, integrator->position.point,
                                          integrator->time_scale)
               ? finish(job)
               : stage_choose(integrator);
}

static bool check(Job *job, const Segment *segment) {
    const Stepping *stepping = &job->integrator.stepping;
    if (stepping->on_trial || stepping->moved) {
        return false;
    }
    review_forcing(&job->integrator, segment);
    return !job->integrator.dynamics.routines->is_map && classifier_check(job->classifier, segment);
}

static Stage take_verdict(Job *job, const Segment *segment) {
    Integrator *integrator = &job->integrator;
    integrator_return_to_path(integrator, segment);
    if (integrator->stop == INFINITY || review_has_arrived(integrator, integrator->position.time)) {
        return finish(job);
    }
    job->decided = true;
    integrator_end_watch(integrator);
    return stage_choose(integrator);
}

static Stage stop_short(Job *job, const Segment *segment) {
    Integrator *integrator = &job->integrator;
    job->decided =
        job->decided || (integrator->fixed.fault < FIXED_SIGN_VIOLATION && check(job, segment));
    integrator_return_to_path(integrator, segment);
    bool arrived = review_has_arrived(integrator, integrator->position.time);
    bool owes_state = integrator->stop < INFINITY && !arrived;
    if (!job->decided && arrived) {
        verdict_unknown(&job->verdict, OUTCOME_UNDECIDED, REASON_END_TIME);
    } else if (!job->decided || (owes_state && job->verdict.outcome != OUTCOME_UNBOUNDED)) {
        classifier_give_up(job->classifier, integrator->position.time);
    }
    return finish(job);
}

static bool gather_evidence(Job *job, Segment *segment) {
    Integrator *integrator = &job->integrator;
    review_prepare_for_watch(integrator, segment);
    if (classifier_observe(job->classifier, segment) ||
        (integrator->checks.due && check(job, segment))) {
        return true;
    }
    /* Fixed steps to an end time get no tangent, so an irregular path cannot be named anyway. */
    if (integrator->fixed.planned > SHORT_RUN && !integrator->stepping.on_trial &&
        classifier_sees_no_repeat(job->classifier)) {
        integrator_end_watch(integrator);
    }
    return false;
}

/* STAGE_STAY if the segment may be used. */
static Stage resolve_failure(Job *job, const Segment *segment) {
    Integrator *integrator = &job->integrator;
    switch (failure_review(integrator, segment,
                           classifier_sees_growth(job->classifier, segment_time(segment, 0)))) {
    case FAILURE_NONE:
        return STAGE_STAY;
    case FAILURE_OF_TRIAL:
        classifier_abandon_trial(job->classifier, segment);
        break;
    case FAILURE_EMPTIED:
        classifier_restart(job->classifier);
        break;
    case FAILURE_MENDED:
        break;
    case FAILURE_SLOW_TIME:
        if (job->decided || !classifier_explain_stall(job->classifier, segment, false)) {
            return STAGE_STAY;
        }
        integrator_mark(integrator, segment, segment->last);
        return finish(job);
    case FAILURE_STUCK:
        return (job->decided && job->verdict.outcome == OUTCOME_UNBOUNDED) ||
                       classifier_explain_stall(job->classifier, segment, true)
                   ? finish(job)
                   : fail(job, REASON_SINGULARITY);
    case FAILURE_OF_FIXED_STEP:
        return finish(job);
    }
    return stage_choose(integrator);
}

static Stage resolve_failed_jump(Job *job, Segment *segment, JumpEnd end) {
    Integrator *integrator = &job->integrator;
    if (integrator->stepping.on_trial) {
        classifier_abandon_trial(job->classifier, segment);
        return stage_choose(integrator);
    }
    review_prepare_for_watch(integrator, segment);
    integrator_mark(integrator, segment, segment->last);
    if (end == JUMP_PILES_UP) {
        verdict_unknown(&job->verdict, OUTCOME_UNDECIDED, REASON_EVENTS_PILE_UP);
        return finish(job);
    }
    return classifier_explain_stall(job->classifier, segment, true)
               ? finish(job)
               : fail(job, integrator->position.time > 0 ? REASON_SINGULARITY
                                                         : REASON_NOT_FINITE_AT_START);
}

/* While the watch is paused, HPM steps can be as long as their accuracy allows. */
static void pause_if_idle(Job *job, const Segment *segment) {
    Integrator *integrator = &job->integrator;
    const Stepping *stepping = &integrator->stepping;
    if (!stage_may_use_series(integrator) || stepping->solver->method != SOLVER_AUTO ||
        segment->holds_point || stepping->on_trial || stepping->moved) {
        return;
    }
    integrator->watch_from = classifier_idle_until(job->classifier);
    if (integrator->watch_from > segment_end_time(segment)) {
        integrator_change_watch(integrator, segment, WATCH_PAUSED);
    }
}

/* True if the path is found to have come to rest meanwhile. */
static bool resume_if_due(Job *job, const Segment *segment) {
    Integrator *integrator = &job->integrator;
    if (segment->by_series && segment_end_time(segment) < integrator->watch_from) {
        return false;
    }
    classifier_restart(job->classifier);
    if (check(job, segment)) {
        return true;
    }
    integrator_change_watch(integrator, segment, WATCH_ON);
    return false;
}

static Stage use_segment(Job *job, Segment *segment, JumpEnd end) {
    Integrator *integrator = &job->integrator;
    if (end > JUMP_MADE) {
        return resolve_failed_jump(job, segment, end);
    }
    if (segment->jump && segment->jump->breaks_path) {
        integrator_return_to_path(integrator, segment);
        integrator_restart(integrator);
        integrator->stepping.moved = true;
        classifier_restart(job->classifier);
    } else if (integrator->watch == WATCH_PAUSED) {
        if (resume_if_due(job, segment)) {
            return take_verdict(job, segment);
        }
    } else if (integrator->watch != WATCH_OVER) {
        if (gather_evidence(job, segment)) {
            return take_verdict(job, segment);
        }
        pause_if_idle(job, segment);
    }
    if (review_is_over(integrator, segment)) {
        return stop_short(job, segment);
    }
    Stage stage = review_go_on(integrator, segment);
    int wanted = classifier_segments_to_skim(job->classifier);
    if (wanted > 0 && stage == STAGE_STAY && integrator->watch == WATCH_ON) {
        skim_begin(&job->skim, integrator, segment, wanted);
    }
    return stage;
}

static bool skims(Job *job, const Segment *segment) {
    Summary *skimmed = &job->skim.summary;
    if (!job->skim.segments_left && !skimmed->rows) {
        return false;
    }
    if (skim_add(&job->skim, &job->integrator, segment)) {
        classifier_skim(job->classifier, segment);
        return true;
    }
    if (skimmed->rows) {
        classifier_add_skimmed(job->classifier, skimmed);
        skimmed->rows = 0;
    }
    return false;
}

Stage job_review(Job *job, Segment *segment) {
    Integrator *integrator = &job->integrator;
    if (skims(job, segment)) {
        return STAGE_STAY;
    }
    if (job->readout.reading) {
        return readout_review(&job->readout, integrator, segment);
    }
    if (integrator->dynamics.routines->is_map) {
        return use_segment(job, segment, generations_review(integrator, segment));
    }
    locate_crossing(integrator, segment);
    Stage stage = resolve_failure(job, segment);
    if (stage != STAGE_STAY) {
        return stage;
    }
    if (!review_accept(integrator, segment)) {
        return review_steps_are_spent(integrator) ? stop_short(job, segment)
                                                  : stage_choose(integrator);
    }
    return use_segment(job, segment, jump_after(integrator, segment));
}
