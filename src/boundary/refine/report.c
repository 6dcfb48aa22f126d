#include "boundary/refine/report.h"

#include "boundary/edge/row.h"

#include <math.h>

/* A row this little outside its edge still belongs to it, so that its curve finds it there. */
static const double cell_slack = 1.0 / 8;

/* An order of attractors that holds all along a boundary between them. */
static int compare_runs(const LongRun *const runs[2], bool by_survivors) {
    if (!by_survivors && runs[0]->outcome != runs[1]->outcome) {
        return runs[0]->outcome < runs[1]->outcome ? 1 : -1;
    }
    for (int i = 0; i < runs[0]->size; i++) {
        if (runs[0]->variables[i].survives != runs[1]->variables[i].survives) {
            return runs[1]->variables[i].survives ? 1 : -1;
        }
    }
    return 0;
}

/* NULL if the place is off the axis. */
static Row *add_row(const Inquiry *inquiry, const LongRun *const runs[2], Kind kind, double place,
                    double width) {
    const Edge *edge = inquiry->edge;
    const GridAxis *axis = &inquiry->grid->axes[edge->axis];
    double value = transect_value(&inquiry->transect, place);
    width *= transect_slope(&inquiry->transect, place);
    double nearest = fmax(axis->values[0], fmin(value, axis->values[axis->count - 1]));
    if (!(fabs(value - nearest) <= width)) {
        return NULL;
    }
    Row *row = records_add(inquiry->rows, NULL);
    row->line = edge->line;
    row->axis = edge->axis;
    row->cell = grid_cell(inquiry->grid, edge->axis, value);
    if (place > -cell_slack && place < 1 + cell_slack) {
        row->cell = row->cell < edge->ranks[0] ? edge->ranks[0] : row->cell;
        row->cell = row->cell < edge->ranks[1] ? row->cell : edge->ranks[1] - 1;
    }
    row->value = nearest;
    row->width = width;
    row->period = NAN;
    row->kind = kind;
    row->sense = compare_runs(runs, kind == KIND_INVASION);
    for (int end = 0; end < 2; end++) {
        row->outcomes[end] = runs[end]->outcome;
        for (int i = 0; i < runs[end]->size; i++) {
            row->variables[i].survives[end] = runs[end]->variables[i].survives;
        }
    }
    return row;
}

/* Where one species takes the place of another, both endings lie at one place and both are named.
 */
static void name_species(Row *row, const Bracket *bracket, int side) {
    const Ending *own = &bracket->sides[side].ending;
    const Ending *other = &bracket->sides[!side].ending;
    bool is_exchange = other->evidence == ENDING_ZERO && other->species &&
                       fabs(other->place - own->place) <= other->width + own->width;
    for (int i = 0; own->species && i < bracket->sides[side].run->size; i++) {
        row->variables[i].is_named = own->species[i] || (is_exchange && other->species[i]);
    }
}

void report_ending(const Inquiry *inquiry, const Bracket *bracket, int side,
                   const LongRun *beyond) {
    const Ending *ending = &bracket->sides[side].ending;
    const LongRun *runs[2];
    runs[side] = bracket->sides[side].run;
    runs[!side] = beyond;
    Row *row = add_row(inquiry, runs, ending->kind, ending->place, ending->width);
    if (!row) {
        return;
    }
    row->period = ending->period;
    name_species(row, bracket, side);
    if (ending->kind == KIND_BRANCH || ending->kind == KIND_SWITCH) {
        row->sense = 0;
    } else if (ending->kind != KIND_INVASION) {
        /* The side of the orbit that has the margin; one that shrinks into it is on the other. */
        bool is_offspring = ending->evidence == ENDING_LIMIT && kind_has_successor(ending->kind);
        row->sense = (side == 1) != is_offspring ? 1 : -1;
    }
}

void report_change(const Inquiry *inquiry, const LongRun *const runs[2], Kind kind, double place,
                   double width) {
    Row *row = add_row(inquiry, runs, kind, place, width);
    if (row && (kind == KIND_SWITCH || kind == KIND_GLOBAL)) {
        row->sense = 0;
    }
    for (int i = 0; row && kind == KIND_INVASION && i < runs[0]->size; i++) {
        row->variables[i].is_named =
            runs[0]->variables[i].survives != runs[1]->variables[i].survives;
    }
}

LongRun *report_successor(const Side *side) {
    const Ending *ending = &side->ending;
    LongRun *run = long_run_copy(side->run);
    bool has_survivors = false;
    for (int i = 0; i < run->size; i++) {
        run->variables[i].survives ^= ending->species && ending->species[i];
        has_survivors |= run->variables[i].survives;
    }
    if (ending->kind == KIND_HOPF) {
        run->outcome = ending->evidence == ENDING_ZERO ? OUTCOME_CYCLE : OUTCOME_EQUILIBRIUM;
    } else if (ending->kind == KIND_TORUS) {
        run->outcome = OUTCOME_TORUS;
    } else if (ending->kind == KIND_DOUBLING) {
        run->outcome = OUTCOME_CYCLE;
    } else if (ending->kind == KIND_INVASION && (!has_survivors || long_run_is_at_rest(run))) {
        run->outcome = has_survivors ? OUTCOME_EQUILIBRIUM : OUTCOME_EXTINCT;
    }
    return run;
}
