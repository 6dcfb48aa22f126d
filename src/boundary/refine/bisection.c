#include "boundary/refine/bisection.h"

#include "boundary/refine/report.h"

#include <math.h>

/* The relative width to which labels are bisected. */
static const double label_tolerance = 1e-5;

/* Two attractors of one region are the same if they are this near, or if their distance has shrunk
 * to this share along with the bracket. */
static const double least_jump = 3e-3;
static const double least_irregular_jump = 0.1;
static const double shrunk_share = 0.3;

/* A species that is lost next to an attractor this like its own has failed to invade. */
static const double invasion_jump = 1e-2;
static const double irregular_invasion_jump = 0.25;

/* How far past the bracket, in cells, an attractor must last to count as going on. Chaos gets more,
 * since just past a crisis its transients are too long to be told from it. */
static const double fate_distance = 1.0 / 64;
static const double irregular_fate_distance = 0.25;

/* A boundary this near to a point of the grid, in cells, may be a peculiarity of that point. */
static const double grid_point_nearness = 1.0 / 256;

int bisection_traced_side(const Inquiry *inquiry, const Bracket *bracket) {
    for (int k = 0; inquiry->grid->start_count > 1 && k < 2; k++) {
        const Side *side = &bracket->sides[k];
        if (side->fate != FATE_GOES_ON &&
            (side->ending.evidence == ENDING_UNKNOWN || side->ending.evidence == ENDING_ROUGH)) {
            return k;
        }
    }
    return -1;
}

/* The distance between the two sides, in which a lost variable counts as zero, against the sizes at
 * the ends of the edge. It shrinks with the bracket unless the attractor jumps. */
static double find_jump(const Inquiry *inquiry, const Bracket *bracket) {
    double jump = 1 - 1 / long_run_period_ratio(bracket->sides[0].run, bracket->sides[1].run);
    for (int i = 0; i < bracket->sides[0].run->size; i++) {
        double size = 0;
        double gaps[2] = {0};
        for (int k = 0; k < 2; k++) {
            const LongRunVariable *variable = &bracket->sides[k].run->variables[i];
            size = fmax(size, long_run_magnitude(bracket->sides[k].run, i));
            size = fmax(size, long_run_magnitude(edge_run(inquiry->edge, k), i));
            gaps[0] += variable->survives ? bracket_direction(k) * variable->minimum : 0;
            gaps[1] += variable->survives ? bracket_direction(k) * variable->maximum : 0;
        }
        if (!isfinite(gaps[0] + gaps[1])) {
            return INFINITY;
        }
        jump = size > 0 ? fmax(jump, fmax(fabs(gaps[0]), fabs(gaps[1])) / size) : jump;
    }
    return jump;
}

static bool is_one_attractor(const Inquiry *inquiry, const Bracket *bracket) {
    const Side *sides = bracket->sides;
    if (!long_run_same_region(sides[0].run, sides[1].run)) {
        return false;
    }
    if (sides[0].run->outcome == OUTCOME_UNBOUNDED ||
        sides[0].run->outcome == OUTCOME_HETEROCLINIC) {
        return true;
    }
    bool are_followed =
        sides[0].ending.evidence == ENDING_NONE && sides[1].ending.evidence == ENDING_NONE;
    double distance = long_run_distance(sides[0].run, sides[1].run);
    return find_jump(inquiry, bracket) <
               (bracket_is_irregular(bracket) ? least_irregular_jump : least_jump) ||
           (!are_followed && distance < shrunk_share * bracket->first_distance);
}

/* True if one side has all the survivors of the other and more, and is otherwise much like it. */
static bool is_invasion(const Inquiry *inquiry, const Bracket *bracket, bool is_at_grid_point) {
    const LongRun *runs[] = {bracket->sides[0].run, bracket->sides[1].run};
    int gains[2] = {0};
    bool is_declining = false;
    for (int i = 0; i < runs[0]->size; i++) {
        for (int k = 0; k < 2; k++) {
            if (runs[k]->variables[i].survives && !runs[!k]->variables[i].survives) {
                gains[k]++;
                is_declining |= edge_run(inquiry->edge, !k)->variables[i].growth_rate < 0;
            }
        }
    }
    if ((gains[0] > 0) == (gains[1] > 0) || (is_at_grid_point && !is_declining)) {
        return false;
    }
    bool both_irregular = long_run_is_irregular(runs[0]) && runs[0]->outcome == runs[1]->outcome;
    return both_irregular ? long_run_distance(runs[0], runs[1]) < irregular_invasion_jump
                          : find_jump(inquiry, bracket) < invasion_jump;
}

/* The kind that a stalled branch suggested, if the labels change at the same place. */
static Kind find_suggestion(const Bracket *bracket) {
    double middle = (bracket->sides[0].place + bracket->sides[1].place) / 2;
    for (int k = 0; k < 2; k++) {
        const Ending *ending = &bracket->sides[k].ending;
        double reach = ending->width + bracket_width(bracket) + bracket_resolution(bracket);
        /* A canard that only grows has a cycle on either side. */
        bool has_grown =
            ending->kind == KIND_CYCLE_FOLD && bracket->sides[!k].run->outcome == OUTCOME_CYCLE;
        if (ending->evidence == ENDING_ROUGH && ending->kind != KIND_OTHER && !has_grown &&
            fabs(ending->place - middle) <= reach) {
            return ending->kind;
        }
    }
    return KIND_OTHER;
}

static Fate find_fate(const Bracket *bracket, int k) {
    const Side *side = &bracket->sides[k];
    double beyond = bracket_direction(k) * (side->ending.place - bracket->sides[!k].place);
    if (side->ending.evidence != ENDING_UNKNOWN &&
        beyond > fmin(bracket_width(bracket), fate_distance) + side->ending.width) {
        return FATE_GOES_ON;
    }
    if (side->run->outcome == OUTCOME_UNBOUNDED &&
        bracket->sides[!k].run->outcome == OUTCOME_CHAOS) {
        return FATE_GOES_ON;
    }
    return ending_is_located(&side->ending) ? FATE_ENDS : side->fate;
}

/* Names a jump by which attractors outlast it. Gives a side whose fate is still needed, or -1. */
static int name_jump(const Bracket *bracket, Kind *kind) {
    int first = long_run_is_simpler(bracket->sides[1].run, bracket->sides[0].run);
    Outcome outcomes[] = {bracket->sides[first].run->outcome, bracket->sides[!first].run->outcome};
    Fate fates[] = {find_fate(bracket, first), find_fate(bracket, !first)};
    if (outcomes[0] == OUTCOME_CYCLE && outcomes[1] == OUTCOME_HETEROCLINIC &&
        fates[0] != FATE_GOES_ON) {
        *kind = KIND_GLOBAL;
        return -1;
    }
    bool has_chaos = outcomes[0] == OUTCOME_CHAOS || outcomes[1] == OUTCOME_CHAOS;
    for (int k = 0; k < 2; k++) {
        if (fates[k] == FATE_UNKNOWN) {
            return k ? !first : first;
        }
        if (fates[k] == FATE_ENDS && outcomes[k] != OUTCOME_CHAOS) {
            *kind = KIND_OTHER;
            return -1;
        }
    }
    *kind =
        has_chaos && (fates[0] == FATE_ENDS || fates[1] == FATE_ENDS) ? KIND_GLOBAL : KIND_BASIN;
    return -1;
}

/* A transient that outlasts the watch is labelled chaos, so chaos may end before its labels do. It
 * is in doubt for as far as the transients on the other side are long. */
static double find_width(const Bracket *bracket, Kind kind, double middle) {
    double width = bracket_width(bracket);
    for (int k = 0; k < 2; k++) {
        const Side *side = &bracket->sides[k];
        if (!long_run_is_irregular(side->run) && find_fate(bracket, k) == FATE_GOES_ON &&
            bracket->sides[!k].run->outcome == OUTCOME_CHAOS) {
            bool is_unknown = isnan(side->calm_place) || bracket->sides[!k].is_given;
            width = fmax(width, 2 * (is_unknown ? 1 : fabs(side->calm_place - middle)));
        }
    }
    /* All that is known of a crisis is that chaos is gone where its fate was asked. */
    bool is_crisis = kind == KIND_GLOBAL && bracket_is_irregular(bracket);
    return is_crisis ? fmax(width, 2 * irregular_fate_distance) : width;
}

static Probe conclude(const Inquiry *inquiry, const Bracket *bracket) {
    const Side *sides = bracket->sides;
    double middle = (sides[0].place + sides[1].place) / 2;
    bool is_at_grid_point = fmin(fabs(middle), fabs(1 - middle)) < grid_point_nearness;
    Kind kind = find_suggestion(bracket);
    if (kind == KIND_OTHER && is_invasion(inquiry, bracket, is_at_grid_point)) {
        kind = KIND_INVASION;
    } else if (kind == KIND_OTHER && find_jump(inquiry, bracket) >= least_jump) {
        int k = name_jump(bracket, &kind);
        if (k >= 0) {
            double beyond =
                long_run_is_irregular(sides[k].run) ? irregular_fate_distance : fate_distance;
            return (Probe){PROBE_FATE, sides[!k].place + bracket_direction(k) * beyond, k, true};
        }
    }
    if (kind != KIND_BASIN || inquiry->grid->start_count == 1) {
        report_change(inquiry, (const LongRun *const[]){sides[0].run, sides[1].run}, kind, middle,
                      find_width(bracket, kind, middle));
    }
    return (Probe){0};
}

Probe bisection_advance(const Inquiry *inquiry, Bracket *bracket) {
    const Side *sides = bracket->sides;
    int traced = bisection_traced_side(inquiry, bracket);
    if (is_one_attractor(inquiry, bracket) || (inquiry->grid->start_count > 1 && traced < 0)) {
        return (Probe){0};
    }
    if (traced >= 0 && sides[traced].fate == FATE_UNKNOWN) {
        return (Probe){PROBE_FATE, sides[!traced].place, traced, true};
    }
    double tolerance =
        bracket_is_irregular(bracket)
            ? 1.1 * ldexp(1, -bracket->halvings)
            : transect_tolerance(&inquiry->transect, sides[0].place, label_tolerance);
    if (bracket_width(bracket) > tolerance && bracket_may_probe(bracket)) {
        return (Probe){PROBE_INSIDE, bracket_between(bracket, sides[0].place, sides[1].place),
                       traced, traced >= 0};
    }
    return conclude(inquiry, bracket);
}
