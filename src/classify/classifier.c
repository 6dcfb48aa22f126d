#include "classify/classifier.h"

#include "classify/accuracy.h"
#include "classify/growing_sum.h"
#include "classify/guarded.h"
#include "classify/readiness.h"
#include "thresholds/aperiodic.h"
#include "thresholds/common.h"
#include "thresholds/jumps.h"
#include "thresholds/periodic.h"

#include <math.h>
#include <string.h>

/* The outcome tests, in the order in which they see each occasion. */
#define OUTCOME_TESTS(ROW)                                                                         \
    ROW(eliminated_share)                                                                          \
    ROW(settled_community)                                                                         \
    ROW(stable_point)                                                                              \
    ROW(fused_focus)                                                                               \
    ROW(steady_rates)                                                                              \
    ROW(asymptote)                                                                                 \
    ROW(unchecked_growth)                                                                          \
    ROW(overflow)                                                                                  \
    ROW(chatter)                                                                                   \
    ROW(growing_sum)                                                                               \
    ROW(heteroclinic_cycle)                                                                        \
    ROW(heteroclinic_stall)                                                                        \
    ROW(growing_spiral)                                                                            \
    ROW(dying_spiral)                                                                              \
    ROW(planar_cycle)                                                                              \
    ROW(shooting)                                                                                  \
    ROW(extrapolation)                                                                             \
    ROW(deep_invader)                                                                              \
    ROW(unfelt_forcing)                                                                            \
    ROW(escape)                                                                                    \
    ROW(periodic_point)                                                                            \
    ROW(deep_troughs)                                                                              \
    ROW(chaos)                                                                                     \
    ROW(invariant_circle)                                                                          \
    ROW(torus)

#define DECLARE(name) extern const OutcomeTest name##_test;
#define LIST(name) &name##_test,
OUTCOME_TESTS(DECLARE)
static const OutcomeTest *const tests[] = {OUTCOME_TESTS(LIST)};

enum {
    TEST_COUNT = sizeof tests / sizeof(void *)
};

_Static_assert(TEST_COUNT <= 32, "each test needs a bit of the masks below");

struct Classifier {
    Observations seen;
    Verdict *verdict;
    RequestServer server;
    void *states[TEST_COUNT];
    uint32_t listeners[OCCASION_COUNT]; /* bit r is set if row r has that hook */
    uint32_t begun;                     /* likewise, if its state is that of this path */
    double *room;
    Reply reply;         /* blank between hooks; most leave it so */
    bool awaits_forcing; /* which is aperiodic so far */
    bool vetoed;
    int trial_owner; /* a row */
    bool extrapolates;
    double trial_step;
    double trial_steps_left;
};

static void clear_reply(Classifier *classifier) {
    classifier->reply = (Reply){.verdict = classifier->verdict, .room = classifier->room};
}

Classifier *classifier_create(const Dynamics *dynamics, const Stepping *stepping, Verdict *verdict,
                              RequestServer server, Arena *arena) {
    Classifier *classifier = arena_allocate(arena, 1, sizeof *classifier);
    Observations *seen = &classifier->seen;
    seen->dynamics = dynamics;
    seen->stepping = stepping;
    classifier->verdict = verdict;
    classifier->server = server;
    classifier->room = arena_numbers(arena, 2 * (size_t)dynamics->count);
    clear_reply(classifier);
    section_allocate(&seen->section, dynamics, stepping, arena);
    returns_allocate(&seen->returns, &seen->section, arena);
    records_allocate(&seen->records, &seen->returns, arena);
    epochs_allocate(&seen->epochs, dynamics->count, arena);
    lyapunov_allocate(&seen->lyapunov, &seen->returns, arena);
    fates_allocate(&seen->fates, dynamics->count, arena);
    repeats_allocate(&seen->repeats, dynamics->count, arena);
    for (int row = 0; row < TEST_COUNT; row++) {
        if (dynamics->routines->is_map ? !(tests[row]->applies & (ALSO_FOR_MAPS | ONLY_FOR_MAPS))
                                       : tests[row]->applies & ONLY_FOR_MAPS) {
            continue;
        }
        if (tests[row]->applies & ONLY_WITH_PLANES && !dynamics->routines->plane_count) {
            continue;
        }
        classifier->states[row] =
            tests[row]->create ? tests[row]->create(dynamics->count, arena) : NULL;
        for (int occasion = 0; occasion < OCCASION_COUNT; occasion++) {
            classifier->listeners[occasion] |= (uint32_t)(tests[row]->hooks[occasion] != NULL)
                                               << row;
        }
    }
    return classifier;
}

void classifier_keep_only(Classifier *classifier, const char *names) {
    for (int row = 0; row < TEST_COUNT; row++) {
        for (int occasion = 0; !strstr(names, tests[row]->name) && occasion < OCCASION_COUNT;
             occasion++) {
            classifier->listeners[occasion] &= ~(UINT32_C(1) << row);
        }
    }
}

static void forget_returns(Classifier *classifier) {
    returns_begin(&classifier->seen.returns);
    lyapunov_begin(&classifier->seen.lyapunov);
    repeats_begin(&classifier->seen.repeats);
    separation_begin(&classifier->seen.separation, &classifier->seen.returns);
    classifier->begun = 0;
}

static void forget_oscillations(Classifier *classifier) {
    section_begin(&classifier->seen.section);
    forget_returns(classifier);
    classifier->awaits_forcing = classifier->seen.dynamics->forcing.kind == FORCING_APERIODIC;
}

static void send(Classifier *classifier, Request request) {
    classifier->server.serve(classifier->server.context, &request, classifier->seen.segment);
}

static bool has_slack(const Observations *seen) {
    return seen->stepping->tolerance > accuracy_for_amplitude(seen, seen->returns.amplitude);
}

static void fit_tolerance(Classifier *classifier) {
    double tolerance = accuracy_for_path(&classifier->seen);
    if (tolerance != classifier->seen.stepping->tolerance) {
        send(classifier, (Request){.tolerance = tolerance});
    }
}

void classifier_restart(Classifier *classifier) {
    records_begin(&classifier->seen.records);
    epochs_begin(&classifier->seen.epochs);
    forget_oscillations(classifier);
    if (classifier->seen.stepping->tolerance > classifier->seen.stepping->solver->tolerance) {
        fit_tolerance(classifier);
    }
}

void classifier_begin(Classifier *classifier) {
    classifier->seen.tightening = 1;
    classifier_restart(classifier);
    send(classifier, (Request){.tolerance = accuracy_for_start(&classifier->seen)});
}

void classifier_change_lane(Classifier *classifier) {
    section_change_lane(&classifier->seen.section);
}

static void break_returns(Observations *seen) {
    section_start_interval(&seen->section, NAN, NULL);
    returns_forget(&seen->returns);
}

static void start_trial(Classifier *classifier, int row, Reply *reply) {
    Observations *seen = &classifier->seen;
    if (!seen->stepping->on_trial) {
        seen->trial_time = seen->section.crossed_at;
        classifier->trial_step = seen->section.crossing_step;
    }
    reply->request.time = seen->trial_time;
    reply->request.step = classifier->trial_step;
    classifier->trial_owner = row;
    classifier->extrapolates = reply->extrapolates;
    classifier->trial_steps_left = reply->trial_steps + SPARE_SEGMENTS * SEGMENT_STEPS;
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

/* Brings the observations into line with a request, and passes it on. */
static void serve(Classifier *classifier, int row, Reply *reply) {
    Observations *seen = &classifier->seen;
    Request *request = &reply->request;
    if (reply->tightening > 0) {
        seen->tightening = reply->tightening;
    }
    if (reply->tightening > 0 ||
        (request->move == MOVE_TRIAL && request->tangent && has_slack(seen))) {
        request->tolerance = accuracy_for_amplitude(seen, seen->returns.amplitude);
    }
    if (request->move == MOVE_TRIAL) {
        start_trial(classifier, row, reply);
    } else if (request->move == MOVE_ADOPT) {
        adopt_trial(seen, reply);
    } else if (request->move == MOVE_RESUME) {
        break_returns(seen);
    } else if (request->move == MOVE_TANGENT) {
        lyapunov_start(&seen->lyapunov, classifier->room);
        separation_begin(&seen->separation, &seen->returns);
        memset(seen->fates.lost, 0, seen->dynamics->count * sizeof(bool));
        request->tangent = classifier->room;
        request->scale = seen->lyapunov.scale;
        break_returns(seen);
    }
    send(classifier, *request);
    if (request->move == MOVE_RESTART || request->move == MOVE_ASIDE) {
        classifier_restart(classifier);
    }
}

static bool ask(Classifier *classifier, int row, Occasion occasion) {
    const OutcomeTest *test = tests[row];
    if (test->begin && !(classifier->begun >> row & 1)) {
        classifier->begun |= UINT32_C(1) << row;
        test->begin(classifier->states[row], classifier->seen.dynamics->count);
    }
    Reply *reply = &classifier->reply;
    reply->state = classifier->states[row];
    reply->vetoes = false;
    bool decided = test->hooks[occasion](&classifier->seen, reply) &&
                   guarded_verdict_stands(&classifier->seen, occasion, classifier->verdict);
    if (decided && classifier->seen.dynamics->has_set_aside) {
        decided = growing_sum_complete(&classifier->seen, occasion, reply);
    }
    classifier->vetoed = reply->vetoes;
    if (reply->request.move || reply->tightening > 0) {
        serve(classifier, row, reply);
        clear_reply(classifier);
    } else if (reply->request.step_ceiling > 0) {
        classifier->server.serve(classifier->server.context, &reply->request,
                                 classifier->seen.segment);
        reply->request.step_ceiling = 0;
    }
    classifier->verdict->test = decided ? test->name : classifier->verdict->test;
    return decided;
}

/* Asks each test in turn, until one decides, vetoes or moves the path. */
static bool consult(Classifier *classifier, Occasion occasion) {
    const Observations *seen = &classifier->seen;
    bool had_moved = seen->stepping->moved;
    classifier->vetoed = false;
    for (uint32_t rows = classifier->listeners[occasion];
         rows && !classifier->vetoed && seen->stepping->moved == had_moved; rows &= rows - 1) {
        int row = __builtin_ctz(rows);
        if (tests[row]->applies >> seen->dynamics->forcing.kind & 1 &&
            ask(classifier, row, occasion)) {
            return true;
        }
    }
    return false;
}

static bool consult_at(Classifier *classifier, Occasion occasion, double time,
                       const double *point) {
    classifier->seen.time = time;
    classifier->seen.point = point;
    return consult(classifier, occasion);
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
    classifier->vetoed = may_be_piling_up(seen);
    /* What those tests know of spirals and saddles does not hold across a reset. */
    if (!classifier->vetoed && seen->section.variable != SECTION_BY_JUMP &&
        consult(classifier, ON_RETURN)) {
        return true;
    }
    if (classifier->vetoed || seen->stepping->moved) {
        return false;
    }
    fit_tolerance(classifier);
    if (recurrence_within(returns, 1, NEAR_RETURN) &&
        section_recentre(&seen->section, returns->amplitude)) {
        returns_forget(returns);
        return false;
    }
    bool decided = consult(classifier, ON_OPEN_RETURN);
    if (!seen->stepping->moved) {
        returns_shift(returns);
    }
    return decided;
}

static bool after_crossing(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    if (seen->stepping->on_trial && !classifier->extrapolates) {
        return ask(classifier, classifier->trial_owner, ON_TRIAL_RETURN);
    }
    if (!returns_add(&seen->returns, seen->segment)) {
        return false;
    }
    if (seen->stepping->on_trial) {
        ask(classifier, classifier->trial_owner, ON_TRIAL_RETURN);
    }
    return !seen->stepping->moved && after_return(classifier);
}

/* While neighbours plainly part, only the crossings are kept. False once they no longer do. */
static bool skim(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    if (separation_ends(&seen->separation, segment_time(seen->segment, 0))) {
        fit_tolerance(classifier);
        break_returns(seen);
        return false;
    }
    for (int row = 0; section_skim_to_crossing(&seen->section, seen->segment, &row);) {
        returns_add_unmeasured(&seen->returns);
    }
    return true;
}

/* At every few crossings, since a look takes Newton's method. */
static bool quickens_at_switch(const Observations *seen) {
    const Jump *jump = seen->segment->jump;
    int count = seen->stepping->quickenings;
    return jump && jump->guard >= 0 && !jump->causes && count % PILED_GAPS == 0 &&
           seen->dynamics->routines->jumps->guards[jump->guard].kind == GUARD_SIGN;
}

/* A population that has just swung by an e-fold, and is still coming round, is not near rest. */
static bool swings_widely(const Observations *seen) {
    const Section *section = &seen->section;
    if (section->variable < 0 || !dynamics_is_population(seen->dynamics, section->variable)) {
        return false;
    }
    const double *extrema = section->extrema[section->variable].last;
    double patience =
        seen->returns.count > 1 ? 2 * section->last.steps : SPARE_SEGMENTS * SEGMENT_STEPS;
    return fabs(extrema[0] - extrema[1]) > 1 && section->current.steps < patience &&
           seen->stepping->solver->end_time == 0;
}

static bool observe_path(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    bool is_wanted = seen->dynamics->routines->plane_count || seen->epochs.count >= EPOCH_COUNT ||
                     seen->dynamics->has_set_aside;
    if (is_wanted && consult(classifier, ON_SEGMENT)) {
        return true;
    }
    if (quickens_at_switch(seen) && consult_at_end(classifier, ON_QUICKENING)) {
        return true;
    }
    /* A power of t shows only once any wide oscillation is over. */
    if (!swings_widely(seen) && epochs_follow(&seen->epochs, seen->segment, seen->stepping) &&
        consult(classifier, ON_EPOCH)) {
        return true;
    }
    if (seen->stepping->moved) {
        return false;
    }
    if (records_follow(&seen->records, seen->segment) && consult(classifier, ON_RECORD)) {
        return true;
    }
    if (!seen->lyapunov.started) {
        return false;
    }
    if (!seen->dynamics->routines->is_map) {
        separation_follow(&seen->separation, seen->segment);
    }
    bool is_due = lyapunov_follow(&seen->lyapunov, seen->segment);
    if (consult(classifier, ON_TANGENT)) {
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
    if (classifier->awaits_forcing && seen->dynamics->forcing.kind != FORCING_APERIODIC) {
        forget_oscillations(classifier);
    }
    seen->returns.intervals += seen->segment->last;
    repeats_follow(&seen->repeats, seen->segment);
    return observe_path(classifier) ||
           (!seen->stepping->moved && consult(classifier, ON_GENERATIONS));
}

/* Another kind of crossing counts from now on. The restart drops any tangent. */
static void count_afresh(Classifier *classifier) {
    Observations *seen = &classifier->seen;
    SCRATCH(point, seen->dynamics->count);
    seen->section.bursts.has_changed = false;
    send(classifier, (Request){MOVE_RESTART, .point = segment_next_point(seen->segment, point)});
    section_start_interval(&seen->section, NAN, NULL);
    forget_returns(classifier);
    fit_tolerance(classifier);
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
    if (classifier->awaits_forcing || (seen->separation.is_plain && skim(classifier))) {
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
        classifier->trial_steps_left -= segment->last;
        if (classifier->trial_steps_left < 0) {
            classifier_abandon_trial(classifier, segment);
        }
    } else if (section_choose(&seen->section)) {
        returns_forget(&seen->returns);
        if (!seen->returns.intervals) {
            fit_tolerance(classifier);
        }
    } else if (seen->lyapunov.started && seen->returns.intervals > intervals &&
               !dynamics_locates_guards(seen->dynamics) && separation_starts(&seen->separation)) {
        fit_tolerance(classifier);
    }
    return false;
}

void classifier_abandon_trial(Classifier *classifier, const Segment *segment) {
    classifier->seen.segment = segment;
    ask(classifier, classifier->trial_owner, ON_TRIAL_FAILURE);
}

/* A population that is rising fast early on the path is not near rest. If it goes on
 * so, a later check will see that. In a large community some species always is. */
static bool is_setting_out(const Observations *seen) {
    const Segment *segment = seen->segment;
    if (seen->dynamics->routines->has_arrays || seen->stepping->steps > SETTING_OUT_STEPS ||
        segment->holds_point || segment->last < SEGMENT_STEPS ||
        seen->stepping->solver->end_time > 0 ||
        seen->stepping->solver->max_steps <= 2 * SETTING_OUT_STEPS) {
        return false;
    }
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        double earlier = segment_held(segment, segment->last - LATEST_STEPS, variable);
        if (dynamics_is_population(seen->dynamics, variable) &&
            fabs(segment_held(segment, segment->last, variable)) > FAST_RISE * fabs(earlier)) {
            return true;
        }
    }
    return false;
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
    if (seen->separation.is_plain || swings_widely(seen) || is_setting_out(seen)) {
        return false;
    }
    if (classifier->awaits_forcing) {
        forget_oscillations(classifier);
    }
    if (seen->returns.intervals &&
        time - seen->section.crossed_at > MISSED_RETURNS * seen->returns.duration) {
        send(classifier, (Request){.tolerance = accuracy_for_amplitude(seen, 1)});
    } else if (!seen->returns.intervals && seen->dynamics->routines->has_arrays &&
               seen->stepping->tolerance > seen->stepping->solver->tolerance) {
        send(classifier, (Request){.tolerance = accuracy_for_start(seen)});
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
    if (classifier->awaits_forcing) {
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
