/* Shows chaos: a largest Lyapunov exponent, by Benettin's method, that is clearly positive over
 * many returns, and still so at their end. It asks for the tangent once cycles have had their
 * chance.
 *
 * Transient chaos that outlasts the estimate fools it; `solver.patience` lengthens that. */
#include "classify/aperiodic/irregular.h"
#include "thresholds/aperiodic.h"
#include "thresholds/generations.h"

static bool on_open_return(const Observations *seen, Reply *reply) {
    const SolverSettings *solver = seen->stepping->solver;
    bool steps_as_written = solver->step > 0 && solver->end_time > 0;
    if (!seen->lyapunov.started && lyapunov_returns(&seen->lyapunov) >= 0 &&
        !returns_are_planar(&seen->returns) && !steps_as_written &&
        lyapunov_has_time(&seen->lyapunov)) {
        reply->request.move = MOVE_TANGENT;
    }
    return false;
}

static bool on_generations(const Observations *seen, Reply *reply) {
    if (!seen->lyapunov.started && seen->dynamics->forcing.kind != FORCING_APERIODIC &&
        lyapunov_returns(&seen->lyapunov) + RETURNS_BEFORE_TANGENT >= GENERATIONS_BEFORE_TANGENT) {
        reply->request.move = MOVE_TANGENT;
    }
    return false;
}

static bool exponent_is_positive(const Observations *seen) {
    Span span = seen->fates.span;
    double patience = seen->stepping->solver->patience;
    double returns = lyapunov_returns(&seen->lyapunov);
    double certainty = returns >= 4 * CHAOS_RETURNS ? LATE_CERTAINTY : CHAOS_CERTAINTY;
    Span late =
        lyapunov_span(&seen->lyapunov, span.end - (span.end - span.first) / LATE_PART, span.end);
    return returns >= CHAOS_RETURNS * patience && span.log_growth >= CHAOS_GROWTH * patience &&
           span.log_growth >= certainty * span.error &&
           late.log_growth / late.duration >= span.log_growth / span.duration / 2;
}

static bool on_review(const Observations *seen, Reply *reply) {
    reply->vetoes = !seen->fates.settled || exponent_is_positive(seen);
    if (!reply->vetoes || !seen->fates.settled ||
        (seen->returns.count < RETURNS_KEPT / 4 && !seen->dynamics->routines->is_map)) {
        return false;
    }
    /* A symmetric start can hold the path on a cycle that repels in other directions. */
    if (seen->separation.is_plain && recurrence_repeats(&seen->returns, CLOSE_RETURN)) {
        return false;
    }
    if (seen->stepping->was_stiff && bursts_are_delicate(&seen->section.bursts) &&
        seen->tightening == 1 && reply_tighten(reply, seen, BURST_TIGHTENING)) {
        reply->request = (Request){
            MOVE_RESTART, .point = dynamics_copy(seen->dynamics, reply->room, seen->point)};
        return false;
    }
    if (!recurrence_repeats(&seen->returns, SAME_RETURN)) {
        return irregular_accept(seen, reply->verdict, OUTCOME_CHAOS);
    }
    /* The errors of loose steps can hold a path on such a cycle too. */
    bool is_loose = seen->stepping->tolerance > seen->stepping->solver->tolerance;
    return !(is_loose && reply_tighten(reply, seen, TIGHTENING)) &&
           verdict_unknown(reply->verdict, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
}

const OutcomeTest chaos_test = {"chaos", FOR_ANY_FORCING | ALSO_FOR_MAPS,
                                .hooks = {[ON_OPEN_RETURN] = on_open_return,
                                          [ON_GENERATIONS] = on_generations,
                                          [ON_REVIEW] = on_review}};
