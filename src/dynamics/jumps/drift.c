#include "dynamics/jumps/drift.h"

#include "base/compare.h"
#include "base/scratch.h"
#include "thresholds/jumps.h"

#include <string.h>

static Drift steady(double value) {
    return (Drift){.is_steady = true, .variable = -1, .value = value};
}

static Drift moving(double slope, double period) {
    return (Drift){.variable = -1, .slope = slope, .period = period};
}

static bool equals(Drift drift, double value) {
    return drift.is_steady && drift.value == value;
}

static Drift passed_on(Drift drift) {
    drift.period = 0;
    return drift;
}

static Drift sum_of(Drift first, Drift second, double sign) {
    if (equals(second, 0) || (equals(first, 0) && sign > 0)) {
        return passed_on(equals(second, 0) ? first : second);
    }
    double slope = first.slope + sign * second.slope;
    return moving(fabs(slope) <= SAME_PERIOD * fabs(first.slope) ? 0 : slope, 0);
}

static Drift scaled_by(Drift drift, double factor) {
    if (factor == 0) {
        return steady(0);
    }
    return factor == 1 ? passed_on(drift) : moving(drift.slope == 0 ? 0 : drift.slope * factor, 0);
}

static Drift combine_nonlinear(Operation operation, const Drift operand[3]) {
    double slope = operand[0].slope;
    double turn = slope != 0 && isfinite(slope) ? 1 / fabs(slope) : 0;
    if (operation == OPERATION_FLOOR) {
        return moving(slope, turn);
    }
    if (turn > 0 &&
        (operation == OPERATION_SIN || operation == OPERATION_COS || operation == OPERATION_TAN)) {
        return moving(0, 2 * M_PI * turn);
    }
    return moving(slope == 0 && operand[1].slope == 0 && operand[2].slope == 0 ? 0 : NAN, 0);
}

static Drift combine(Operation operation, const Drift operand[3]) {
    Drift first = operand[0];
    Drift second = operand[1];
    if (operation == OPERATION_ADD || operation == OPERATION_SUBTRACT) {
        return sum_of(first, second, operation == OPERATION_ADD ? 1 : -1);
    }
    if (operation == OPERATION_NEGATE) {
        return scaled_by(first, -1);
    }
    if (operation == OPERATION_MULTIPLY && (first.is_steady || second.is_steady)) {
        return first.is_steady ? scaled_by(second, first.value) : scaled_by(first, second.value);
    }
    if (operation == OPERATION_DIVIDE && (second.is_steady || equals(first, 0))) {
        return equals(first, 0) ? first : scaled_by(first, 1 / second.value);
    }
    if (operation == OPERATION_SELECT && first.is_steady) {
        return passed_on(first.value >= 0 ? second : operand[2]);
    }
    if (operation == OPERATION_SELECT && second.is_steady && equals(operand[2], second.value)) {
        return second;
    }
    return combine_nonlinear(operation, operand);
}

static Drift drift_of(DriftQuery query, const Drift *drifts, int place, double value) {
    const Term *step = &query.program->steps[place];
    if (step->operation == OPERATION_VARIABLE) {
        return query.gone[step->index] ? steady(0) : (Drift){.variable = step->index};
    }
    if (step->operation == OPERATION_TIME) {
        return moving(1, 0);
    }
    Drift operand[3];
    bool is_steady = true;
    for (int side = 0; side < 3; side++) {
        operand[side] = step->operand[side] == NODE_NONE ? steady(0) : drifts[step->operand[side]];
        is_steady &= operand[side].is_steady;
    }
    return is_steady ? steady(value) : combine(step->operation, operand);
}

/* Marks the terms that take another value at some later time. */
static void look_ahead(DriftQuery query, const double *state, const double *now, bool *changes) {
    const Program *program = query.program;
    SCRATCH(later, program->step_count);
    SCRATCH(outputs, program->output_count);
    double age = larger(query.time, 1 / FARTHEST_LOOK);
    double reach = FARTHEST_LOOK;
    do {
        program_evaluate(program, query.inputs, query.time + reach, state, later, outputs);
        for (int place = 0; place < program->step_count; place++) {
            changes[place] |= !(fabs(later[place] - now[place]) <= SETTLED_TERM * fabs(now[place]));
        }
        bool is_near = query.time > 0 && reach < NEAR_FUTURE * age && reach > age / NEAR_FUTURE;
        reach /= is_near ? NEAR_LOOK_RATIO : FAR_LOOK_RATIO;
    } while (query.look == LOOK_THROUGHOUT && reach > age / NEAR_FUTURE);
}

void drift_follow(DriftQuery query, Drift *drifts) {
    const Program *program = query.program;
    SCRATCH(state, query.variable_count);
    SCRATCH(now, program->step_count);
    SCRATCH(outputs, program->output_count);
    SCRATCH_OF(bool, changes, program->step_count);
    for (int variable = 0; variable < query.variable_count; variable++) {
        state[variable] = !query.gone[variable];
    }
    program_evaluate(program, query.inputs,
                     query.time * (1 + 4 * SAME_INSTANT) + SAME_INSTANT / FARTHEST_LOOK, state, now,
                     outputs);
    memset(changes, query.look == LOOK_NOW, program->step_count * sizeof(bool));
    if (query.look != LOOK_NOW) {
        look_ahead(query, state, now, changes);
    }
    for (int place = 0; place < program->step_count; place++) {
        drifts[place] = drift_of(query, drifts, place, now[place]);
        if (drifts[place].slope != 0 && !changes[place] &&
            !(program->steps[place].depends & DEPENDS_ON_VARIABLE)) {
            drifts[place] = steady(now[place]);
        }
    }
}

void drift_spread_need(const Program *program, Drift *drifts) {
    for (int place = program->step_count - 1; place >= 0; place--) {
        const Term *step = &program->steps[place];
        if (!drifts[place].is_needed || drifts[place].is_steady) {
            continue;
        }
        int unused = -1;
        if (step->operation == OPERATION_SELECT && drifts[step->operand[0]].is_steady) {
            unused = drifts[step->operand[0]].value >= 0 ? 2 : 1;
        }
        for (int side = 0; side < 3 && step->operand[side] != NODE_NONE; side++) {
            drifts[step->operand[side]].is_needed |= side != unused;
        }
    }
}
