#include "classify/observe/separation.h"

#include "classify/observe/recurrence.h"
#include "thresholds/aperiodic.h"
#include "thresholds/periodic.h"

#include <math.h>

static void set_mark(Separation *separation) {
    separation->mark = separation->record;
    separation->marked_at = separation->returns->intervals;
}

void separation_begin(Separation *separation, const Returns *returns) {
    *separation = (Separation){returns, .first_interval = returns->intervals};
    set_mark(separation);
}

bool separation_starts(Separation *separation) {
    const Returns *returns = separation->returns;
    int waited = returns->intervals - separation->marked_at;
    if (returns->intervals - separation->first_interval <= ALIGNING_RETURNS ||
        waited > PLAIN_SEPARATION_RETURNS) {
        set_mark(separation);
        return false;
    }
    if (separation->record < separation->mark + PLAIN_SEPARATION ||
        returns->count <= CLOSELY_WATCHED_RETURNS) {
        return false;
    }
    set_mark(separation);
    separation->longest_wait = 0;
    for (int age = 0; age < CLOSELY_WATCHED_RETURNS; age++) {
        double length = returns_time(returns, age) - returns_time(returns, age + 1);
        separation->longest_wait = larger(separation->longest_wait, MISSED_RETURNS * length);
    }
    separation->is_plain = !recurrence_repeats(returns, CLOSE_RETURN);
    return separation->is_plain;
}

static bool has_stalled(const Separation *separation) {
    int waited = separation->returns->intervals - separation->marked_at;
    return waited > PLAIN_SEPARATION_RETURNS ||
           (waited > CLOSELY_WATCHED_RETURNS &&
            waited * separation_growth(separation) > MISSED_GROWTH);
}

/* A symmetric start can hold the path on a cycle that its neighbours leave. */
static bool has_come_to_repeat(Separation *separation) {
    const Returns *returns = separation->returns;
    if (returns->intervals < separation->next_look) {
        return false;
    }
    separation->next_look = returns->intervals + PLAIN_SEPARATION_RETURNS;
    return recurrence_repeats(returns, CLOSE_RETURN);
}

bool separation_ends(Separation *separation, double time) {
    if (separation->record >= separation->mark + 1) {
        set_mark(separation);
    }
    if (time - separation->returns->section->crossed_at > separation->longest_wait ||
        has_stalled(separation) || has_come_to_repeat(separation)) {
        separation->is_plain = false;
        separation->was_plain = true;
        set_mark(separation);
    }
    return !separation->is_plain;
}
