#include "boundary/diagram/branch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Steps that look smooth in a picture. */
typedef struct {
    double angle;
    double advance; /* as a share of the axis */
    int most_steps;
} Pace;

static const Pace algebraic_pace = {0.04, 1.0 / 200, 4000};
static const Pace shooting_pace = {0.12, 1.0 / 100, 400};

/* Single shooting loses its digits on a cycle that repels more than this. */
static const double greatest_margin = 1e4;

/* An orbit lies on a line between two rows if it is within the first share of its own size, or the
 * second of their distance, or the third of the variable's usual size. */
static const double own_share = 0.01;
static const double step_share = 0.3;
static const double size_share = 1e-6;

/* An orbit of a forced model with less amplitude than this is drawn as an equilibrium. */
static const double resting_amplitude = 1e-7;

static BranchRow *add_row(const Equation *equation, const Orbit *orbit, Records *rows) {
    BranchRow *row = records_add(rows, NULL);
    row->value = transect_value(&equation->transect, orbit_place(equation, orbit));
    row->is_cycle =
        equation->type != ORBIT_EQUILIBRIUM && orbit_amplitude(equation, orbit) > resting_amplitude;
    row->period = row->is_cycle ? orbit->period : NAN;
    row->is_stable = !orbit_is_unstable(orbit);
    for (int k = 0; k < equation->present_count; k++) {
        int i = equation->unknowns[k];
        double low = equation_plain(equation, i, orbit->minimum[i]);
        double high = equation_plain(equation, i, orbit->maximum[i]);
        row->ranges[i] = (Range){fmin(low, high), fmax(low, high)};
    }
    return row;
}

static bool is_between(double value, double first, double second, double share, double size) {
    return !(fabs(first + share * (second - first) - value) >
             own_share * fabs(value) + step_share * fabs(second - first) + size_share * size);
}

static bool lies_between(const Equation *equation, const BranchRow *row, const BranchRow *first,
                         const BranchRow *second) {
    double share = (row->value - first->value) / (second->value - first->value);
    bool lies =
        first->branch == second->branch && first->is_cycle == row->is_cycle && share >= 0 &&
        share <= 1 &&
        (!row->is_cycle || is_between(row->period, first->period, second->period, share, 0));
    for (int i = 0; lies && i < equation->size; i++) {
        double size = equation->sizes[i];
        lies =
            is_between(row->ranges[i].maximum, first->ranges[i].maximum, second->ranges[i].maximum,
                       share, size) &&
            is_between(row->ranges[i].minimum, first->ranges[i].minimum, second->ranges[i].minimum,
                       share, size + fabs(row->ranges[i].maximum) * own_share / size_share);
    }
    return lies;
}

static void add_special(const Equation *equation, const Orbit *orbit, const Ending *ending,
                        bool is_stable, Records *rows) {
    BranchRow *row = add_row(equation, orbit, rows);
    row->value = transect_value(&equation->transect, fmax(0, fmin(ending->place, 1)));
    row->is_stable = is_stable;
    row->is_special = is_stable || ending->kind == KIND_GLOBAL;
    row->kind = ending->kind;
    row->period = ending->kind == KIND_HOPF ? ending->period : row->period;
    for (int i = 0; i < equation->size; i++) {
        Range *range = &row->ranges[i];
        if (ending->species && ending->species[i]) {
            *range = (Range){0, 0};
        } else if (ending->kind == KIND_HOPF) {
            range->minimum = range->maximum = (range->minimum + range->maximum) / 2;
        }
    }
}

/* True if stages that were present have passed through zero. */
static bool has_lost_stages(const Equation *equation, const Orbit *start, const Ending *ending) {
    for (int i = 0; ending->species && i < equation->size; i++) {
        if (ending->species[i] && equation->roles[i] == ROLE_PRESENT &&
            fabs(start->maximum[i]) > size_share * equation->sizes[i]) {
            return true;
        }
    }
    return false;
}

/* Adds what the latest step has crossed. False if the branch ends there. */
static bool pass_crossing(Continuation *continuation, const Orbit *start, Records *rows) {
    bool is_stable =
        !orbit_is_unstable(continuation->last) || !orbit_is_unstable(continuation->now);
    bool changes = orbit_is_unstable(continuation->last) != orbit_is_unstable(continuation->now);
    if (!changes && !continuation_has_turned(continuation)) {
        return true;
    }
    Crossing crossing = continuation_locate(continuation);
    Ending ending = ending_at_crossing(continuation, start, &crossing);
    if (crossing.is_closed && ending_is_located(&ending)) {
        add_special(continuation->equation, crossing.before, &ending, is_stable, rows);
    }
    bool goes_on = !continuation->now->margin.is_switch &&
                   !(ending.kind == KIND_DOUBLING && ending.evidence == ENDING_LIMIT) &&
                   !has_lost_stages(continuation->equation, start, &ending);
    ending_release(&ending);
    return goes_on;
}

static bool has_closed(const Equation *equation, const Records *rows) {
    return rows->count > 4 &&
           lies_between(equation, records_at(rows, 0), records_at(rows, rows->count - 2),
                        records_at(rows, rows->count - 1));
}

/* Adds rows from `now` on. True if the branch comes back to where it began. */
static bool trace_one_way(Continuation *continuation, const Pace *pace, Records *rows) {
    Equation *equation = continuation->equation;
    Orbit *start = orbit_create(equation);
    orbit_copy(equation, start, continuation->now);
    orbit_copy(equation, continuation->last, start);
    add_row(equation, start, rows);
    for (int step = 0; step < pace->most_steps; step++) {
        const Orbit *now = continuation->now;
        double place = orbit_place(equation, now);
        if (now->tangent[equation->size + 1] > 0 ? place >= 1 : place <= 0) {
            break;
        }
        bool has_stalled = !continuation_step(continuation);
        now = continuation->now;
        if (!has_stalled && !pass_crossing(continuation, start, rows)) {
            break;
        }
        if (!has_stalled) {
            add_row(equation, now, rows);
        }
        if (has_closed(equation, rows)) {
            memcpy(records_at(rows, rows->count - 1), records_at(rows, 0), rows->size);
            return true;
        }
        Ending ending = ending_in_sight(continuation, start, has_stalled);
        bool ends = ending.evidence != ENDING_NONE;
        if (ends && ending.kind != KIND_OTHER) {
            add_special(equation, now, &ending, !orbit_is_unstable(now), rows);
        }
        ending_release(&ending);
        if (ends || (!orbit_is_algebraic(equation) && now->margin.value > greatest_margin)) {
            break;
        }
        if (equation->type == ORBIT_CYCLE &&
            orbit_amplitude(equation, now) > orbit_amplitude(equation, start)) {
            orbit_copy(equation, start, now);
        }
    }
    return false;
}

static bool is_known(const Equation *equation, const Orbit *orbit, const Records *rows) {
    Records own = {.size = rows->size};
    const BranchRow *row = add_row(equation, orbit, &own);
    bool known = false;
    for (size_t k = 1; !known && k < rows->count; k++) {
        known = lies_between(equation, row, records_at(rows, k - 1), records_at(rows, k));
    }
    free(own.bytes);
    return known;
}

bool branch_trace(Continuation *continuation, bool both_ways, Records *rows) {
    Equation *equation = continuation->equation;
    if (is_known(equation, continuation->now, rows)) {
        return false;
    }
    const Pace *pace = orbit_is_algebraic(equation) ? &algebraic_pace : &shooting_pace;
    continuation->lowest = 0;
    continuation->highest = 1;
    continuation->angle = pace->angle;
    continuation->advance = pace->advance;
    Continuation backward = continuation_create(equation);
    orbit_copy(equation, backward.now, continuation->now);
    Records halves[2] = {{.size = rows->size}, {.size = rows->size}};
    if (!trace_one_way(continuation, pace, &halves[1]) && both_ways) {
        orbit_copy(equation, continuation->now, backward.now);
        continuation_aim(continuation, -backward.now->tangent[equation->size + 1]);
        continuation->step = backward.step;
        continuation->half_lap_gap = NAN;
        trace_one_way(continuation, pace, &halves[0]);
    }
    int branch = rows->count ? ((BranchRow *)records_at(rows, rows->count - 1))->branch + 1 : 1;
    bool is_line = halves[0].count > 1 || halves[1].count > 1;
    for (size_t k = halves[0].count; k-- > 1;) {
        ((BranchRow *)records_add(rows, records_at(&halves[0], k)))->branch = branch;
    }
    for (size_t k = 0; is_line && k < halves[1].count; k++) {
        ((BranchRow *)records_add(rows, records_at(&halves[1], k)))->branch = branch;
    }
    free(halves[0].bytes);
    free(halves[1].bytes);
    return is_line;
}
