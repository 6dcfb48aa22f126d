#include "boundary/refine/decision.h"

#include "base/memory.h"
#include "boundary/orbit/follow.h"
#include "boundary/refine/bisection.h"
#include "boundary/refine/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In cells. A label beside a boundary may fall on its wrong side, so an attractor is followed a
 * little past the other end, and one that is barely stable is taken up again from behind. */
static const double overshoot = 1.0 / 16;

/* In cells: the step away from a value of zero that changes the model. Weak forcing is slow to show
 * its effect, and so needs more. */
static const double zero_clearance = 1.0 / 1024;
static const double forcing_clearance = 1.0 / 32;

/* The period of a cycle that grew out of an orbit is within this factor of what it began with. */
static const double kindred_period = 1.4;

/* If it is within this share of twice its parent's, one doubling is taken to be all that happens.
 */
static const double doubled_period_share = 0.1;

/* A branch that stalls within this share of its way to another's ending has run into it. */
static const double merging_share = 1.0 / 8;

/* The normal forms are trusted until the multiplier has fallen this far, to within this factor. */
static const double hopf_reach = 0.5;
static const double doubling_reach = 2.5;
static const double normal_form_factor = 1.5;

/* Labels are slowest of all where a cycle crawls past a saddle, so they keep further off. */
static const double global_coarsening = 16;

/* A path is slow to leave an orbit that has only just lost its stability. */
static const double offspring_coarsening = 8;

static const Probe no_probe = {PROBE_NONE, 0, 0, false};

static bool has_many_starts(const Inquiry *inquiry) {
    return inquiry->grid->start_count > 1;
}

/* How far to step from a side whose model differs from that within the edge; 0 if it does not. */
static double find_clearance(const Inquiry *inquiry, const Side *side) {
    const Model *model = inquiry->grid->sweep->model;
    size_t size = (size_t)model->variable_count;
    double *parameters = memory_allocate((size_t)model->parameter_count + 1, sizeof(double));
    double initial[size];
    bool is_population[2][size];
    bool is_forced[2];
    for (int k = 0; k < 2; k++) {
        transect_instance(&inquiry->transect, k ? M_SQRT1_2 : side->place, parameters, initial);
        const FlowFacts *facts =
            flow_set(inquiry->flow, parameters, initial, initial, side->run->time);
        memcpy(is_population[k], facts->is_population, size);
        is_forced[k] = facts->period > 0 || facts->is_aperiodic;
    }
    free(parameters);
    if (is_forced[0] != is_forced[1]) {
        return forcing_clearance;
    }
    return memcmp(is_population[0], is_population[1], size) != 0 ? zero_clearance : 0;
}

/* A parameter that is exactly zero can give another model, whose region holds at that value only.
 * True if the bracket has such an end, and then `probe` is what to do. */
static bool leave_zero(const Inquiry *inquiry, const Bracket *bracket, Probe *probe) {
    const LongRun *runs[] = {bracket->sides[0].run, bracket->sides[1].run};
    for (int k = 0; k < 2; k++) {
        const Side *side = &bracket->sides[k];
        double clearance = side->is_given ? find_clearance(inquiry, side) : 0;
        if (clearance == 0) {
            continue;
        }
        clearance *= 1 + 4 * bracket->misses;
        *probe = (Probe){PROBE_INSIDE, side->place + bracket_direction(k) * clearance, k, false};
        if (bracket_width(bracket) < 2 * clearance || !bracket_may_probe(bracket)) {
            *probe = no_probe;
            if (!long_run_same_region(runs[0], runs[1])) {
                report_change(inquiry, runs, KIND_OTHER, side->place, 2 * bracket_width(bracket));
            }
        }
        return true;
    }
    return false;
}

/* True if the attractor turns out to be the other side's. With several starts, one that no start
 * reaches any more may yet go on for many cells. */
static bool follow_side(const Inquiry *inquiry, Bracket *bracket, int k) {
    Side *side = &bracket->sides[k];
    const Side *other = &bracket->sides[!k];
    Course course = {side->run,
                     side->place,
                     other->run,
                     other->place,
                     other->place + bracket_direction(k) * overshoot,
                     bracket->model_time};
    if (has_many_starts(inquiry) && side->fate != FATE_GOES_ON) {
        const GridAxis *axis = &inquiry->grid->axes[inquiry->edge->axis];
        course.limit = transect_place(&inquiry->transect, axis->values[k ? 0 : axis->count - 1]) +
                       bracket_direction(k) * overshoot;
    }
    bool is_other = false;
    ending_release(&side->ending);
    side->ending = follow_attractor(inquiry->flow, &inquiry->transect, &course, &is_other);
    side->is_followed = true;
    side->attempts++;
    return is_other;
}

static bool needs_retreat(const Bracket *bracket, int k) {
    const Side *side = &bracket->sides[k];
    const Ending *ending = &side->ending;
    bool is_stuck = ending->evidence == ENDING_UNKNOWN ||
                    (ending->evidence == ENDING_ROUGH && ending->kind == KIND_OTHER &&
                     fabs(ending->place - side->place) < zero_clearance);
    return is_stuck && side->is_given && !side->has_retreated && follow_may_work(side->run) &&
           !bracket_is_irregular(bracket);
}

/* True if the other side is of the region that grows out of this side's ending. Variables that are
 * zero without being lost species may come and go, so only an invasion looks at survivors. */
static bool explains(const Side *side, const Side *other) {
    const Ending *ending = &side->ending;
    if (ending->evidence != ENDING_ZERO || !kind_has_successor(ending->kind)) {
        return false;
    }
    for (int i = 0; ending->species && i < side->run->size; i++) {
        if (ending->species[i] &&
            other->run->variables[i].survives == side->run->variables[i].survives) {
            return false;
        }
    }
    if (ending->kind == KIND_TORUS) {
        return other->run->outcome == OUTCOME_TORUS;
    }
    if (isnan(ending->period)) {
        /* Under forcing, what invades a world at rest will cycle. */
        return ending->kind == KIND_INVASION ? follow_may_work(other->run)
                                             : long_run_is_at_rest(other->run);
    }
    double ratio = other->run->period / ending->period / (ending->kind == KIND_DOUBLING ? 2 : 1);
    return other->run->outcome == OUTCOME_CYCLE &&
           (ending->kind == KIND_HOPF || fmax(ratio, 1 / ratio) < kindred_period);
}

static bool has_same_survivors(const LongRun *first, const LongRun *second) {
    bool same = true;
    for (int i = 0; i < first->size; i++) {
        same &= first->variables[i].survives == second->variables[i].survives;
    }
    return same;
}

/* A cycle born at a supercritical Hopf point attracts twice as fast as its parent repels, and a
 * doubled cycle's multiplier falls four times as fast as its parent's rises (the normal forms:
 * Kuznetsov, sections 3.4 and 4.4). A match saves following the cycle back. */
static bool fits_normal_form(const Inquiry *inquiry, const Bracket *bracket, int k) {
    const Side *side = &bracket->sides[k];
    const Side *other = &bracket->sides[!k];
    const Ending *ending = &side->ending;
    if (other->is_followed || (ending->kind != KIND_HOPF && ending->kind != KIND_DOUBLING) ||
        !explains(side, other) || !has_same_survivors(side->run, other->run)) {
        return false;
    }
    if (ending->kind == KIND_DOUBLING && !has_many_starts(inquiry) &&
        fabs(other->run->period / ending->period / 2 - 1) < doubled_period_share) {
        return true;
    }
    double excess = ending->margin_slope * bracket_direction(k) * (other->place - ending->place);
    double expected = ending->kind == KIND_HOPF ? -expm1(-2 * excess * ending->period) : 4 * excess;
    if (!(expected > 0 && expected < (ending->kind == KIND_HOPF ? hopf_reach : doubling_reach))) {
        return false;
    }
    double ratio = (1 - follow_multiplier(inquiry->flow, &inquiry->transect, other->place,
                                          other->run, side->run)) /
                   expected;
    return ratio < normal_form_factor && ratio > 1 / normal_form_factor;
}

static bool ends_inside(const Bracket *bracket, int k) {
    const Ending *ending = &bracket->sides[k].ending;
    const Side *other = &bracket->sides[!k];
    return ending_is_located(ending) && bracket_direction(k) * (ending->place - other->place) <=
                                            ending->width + (other->is_given ? overshoot : 0);
}

/* True if the other side's attractor runs into this side's ending, so that the two are one. */
static bool meets(const Bracket *bracket, int k) {
    const Side *side = &bracket->sides[k];
    const Side *other = &bracket->sides[!k];
    const Ending *own = &side->ending;
    const Ending *theirs = &other->ending;
    if (theirs->evidence < ENDING_ROUGH || theirs->evidence > own->evidence) {
        return false;
    }
    double gap = fabs(theirs->place - own->place) - theirs->width - own->width;
    if (theirs->evidence == ENDING_ZERO) {
        return gap <= 0;
    }
    bool is_kin =
        theirs->kind == own->kind || (theirs->kind == KIND_GLOBAL && own->kind == KIND_FOLD);
    if (theirs->evidence == ENDING_LIMIT) {
        return is_kin && gap <= zero_clearance;
    }
    /* What grows out of an ending does not exist before it. */
    bool overlaps = gap > 0 && bracket_direction(k) * (own->place - theirs->place) > zero_clearance;
    return (is_kin || (explains(side, other) && !overlaps)) &&
           gap <= merging_share * fabs(other->place - own->place);
}

/* With several starts, every attractor's ending is a boundary, wherever it lies. */
static void report_both(const Inquiry *inquiry, const Bracket *bracket) {
    for (int k = 0; has_many_starts(inquiry) && k < 2; k++) {
        if (ending_is_located(&bracket->sides[k].ending) &&
            (bracket->sides[k].fate != FATE_GOES_ON || ends_inside(bracket, k))) {
            report_ending(inquiry, bracket, k, bracket->sides[!k].run);
        }
    }
}

/* Reports the two ends of a gap that is too narrow, or too costly, to look into. */
static void report_gap(const Inquiry *inquiry, const Bracket *bracket, int k) {
    const Side *side = &bracket->sides[k];
    const Side *other = &bracket->sides[!k];
    LongRun *middle = report_successor(kind_has_successor(side->ending.kind) ? side : other);
    report_ending(inquiry, bracket, k, middle);
    if (ends_inside(bracket, !k)) {
        report_ending(inquiry, bracket, !k, middle);
    } else {
        const LongRun *runs[2];
        runs[k] = middle;
        runs[!k] = other->run;
        report_change(inquiry, runs, KIND_OTHER, (side->ending.place + other->place) / 2,
                      fabs(other->place - side->ending.place));
    }
    free(middle);
}

/* From this side's ending to the nearest place where the other attractor is known to exist. */
static double find_gap(const Inquiry *inquiry, const Bracket *bracket, int k) {
    const Side *other = &bracket->sides[!k];
    double direction = bracket_direction(k);
    if (has_many_starts(inquiry) && other->fate == FATE_GOES_ON) {
        return -1;
    }
    return fmin(direction * other->place, direction * other->ending.place) -
           direction * bracket->sides[k].ending.place;
}

static Probe pursue_ending(const Inquiry *inquiry, const Bracket *bracket, int k) {
    const Side *side = &bracket->sides[k];
    const Side *other = &bracket->sides[!k];
    double direction = bracket_direction(k);
    double place = side->ending.place;
    double resolution =
        bracket_resolution(bracket) * (side->ending.kind == KIND_GLOBAL ? global_coarsening : 1);
    resolution = fmax(resolution, 2 * side->ending.width);
    double gap = find_gap(inquiry, bracket, k);
    bool is_sharp = ends_inside(bracket, !k);
    bool needs_more = kind_has_successor(side->ending.kind) && !explains(side, other);
    bool may_probe = bracket_may_probe(bracket);
    if (gap > 1.1 * resolution && may_probe && (is_sharp || !explains(side, other))) {
        double far = place + direction * gap;
        double near = place + direction * resolution;
        return (Probe){PROBE_INSIDE,
                       is_sharp || needs_more ? bracket_between(bracket, place, far) : near, k,
                       false};
    }
    /* The other attractor was there all along, so what grows out of this ending may be a third. */
    double ahead = place + direction * offspring_coarsening * resolution;
    if (gap < -resolution && needs_more && may_probe &&
        direction * (other->place - ahead) > resolution) {
        return (Probe){PROBE_INSIDE, ahead, k, has_many_starts(inquiry)};
    }
    /* Doublings lead to chaos only by way of more of them. */
    bool hides_more = long_run_is_irregular(other->run)
                          ? side->ending.kind == KIND_DOUBLING || gap > overshoot
                          : gap > overshoot;
    if (gap > 0 && (is_sharp || (needs_more && hides_more))) {
        report_gap(inquiry, bracket, k);
        return no_probe;
    }
    /* The start may leave this attractor before it ends. */
    double last = direction * fmin(direction * place, direction * other->place);
    bool is_traced = bisection_traced_side(inquiry, bracket) == !k;
    if (direction * (last - side->place) > 1.1 * resolution && may_probe &&
        (is_traced || !has_many_starts(inquiry))) {
        return (Probe){PROBE_INSIDE, last - direction * resolution, !k, is_traced};
    }
    report_ending(inquiry, bracket, k, other->run);
    report_both(inquiry, bracket);
    return no_probe;
}

Probe decision_advance(const Inquiry *inquiry, Bracket *bracket) {
    Probe probe = no_probe;
    if (leave_zero(inquiry, bracket, &probe)) {
        return probe;
    }
    int first = long_run_is_simpler(bracket->sides[1].run, bracket->sides[0].run);
    int order[] = {first, !first};
    for (int turn = 0; turn < 2; turn++) {
        int k = order[turn];
        if (!bracket->sides[k].is_followed && follow_side(inquiry, bracket, k)) {
            return no_probe;
        }
        if (needs_retreat(bracket, k)) {
            double behind = bracket->sides[k].place - bracket_direction(k) * overshoot;
            return (Probe){PROBE_RETREAT, behind, k, false};
        }
        if (ends_inside(bracket, k) && fits_normal_form(inquiry, bracket, k)) {
            report_ending(inquiry, bracket, k, bracket->sides[!k].run);
            return no_probe;
        }
    }
    for (int turn = 0; turn < 2; turn++) {
        if (ends_inside(bracket, order[turn]) && meets(bracket, order[turn])) {
            report_ending(inquiry, bracket, order[turn], bracket->sides[!order[turn]].run);
            return no_probe;
        }
    }
    for (int turn = 0; turn < 2; turn++) {
        if (ends_inside(bracket, order[turn])) {
            return pursue_ending(inquiry, bracket, order[turn]);
        }
    }
    probe = bisection_advance(inquiry, bracket);
    if (probe.purpose == PROBE_NONE) {
        report_both(inquiry, bracket);
    }
    return probe;
}
