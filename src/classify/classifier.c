#include "classify/classifier.h"

#include "classify/accuracy.h"
#include "classify/readiness.h"
#include "classify/table.h"
#include "thresholds/aperiodic.h"
#include "thresholds/common.h"
#include "thresholds/jumps.h"
#include "thresholds/periodic.h"

#include <math.h>
#include <string.h>

struct Classifier {
    Observations seen;
    Steering steering;
    TestTable table;
    Verdict *verdict;
};

Classifier *classifier_create(const Dynamics *dynamics, const Stepping *stepping, Verdict *verdict,
                              RequestServer server, Arena *arena) {
    Classifier *classifier = arena_allocate(arena, 1, sizeof *classifier);
    classifier->verdict = verdict;
    classifier->steering = (Steering){&classifier->seen, .server = server};
    observations_allocate(&classifier->seen, dynamics, stepping, arena);
    table_allocate(&classifier->table, &classifier->steering, verdict, arena);
    return classifier;
}

void classifier_keep_only(Classifier *classifier, const char *names) {
    table_keep_only(&classifier->table, names);
}

void classifier_restart(Classifier *classifier) {
    steering_restart(&classifier->steering);
}

void classifier_begin(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    seen->tightening = 1;
    observations_begin(seen);
    steering_send(&classifier->steering, &(Request){.tolerance = accuracy_for_start(seen),
                                                    .row_slack = accuracy_row_slack(seen)});
}

void classifier_change_lane(Classifier *classifier) {
    section_change_lane(&classifier->seen.section);
}

static bool consult_at(Classifier *classifier, Occasion occasion, double time,
                       const double *point) {
    classifier->seen.time = time;
    classifier->seen.point = point;
    return table_consult(&classifier->table, occasion);
}

static bool consult_at_end(Classifier *classifier, Occasion occasion) {
    const Segment *segment = classifier->seen.segment;
    SCRATCH(point, segment->dynamics->count);
    return consult_at(classifier, occasion, segment_end_time(segment),
                      segment_next_point(segment, point));
}

/* Returns that come ever faster converge too, on a cycle with no size and no period. */
static bool may_be_piling_up(const Observations *seen) {
    const Stepping *stepping = seen->stepping;
    return stepping->quickenings > 0 &&
           (stepping->gap_share <= QUICKENED_SHARE || seen->returns.amplitude <= SMALL_SWING);
}

static bool after_return(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    Returns *returns = &seen->returns;
    classifier->table.vetoed = may_be_piling_up(seen);
    /* What those tests know of spirals and saddles does not hold across a reset. */
    if (!classifier->table.vetoed && seen->section.variable != SECTION_BY_JUMP &&
        table_consult(&classifier->table, ON_RETURN)) {
        return true;
    }
    if (classifier->table.vetoed || seen->stepping->moved) {
        return false;
    }
    steering_fit_tolerance(&classifier->steering);
    if (recurrence_within(returns, 1, NEAR_RETURN) &&
        section_recentre(&seen->section, returns->amplitude)) {
        returns_forget(returns);
        return false;
    }
    bool decided = table_consult(&classifier->table, ON_OPEN_RETURN);
    if (!seen->stepping->moved) {
        returns_shift(returns);
    }
    return decided;
}

static bool after_crossing(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    if (seen->stepping->on_trial && !classifier->steering.extrapolates) {
        return table_ask_trial_owner(&classifier->table, ON_TRIAL_RETURN);
    }
    if (!returns_add(&seen->returns, seen->segment)) {
        return false;
    }
    if (seen->stepping->on_trial) {
        table_ask_trial_owner(&classifier->table, ON_TRIAL_RETURN);
    }
    return !seen->stepping->moved && after_return(classifier);
}

int classifier_segments_to_skim(const Classifier *classifier) {
    const Observations *seen = &classifier->seen;
    if (!seen->separation.is_plain) {
        return 0;
    }
    int in_block = (lyapunov_rows_to_go(&seen->lyapunov) - 1) / SEGMENT_STEPS;
    return in_block < SKIMMED_SEGMENTS ? in_block : SKIMMED_SEGMENTS;
}

void classifier_skim(Classifier *classifier, const Segment *segment) {
    Observations *seen = &classifier->seen;
    for (int row = 0; section_skim_to_crossing(&seen->section, segment, &row);) {
        returns_add_unmeasured(&seen->returns);
    }
}

void classifier_add_skimmed(Classifier *classifier, const Summary *summary) {
    records_include(&classifier->seen.records, summary);
    lyapunov_include(&classifier->seen.lyapunov, summary);
}

/* While neighbours plainly part, only the crossings are kept. False once they no longer do. */
static bool skim(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    if (separation_ends(&seen->separation, segment_time(seen->segment, 0))) {
        steering_fit_tolerance(&classifier->steering);
        observations_break_returns(seen);
        return false;
    }
    classifier_skim(classifier, seen->segment);
    steering_fit_tolerance(&classifier->steering);
    return true;
}

/* At every few crossings, since a look takes Newton's method. */
static bool quickens_at_switch(const Observations *seen) {
    const Jump *jump = seen->segment->jump;
    int count = seen->stepping->quickenings;
    return jump && jump->guard >= 0 && !jump->causes && count % PILED_GAPS == 0 &&
           seen->dynamics->routines->jumps->guards[jump->guard].kind == GUARD_SIGN;
}

static bool observe_path(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    bool is_wanted = seen->dynamics->routines->plane_count || seen->epochs.count >= EPOCH_COUNT ||
                     seen->dynamics->has_set_aside;
    if (is_wanted && table_consult(&classifier->table, ON_SEGMENT)) {
        return true;
    }
    if (quickens_at_switch(seen) && consult_at_end(classifier, ON_QUICKENING)) {
        return true;
    }
    /* A power of t shows only once any wide oscillation is over. */
    if (!readiness_swings_widely(seen) &&
        epochs_follow(&seen->epochs, seen->segment, seen->stepping) &&
        table_consult(&classifier->table, ON_EPOCH)) {
        return true;
    }
    if (seen->stepping->moved) {
        return false;
    }
    if (records_follow(&seen->records, seen->segment) &&
        table_consult(&classifier->table, ON_RECORD)) {
        return true;
    }
    if (!seen->lyapunov.started) {
        return false;
    }
    if (!seen->dynamics->routines->is_map) {
        separation_follow(&seen->separation, seen->segment);
    }
    bool is_due = lyapunov_follow(&seen->lyapunov, seen->segment);
    if (table_consult(&classifier->table, ON_TANGENT)) {
        return true;
    }
    is_due &= !seen->stepping->moved;
    if (is_due) {
        fates_review(&seen->fates, &seen->lyapunov);
    }
    return is_due && consult_at_end(classifier, ON_REVIEW);
}

static bool observe_generations(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    if (seen->awaits_forcing && seen->dynamics->forcing.kind != FORCING_APERIODIC) {
        observations_forget_oscillations(seen);
    }
    seen->returns.intervals += seen->segment->last;
    repeats_follow(&seen->repeats, seen->segment);
    return observe_path(classifier) ||
           (!seen->stepping->moved && table_consult(&classifier->table, ON_GENERATIONS));
}

/* Another kind of crossing counts from now on. The restart drops any tangent. */
static void count_afresh(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    SCRATCH(point, seen->dynamics->count);
    seen->section.bursts.has_changed = false;
    steering_send(&classifier->steering,
                  &(Request){MOVE_RESTART, .point = segment_next_point(seen->segment, point)});
    section_start_interval(&seen->section, NAN, NULL);
    observations_forget_returns(seen);
    steering_fit_tolerance(&classifier->steering);
}

bool classifier_observe(Classifier *classifier, const Segment *segment) {
    Observations *seen = &classifier->seen;
    const Stepping *stepping = seen->stepping;
    seen->segment = segment;
    if (seen->dynamics->routines->is_map) {
        return observe_generations(classifier);
    }
    if (!stepping->on_trial && observe_path(classifier)) {
        return true;
    }
    if (seen->section.bursts.has_changed && !stepping->on_trial && !stepping->moved) {
        count_afresh(classifier);
        return false;
    }
    if (seen->awaits_forcing || (seen->separation.is_plain && skim(classifier))) {
        return false;
    }
    int intervals = seen->returns.intervals;
    for (int row = 0; !stepping->moved && section_next_crossing(&seen->section, segment, &row);) {
        if (after_crossing(classifier)) {
            return true;
        }
    }
    if (stepping->moved) {
        return false;
    }
    if (stepping->on_trial) {
        classifier->steering.trial_steps_left -= segment->last;
        if (classifier->steering.trial_steps_left < 0) {
            classifier_abandon_trial(classifier, segment);
        }
    } else if (section_choose(&seen->section)) {
        returns_forget(&seen->returns);
        if (!seen->returns.intervals || stepping->row_slack > 1) {
            steering_fit_tolerance(&classifier->steering);
        }
    } else if (seen->lyapunov.started && seen->returns.intervals > intervals &&
               !dynamics_locates_guards(seen->dynamics) && separation_starts(&seen->separation)) {
        lyapunov_plan_for(&seen->lyapunov, CHAOS_RETURNS);
        steering_fit_tolerance(&classifier->steering);
    }
    return false;
}

void classifier_abandon_trial(Classifier *classifier, const Segment *segment) {
    classifier->seen.segment = segment;
    table_ask_trial_owner(&classifier->table, ON_TRIAL_FAILURE);
}

static bool consult_near_equilibrium(Classifier *classifier, Occasion occasion, double time,
                                     const double *point, const double *decline) {
    SCRATCH_EQUILIBRIUM(nearby, classifier->seen.dynamics);
    equilibrium_find(&nearby, time, point, decline);
    classifier->seen.nearby = &nearby;
    bool decided = consult_at(classifier, occasion, time, point);
    classifier->seen.nearby = NULL;
    return decided;
}

bool classifier_check_start(Classifier *classifier, const double *point, double time_scale) {
    SCRATCH(no_decline, classifier->seen.dynamics->count);
    memset(no_decline, 0, classifier->seen.dynamics->count * sizeof(double));
    return consult_near_equilibrium(classifier, ON_STILL_START, time_scale, point, no_decline);
}

bool classifier_check(Classifier *classifier, const Segment *segment) {
    Observations *seen = &classifier->seen;
    double time = segment_end_time(segment);
    seen->segment = segment;
    if (seen->separation.is_plain || readiness_swings_widely(seen) ||
        readiness_is_setting_out(seen)) {
        return false;
    }
    if (seen->awaits_forcing) {
        observations_forget_oscillations(seen);
    }
    if (seen->returns.intervals &&
        time - seen->section.crossed_at > MISSED_RETURNS * seen->returns.duration) {
        steering_send(&classifier->steering,
                      &(Request){.tolerance = accuracy_for_amplitude(seen, 1)});
    } else if (!seen->returns.intervals && seen->dynamics->routines->has_arrays &&
               seen->stepping->tolerance > seen->stepping->solver->tolerance) {
        steering_send(&classifier->steering, &(Request){.tolerance = accuracy_for_start(seen)});
    }
    if (seen->dynamics->forcing.kind != FORCING_NONE || (segment->jump && segment->jump->causes)) {
        return false;
    }
    SCRATCH(point, seen->dynamics->count);
    segment_next_point(segment, point);
    return !readiness_is_lacking(seen, time, point) &&
           consult_near_equilibrium(classifier, ON_CHECK, time, point, NULL);
}

bool classifier_explain_stall(Classifier *classifier, const Segment *segment, bool is_stuck) {
    classifier->seen.segment = segment;
    return consult_at_end(classifier, is_stuck ? ON_STALL : ON_SLOW_TIME);
}

void classifier_give_up(Classifier *classifier, double time) {
    const Observations *seen = &classifier->seen;
    if (seen->awaits_forcing) {
        verdict_unknown(classifier->verdict, OUTCOME_UNDECIDED, REASON_APERIODIC_FORCING);
    } else if (!consult_at(classifier, ON_GIVING_UP, time, NULL)) {
        bool oscillates =
            seen->dynamics->routines->is_map
                ? repeats_swing(&seen->repeats, seen->segment)
                : seen->returns.intervals > 1 && seen->section.crossed_at > time / RECENT_AGE;
        verdict_unknown(classifier->verdict, OUTCOME_UNDECIDED,
                        oscillates ? REASON_STILL_OSCILLATING : REASON_STILL_MOVING);
    }
}

bool classifier_sees_growth(const Classifier *classifier, double time) {
    const Records *records = &classifier->seen.records;
    return records->due || records->last_time >= JUST_NOW * time;
}

bool classifier_sees_no_repeat(const Classifier *classifier) {
    const Returns *returns = &classifier->seen.returns;
    return returns->count > IRREGULAR_RETURNS && !recurrence_least_lag(returns, REPEATING_RETURN);
}

double classifier_idle_until(const Classifier *classifier) {
    const Observations *seen = &classifier->seen;
    const Returns *returns = &seen->returns;
    if (returns->count <= RETURNS_BEFORE_PAUSE || seen->lyapunov.started ||
        returns_are_planar(returns) || seen->records.unchecked ||
        returns->amplitude >= SADDLE_DEPTH || lyapunov_has_time(&seen->lyapunov)) {
        return 0;
    }
    double kept = RETURNS_AFTER_PAUSE * returns_mean_duration(returns);
    double until = seen->stepping->solver->end_time - kept;
    return until - returns_time(returns, 0) > kept && classifier_sees_no_repeat(classifier) ? until
                                                                                            : 0;
}
