#include "kernel/jumps/frozen.h"

#include "base/memory.h"
#include "model/graph/derivative.h"

#include <stdlib.h>

static Node mode_of(Frozen *frozen, Guard guard, Node value) {
    int place = 0;
    while (place < frozen->guard_count &&
           (frozen->guard_values[place] != value || frozen->guards[place].kind != guard.kind)) {
        place++;
    }
    if (place == frozen->guard_count) {
        frozen->guards = memory_grow(frozen->guards, place, sizeof(Guard));
        frozen->guard_values = memory_grow(frozen->guard_values, place, sizeof(Node));
        frozen->guards[place] = guard;
        frozen->guard_values[frozen->guard_count++] = value;
    }
    return graph_parameter(frozen->system.graph, frozen_mode_input(frozen, place));
}

static bool is_linear_in_time(Graph *graph, Node value) {
    if (graph->terms[value].depends & DEPENDS_ON_VARIABLE) {
        return false;
    }
    NodeList list = graph_reach(graph, &value, 1);
    bool has_kink = false;
    for (int place = 0; place < list.count; place++) {
        Term term = graph->terms[list.nodes[place]];
        has_kink |= term.operation == OPERATION_SELECT &&
                    graph->terms[term.operand[0]].depends > DEPENDS_ON_PARAMETER;
    }
    free(list.nodes);
    Node slope = NODE_NONE;
    derivative_along(graph, &value, 1, NULL, NODE_ONE, &slope);
    return !has_kink && graph->terms[slope].depends <= DEPENDS_ON_PARAMETER;
}

/* u, −u and, for u = a − b, b − a are one surface. */
static Node freeze_step(Frozen *frozen, Node value) {
    Graph *graph = frozen->system.graph;
    Term term = graph->terms[value];
    bool is_reversed = term.operation == OPERATION_NEGATE;
    value = is_reversed ? term.operand[0] : value;
    term = graph->terms[value];
    if (term.operation == OPERATION_SUBTRACT && term.operand[0] > term.operand[1]) {
        value = graph_subtract(graph, term.operand[1], term.operand[0]);
        is_reversed = !is_reversed;
    }
    if (graph->terms[value].operation == OPERATION_NEGATE) {
        value = graph->terms[value].operand[0];
        is_reversed = !is_reversed;
    }
    Node side =
        mode_of(frozen, (Guard){GUARD_SIGN, .is_timed = is_linear_in_time(graph, value)}, value);
    return graph_unary(graph, OPERATION_STEP,
                       is_reversed ? graph_unary(graph, OPERATION_NEGATE, side) : side);
}

static Node freeze_term(Frozen *frozen, Node node, const Node *image) {
    Graph *graph = frozen->system.graph;
    Term term = graph->terms[node];
    if (term.operand[0] == NODE_NONE) {
        return node;
    }
    Node value = image[term.operand[0]];
    if (!operation_jumps(term.operation) || graph->terms[value].depends <= DEPENDS_ON_PARAMETER) {
        return graph_rebuild(graph, term, image);
    }
    return term.operation == OPERATION_STEP
               ? freeze_step(frozen, value)
               : mode_of(frozen, (Guard){GUARD_FLOOR, .is_timed = is_linear_in_time(graph, value)},
                         value);
}

static bool has_switch(const Graph *graph, NodeList list) {
    for (int place = 0; place < list.count; place++) {
        if (operation_jumps(graph->terms[list.nodes[place]].operation)) {
            return true;
        }
    }
    return false;
}

/* Leaves a switch as it is written, unless it is on a surface that has a guard already. */
static Node freeze_known_term(Frozen *frozen, Node node, const Node *image) {
    int known = frozen->guard_count;
    Node result = freeze_term(frozen, node, image);
    bool is_new = frozen->guard_count > known;
    frozen->guard_count = known;
    Graph *graph = frozen->system.graph;
    return is_new ? graph_rebuild(graph, graph->terms[node], image) : result;
}

static void freeze_by(Frozen *frozen, Node (*rule)(Frozen *, Node, const Node *), Node *roots,
                      int count) {
    Graph *graph = frozen->system.graph;
    NodeList list = graph_reach(graph, roots, count);
    if (has_switch(graph, list)) {
        Node *image = memory_allocate(graph->count, sizeof(Node));
        for (int place = 0; place < list.count; place++) {
            image[list.nodes[place]] = rule(frozen, list.nodes[place], image);
        }
        for (int root = 0; root < count; root++) {
            roots[root] = image[roots[root]];
        }
        free(image);
    }
    free(list.nodes);
}

static void freeze(Frozen *frozen, Node *roots, int count) {
    freeze_by(frozen, freeze_term, roots, count);
}

/* An event on a condition runs on that condition's surface, where rounding would decide a
 * comparison. So its assignments read the side that the path has crossed to. */
static void freeze_assignments(Frozen *frozen) {
    Resets *resets = &frozen->system.resets;
    for (Event *event = resets->events; event < resets->events + resets->event_count; event++) {
        for (int set = 0; event->kind == EVENT_WHEN && set < event->assignment_count; set++) {
            freeze_by(frozen, freeze_known_term, &event->assignments[set].value, 1);
        }
    }
}

static void freeze_all(Frozen *frozen) {
    System *system = &frozen->system;
    Node *own = memory_allocate(system->variable_count, sizeof(Node));
    for (int variable = 0; variable < system->variable_count; variable++) {
        own[variable] =
            system_is_population(system, variable) ? system->per_capita[variable] : NODE_ZERO;
    }
    freeze(frozen, system->rates, system->variable_count);
    freeze(frozen, own, system->variable_count);
    for (int variable = 0; variable < system->variable_count; variable++) {
        if (system_is_population(system, variable)) {
            system->per_capita[variable] = own[variable];
        }
    }
    free(own);
    freeze(frozen, frozen->conditions, system->resets.event_count);
    freeze(frozen, system->observables, system->observable_count);
    freeze_assignments(frozen);
}

/* A population at zero stays there by itself. Any other variable has to be held. */
static void guard_variable(Frozen *frozen, int variable) {
    System *system = &frozen->system;
    Node value = graph_variable(system->graph, variable);
    if (system->resets.thresholds[variable] != NODE_NONE) {
        Node mode = mode_of(frozen, (Guard){GUARD_THRESHOLD, .variable = variable}, value);
        if (!system_is_population(system, variable)) {
            system->rates[variable] =
                graph_select(system->graph, mode, system->rates[variable], NODE_ZERO);
        }
    }
    if (system->resets.phase_periods[variable] != NODE_NONE && !system->is_map) {
        mode_of(frozen, (Guard){GUARD_PHASE, .variable = variable}, value);
    }
}

Frozen frozen_create(const System *system) {
    const Resets *resets = &system->resets;
    Frozen frozen = {*system, .conditions = memory_allocate(resets->event_count, sizeof(Node))};
    frozen.system.rates = memory_copy(system->rates, system->variable_count, sizeof(Node));
    frozen.system.per_capita =
        memory_copy(system->per_capita, system->variable_count, sizeof(Node));
    frozen.system.observables =
        memory_copy(system->observables, system->observable_count, sizeof(Node));
    Event *events = memory_copy(resets->events, resets->event_count, sizeof(Event));
    frozen.system.resets.events = events;
    for (int event = 0; event < resets->event_count; event++) {
        events[event].assignments = memory_copy(events[event].assignments,
                                                events[event].assignment_count, sizeof(Assignment));
        if (resets->events[event].kind == EVENT_WHEN) {
            frozen.conditions[event] = resets->events[event].condition;
        }
    }
    if (!system->is_map) {
        freeze_all(&frozen);
    }
    for (int variable = 0; variable < system->variable_count; variable++) {
        guard_variable(&frozen, variable);
    }
    frozen.guard_shares = memory_allocate(frozen.guard_count, sizeof(Node));
    return frozen;
}

void frozen_release(Frozen *frozen) {
    for (int event = 0; event < frozen->system.resets.event_count; event++) {
        free(frozen->system.resets.events[event].assignments);
    }
    free(frozen->system.resets.events);
    free(frozen->system.rates);
    free(frozen->system.per_capita);
    free(frozen->system.observables);
    free(frozen->guards);
    free(frozen->guard_values);
    free(frozen->guard_shares);
    free(frozen->conditions);
}
