/* Each node is split as drift·x + (a periodic function of x), where the drift depends on the
 * parameters alone. NODE_NONE stands for a node that has no such split. */
#include "model/structure/phase.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    LARGEST_MULTIPLE = 10000 /* room for a week within a year of 365.25 days */
};

/* A ratio of periods this near to a whole number is one, but for rounding. */
static const double whole_tolerance = 1e-10;

typedef struct {
    Graph *graph;
    Node *drift;
    NodeList periods;
} Drifts;

static bool is_steady(const Graph *graph, Node node) {
    return graph->terms[node].depends <= DEPENDS_ON_PARAMETER;
}

/* A function of `operand` that repeats after `period`. */
static Node wrap(Drifts *drifts, Node operand, Node period) {
    Node drift = drifts->drift[operand];
    if (drift == NODE_NONE || drift == NODE_ZERO) {
        return drift;
    }
    NodeList *periods = &drifts->periods;
    periods->nodes = memory_grow(periods->nodes, periods->count, sizeof(Node));
    periods->nodes[periods->count++] = graph_divide(drifts->graph, period, drift);
    return NODE_ZERO;
}

/* The b of a − b·floor(a/b), or NODE_NONE if the difference is not of that form. */
static Node modulus_of(const Graph *graph, Term difference) {
    Term taken = graph->terms[difference.operand[1]];
    if (taken.operation == OPERATION_FLOOR) {
        return taken.operand[0] == difference.operand[0] ? NODE_ONE : NODE_NONE;
    }
    for (int side = 0; taken.operation == OPERATION_MULTIPLY && side < 2; side++) {
        Term turns = graph->terms[taken.operand[side]];
        Node modulus = taken.operand[1 - side];
        if (turns.operation == OPERATION_FLOOR && is_steady(graph, modulus)) {
            Term share = graph->terms[turns.operand[0]];
            bool matches = share.operation == OPERATION_DIVIDE &&
                           share.operand[0] == difference.operand[0] && share.operand[1] == modulus;
            return matches ? modulus : NODE_NONE;
        }
    }
    return NODE_NONE;
}

static Node drift_of(Drifts *drifts, Term term) {
    Graph *graph = drifts->graph;
    const Node *operand = term.operand;
    Node modulus = term.operation == OPERATION_SUBTRACT ? modulus_of(graph, term) : NODE_NONE;
    if (modulus != NODE_NONE) {
        return wrap(drifts, operand[0], modulus);
    }
    bool moves = false;
    for (int side = 0; side < operation_facts[term.operation].arity; side++) {
        if (drifts->drift[operand[side]] == NODE_NONE) {
            return NODE_NONE;
        }
        moves |= drifts->drift[operand[side]] != NODE_ZERO;
    }
    switch (moves ? term.operation : OPERATION_CONSTANT) {
    case OPERATION_CONSTANT:
        return NODE_ZERO;
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
    case OPERATION_NEGATE:
        return graph_rebuild(graph, term, drifts->drift);
    case OPERATION_MULTIPLY: {
        int fixed = is_steady(graph, operand[1]);
        return is_steady(graph, operand[fixed])
                   ? graph_multiply(graph, operand[fixed], drifts->drift[operand[1 - fixed]])
                   : NODE_NONE;
    }
    case OPERATION_DIVIDE:
        return is_steady(graph, operand[1])
                   ? graph_divide(graph, drifts->drift[operand[0]], operand[1])
                   : NODE_NONE;
    case OPERATION_SIN:
    case OPERATION_COS:
        return wrap(drifts, operand[0], graph_constant(graph, 2 * M_PI));
    case OPERATION_TAN:
        return wrap(drifts, operand[0], graph_constant(graph, M_PI));
    default:
        return NODE_NONE;
    }
}

static bool repeats(const Drifts *drifts, Node node, bool is_own_value) {
    Node drift = drifts->drift[node];
    if (drift == NODE_NONE || drift == NODE_ZERO || !is_own_value) {
        return drift == NODE_ZERO;
    }
    Term term = drifts->graph->terms[drift];
    return term.operation == OPERATION_CONSTANT && term.value == rint(term.value);
}

static bool events_repeat(const Drifts *drifts, const Model *model, int variable) {
    bool is_periodic = true;
    for (const Event *event = model->events; event && event < model->events + model->event_count;
         event++) {
        is_periodic =
            is_periodic && (event->kind != EVENT_WHEN || repeats(drifts, event->condition, false));
        for (int place = 0; place < event->assignment_count; place++) {
            Assignment assignment = event->assignments[place];
            is_periodic =
                is_periodic && repeats(drifts, assignment.value, assignment.variable == variable);
        }
    }
    return is_periodic;
}

PhaseSurvey phase_survey(const Model *model, int variable) {
    Graph *graph = model->graph;
    NodeList roots = model_dynamic_nodes(model);
    NodeList list = graph_reach(graph, roots.nodes, roots.count);
    Drifts drifts = {graph, memory_allocate(graph->count, sizeof(Node)), {0}};
    for (int place = 0; place < list.count; place++) {
        Term term = graph->terms[list.nodes[place]];
        bool is_own = term.operation == OPERATION_VARIABLE && term.index == variable;
        drifts.drift[list.nodes[place]] = is_own ? NODE_ONE : drift_of(&drifts, term);
    }
    PhaseSurvey survey = {events_repeat(&drifts, model, variable), -1, drifts.periods};
    for (int other = model->variable_count - 1; other >= 0; other--) {
        if (!repeats(&drifts, model->equations[other], model->is_map && other == variable)) {
            survey.is_periodic = false;
            survey.culprit = other;
        }
    }
    free(drifts.drift);
    free(list.nodes);
    free(roots.nodes);
    return survey;
}

int phase_common_multiple(const double *periods, int count) {
    for (int multiple = 1; multiple <= LARGEST_MULTIPLE; multiple++) {
        bool fits = true;
        for (int other = 1; fits && other < count; other++) {
            double ratio = fabs(multiple * periods[0] / periods[other]);
            fits = fabs(ratio - rint(ratio)) <= whole_tolerance * ratio;
        }
        if (fits) {
            return multiple;
        }
    }
    return 0;
}
