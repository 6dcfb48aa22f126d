#include "classify/table.h"

#include "classify/growing_sum.h"
#include "classify/guarded.h"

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

_Static_assert((int)TEST_COUNT <= MOST_TESTS, "the masks have too few bits");

static bool suits(const OutcomeTest *test, const Routines *routines) {
    bool suits_time = routines->is_map ? test->applies & (ALSO_FOR_MAPS | ONLY_FOR_MAPS)
                                       : !(test->applies & ONLY_FOR_MAPS);
    return suits_time && (!(test->applies & ONLY_WITH_PLANES) || routines->plane_count);
}

void table_allocate(TestTable *table, Steering *steering, Verdict *verdict, Arena *arena) {
    const Dynamics *dynamics = steering->seen->dynamics;
    *table =
        (TestTable){steering, .reply = {.verdict = verdict,
                                        .room = arena_numbers(arena, 2 * (size_t)dynamics->count)}};
    for (int row = 0; row < TEST_COUNT; row++) {
        const OutcomeTest *test = tests[row];
        if (!suits(test, dynamics->routines)) {
            continue;
        }
        table->states[row] = test->create ? test->create(dynamics->count, arena) : NULL;
        for (int occasion = 0; occasion < OCCASION_COUNT; occasion++) {
            table->listeners[occasion] |= (uint32_t)(test->hooks[occasion] != NULL) << row;
        }
        for (int kind = 0; kind <= FORCING_APERIODIC; kind++) {
            table->applying[kind] |= (test->applies >> kind & 1) << row;
        }
    }
}

void table_keep_only(TestTable *table, const char *names) {
    for (int row = 0; row < TEST_COUNT; row++) {
        for (int occasion = 0; !strstr(names, tests[row]->name) && occasion < OCCASION_COUNT;
             occasion++) {
            table->listeners[occasion] &= ~(UINT32_C(1) << row);
        }
    }
}

/* Whether the verdict that the test has written is the last word. */
static bool stands(Reply *reply, const Observations *seen, int row, Occasion occasion) {
    if (!guarded_verdict_stands(seen, occasion, reply->verdict) ||
        (seen->dynamics->has_set_aside && !growing_sum_complete(seen, occasion, reply))) {
        return false;
    }
    reply->verdict->test = tests[row]->name;
    return true;
}

static void act_on_reply(TestTable *table, int row) {
    Reply *reply = &table->reply;
    table->vetoed = reply->vetoes;
    reply->vetoes = false;
    if (reply->request.move || reply->tightening > 0) {
        table->trial_owner = reply->request.move == MOVE_TRIAL ? row : table->trial_owner;
        steering_serve(table->steering, reply);
        *reply = (Reply){.verdict = reply->verdict, .room = reply->room};
    } else if (reply->request.step_ceiling > 0) {
        steering_send(table->steering, &reply->request);
        reply->request.step_ceiling = 0;
    }
}

/* A state is begun only when its test is first asked, since most paths meet few of the tests. */
static void begin_tests(TestTable *table, const Observations *seen, uint32_t rows) {
    if (table->beginnings != seen->beginnings) {
        table->beginnings = seen->beginnings;
        table->begun = 0;
    }
    for (rows &= ~table->begun; rows; rows &= rows - 1) {
        int row = __builtin_ctz(rows);
        table->begun |= UINT32_C(1) << row;
        if (tests[row]->begin) {
            tests[row]->begin(table->states[row], seen->dynamics->count);
        }
    }
}

static bool ask(TestTable *table, uint32_t rows, Occasion occasion) {
    const Observations *seen = table->steering->seen;
    Reply *reply = &table->reply;
    bool had_moved = seen->stepping->moved;
    table->vetoed = false;
    begin_tests(table, seen, rows);
    for (; rows; rows &= rows - 1) {
        int row = __builtin_ctz(rows);
        reply->state = table->states[row];
        bool decided =
            tests[row]->hooks[occasion](seen, reply) && stands(reply, seen, row, occasion);
        if (decided || reply->vetoes || reply->request.move || reply->tightening > 0 ||
            reply->request.step_ceiling > 0) {
            act_on_reply(table, row);
            if (decided || table->vetoed || seen->stepping->moved != had_moved) {
                return decided;
            }
            begin_tests(table, seen, rows);
        }
    }
    return false;
}

bool table_consult(TestTable *table, Occasion occasion) {
    ForcingKind kind = table->steering->seen->dynamics->forcing.kind;
    return ask(table, table->listeners[occasion] & table->applying[kind], occasion);
}

bool table_ask_trial_owner(TestTable *table, Occasion occasion) {
    return ask(table, UINT32_C(1) << table->trial_owner, occasion);
}
