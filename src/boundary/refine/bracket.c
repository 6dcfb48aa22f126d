#include "boundary/refine/bracket.h"

#include "boundary/orbit/follow.h"

#include <math.h>
#include <stdlib.h>

enum {
    REGULAR_HALVINGS = 10,
    /* Chaos hides windows without end, so each one that is met makes the search coarser. */
    HALVINGS_LOST_TO_A_WINDOW = 3,
    LINGERING_HALVINGS = 6,
    MOST_DEPTH = 10,
    MOST_LABELS = 64,
    MOST_MISSES = 3,
    MOST_IRREGULAR_MISSES = 2,
    MOST_ATTEMPTS = 3,
};

/* Labels are slowest beside a boundary, so after one without an answer they keep further off. */
static const double coarsening = 8;

/* A label is a side's attractor if its period is within this factor; if it is within this distance;
 * and, where both sides are of its region, if it is this much nearer than to the other. */
static const double like_period = 1.3;
static const double like_distance = 0.5;
static const double like_share = 0.3;

/* A transient is short if it takes less than this share of the time that chaos is watched. */
static const double calm_share = 0.1;

static Side side_create(LongRun *run, double place) {
    return (Side){.run = run, .place = place, .calm_place = NAN};
}

static void note_calm(Bracket *bracket) {
    for (int k = 0; k < 2; k++) {
        Side *side = &bracket->sides[k];
        if (side->run->decision_time < calm_share * bracket->sides[!k].run->decision_time) {
            side->calm_place = side->place;
        }
    }
}

static void begin(Bracket *bracket) {
    bracket->misses = 0;
    bracket->first_distance = long_run_distance(bracket->sides[0].run, bracket->sides[1].run);
    note_calm(bracket);
}

Bracket bracket_create(LongRun *lower, LongRun *upper, Effort effort) {
    Bracket bracket = {{side_create(lower, 0), side_create(upper, 1)},
                       .halvings = effort.halvings,
                       .model_time = effort.model_time};
    bracket.sides[0].is_given = bracket.sides[1].is_given = true;
    begin(&bracket);
    return bracket;
}

static void side_release(Side *side) {
    free(side->run);
    ending_release(&side->ending);
}

void bracket_release(Bracket *bracket) {
    side_release(&bracket->sides[0]);
    side_release(&bracket->sides[1]);
}

bool bracket_is_irregular(const Bracket *bracket) {
    bool is = false;
    for (int k = 0; k < 2; k++) {
        const LongRun *run = bracket->sides[k].run;
        is |= long_run_is_irregular(run) || follow_is_too_long(run, bracket->model_time);
    }
    return is;
}

double bracket_width(const Bracket *bracket) {
    return bracket->sides[1].place - bracket->sides[0].place;
}

double bracket_resolution(const Bracket *bracket) {
    int halvings = bracket_is_irregular(bracket) ? bracket->halvings : REGULAR_HALVINGS;
    return ldexp(pow(coarsening, bracket->misses), -halvings);
}

bool bracket_may_probe(const Bracket *bracket) {
    return bracket->depth < MOST_DEPTH && bracket->labels < MOST_LABELS &&
           bracket->misses < (bracket_is_irregular(bracket) ? MOST_IRREGULAR_MISSES : MOST_MISSES);
}

double bracket_between(const Bracket *bracket, double first, double second) {
    static const double shares[MOST_MISSES] = {0.4937, 0.2311, 0.7793};
    return first + shares[bracket->misses % MOST_MISSES] * (second - first);
}

/* A wrong "no" only costs time: the label becomes a side of its own, and is followed. */
static bool is_like_side(const Bracket *bracket, int k, const LongRun *answer, double place) {
    const Side *side = &bracket->sides[k];
    const Side *other = &bracket->sides[!k];
    bool is_past_ending = ending_is_located(&side->ending) &&
                          bracket_direction(k) * (place - side->ending.place) > side->ending.width;
    if (!long_run_same_region(side->run, answer) || is_past_ending) {
        return false;
    }
    if (side->ending.kind == KIND_GLOBAL && other->run->outcome != OUTCOME_CYCLE) {
        return answer->period > side->run->period;
    }
    if (long_run_period_ratio(side->run, answer) > like_period) {
        return false;
    }
    double distance = long_run_distance(side->run, answer);
    bool can_be_followed = side->ending.evidence != ENDING_UNKNOWN;
    if (!long_run_same_region(other->run, answer)) {
        return !can_be_followed || distance < like_distance;
    }
    return distance <= (can_be_followed ? like_share : 1) * long_run_distance(other->run, answer);
}

/* Chaos lives on in its own windows. */
static bool is_window(const Bracket *bracket, int k, const LongRun *answer) {
    const LongRun *own = bracket->sides[k].run;
    const LongRun *other = bracket->sides[!k].run;
    return long_run_is_irregular(own) && answer->outcome == OUTCOME_CYCLE &&
           long_run_distance(own, answer) < like_distance &&
           (other->outcome != OUTCOME_CYCLE || long_run_period_ratio(other, answer) > like_period);
}

/* Continuation that failed from one place may work from another. */
static void move_side(Side *side, LongRun *answer, double place) {
    free(side->run);
    side->run = answer;
    side->place = place;
    side->is_given = false;
    bool has_failed = side->ending.evidence == ENDING_UNKNOWN ||
                      (side->ending.evidence == ENDING_ROUGH && side->ending.kind == KIND_OTHER);
    if (has_failed && side->attempts < MOST_ATTEMPTS) {
        side->is_followed = false;
    }
}

static void retreat(Bracket *bracket, Probe probe, LongRun *answer) {
    Side *side = &bracket->sides[probe.side];
    side->has_retreated = true;
    /* A region that holds only at the grid point itself must not be stepped over. */
    if (long_run_same_region(answer, side->run) ||
        (long_run_is_answer(answer) && follow_may_work(answer) &&
         !long_run_same_region(answer, bracket->sides[!probe.side].run))) {
        move_side(side, answer, probe.place);
        side->is_followed = false;
        side->is_given = true;
    } else {
        free(answer);
    }
}

static void split(Bracket *bracket, LongRun *answer, double place, Bracket *upper_part) {
    if (long_run_is_irregular(answer) && !bracket_is_irregular(bracket)) {
        bracket->halvings -= HALVINGS_LOST_TO_A_WINDOW;
    } else if (long_run_is_irregular(bracket->sides[0].run) &&
               long_run_is_irregular(bracket->sides[1].run)) {
        bracket->halvings -= HALVINGS_LOST_TO_A_WINDOW - 1;
    }
    bracket->depth++;
    *upper_part = *bracket;
    upper_part->sides[0] = side_create(long_run_copy(answer), place);
    bracket->sides[1] = side_create(answer, place);
    begin(bracket);
    begin(upper_part);
}

/* A path that starts this near to the edge of two basins lingers at the saddle between them, and
 * may be taken for an attractor. */
static bool is_between_basins(const Bracket *bracket) {
    return bracket->sides[0].ending.evidence == ENDING_NONE &&
           bracket->sides[1].ending.evidence == ENDING_NONE &&
           bracket_width(bracket) < ldexp(1, -LINGERING_HALVINGS);
}

bool bracket_learn(Bracket *bracket, Probe probe, LongRun *answer, Bracket *upper_part) {
    if (probe.purpose == PROBE_RETREAT) {
        retreat(bracket, probe, answer);
        return false;
    }
    if (probe.purpose == PROBE_FATE) {
        bool goes_on = is_like_side(bracket, probe.side, answer, probe.place) ||
                       is_window(bracket, probe.side, answer);
        bracket->sides[probe.side].fate = goes_on ? FATE_GOES_ON : FATE_ENDS;
        free(answer);
        return false;
    }
    bracket->labels++;
    if (!long_run_is_answer(answer)) {
        bracket->misses++;
        free(answer);
        return false;
    }
    for (int k = 0; k < 2; k++) {
        if (is_like_side(bracket, k, answer, probe.place)) {
            move_side(&bracket->sides[k], answer, probe.place);
            note_calm(bracket);
            return false;
        }
    }
    if (!upper_part || is_between_basins(bracket)) {
        bracket->misses = upper_part ? bracket->misses + 1 : bracket->misses;
        bracket->labels = upper_part ? bracket->labels : MOST_LABELS;
        free(answer);
        return false;
    }
    split(bracket, answer, probe.place, upper_part);
    return true;
}
