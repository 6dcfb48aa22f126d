#include "kernel/jumps/expressions.h"

#include "base/memory.h"
#include "model/graph/derivative.h"
#include "model/logarithmic.h"

#include <stdlib.h>

static void append(NodeList *list, Node node) {
    list->nodes = memory_grow(list->nodes, list->count, sizeof(Node));
    list->nodes[list->count++] = node;
}

static Program *program_from(const Graph *graph, NodeList list) {
    Program *program = program_create(graph, list.nodes, list.count);
    free(list.nodes);
    return program;
}

static Node own_rate(const System *system, int variable) {
    return (system_is_population(system, variable) ? system->per_capita : system->rates)[variable];
}

/* Adds each new value to `values`, and if there are `targets` its variable to those. */
static void list_assignments(const System *system, NodeList *values, NodeList *targets) {
    const Resets *resets = &system->resets;
    for (int event = 0; event < resets->event_count; event++) {
        for (int set = 0; set < resets->events[event].assignment_count; set++) {
            append(values, resets->events[event].assignments[set].value);
            if (targets) {
                append(targets, resets->events[event].assignments[set].variable);
            }
        }
    }
    for (int variable = 0; targets && system->is_map && variable < system->variable_count;
         variable++) {
        Node factor = system_is_population(system, variable)
                          ? graph_variable(system->graph, variable)
                          : NODE_ONE;
        append(values, graph_multiply(system->graph, factor, own_rate(system, variable)));
        append(targets, variable);
    }
}

static Program *describe_as_written(const System *system) {
    NodeList list = {0};
    for (int variable = 0; variable < system->variable_count; variable++) {
        append(&list, own_rate(system, variable));
    }
    for (int place = 0; place < system->resets.event_count; place++) {
        const Event *event = &system->resets.events[place];
        append(&list, event->kind == EVENT_WHEN ? event->condition : NODE_ZERO);
    }
    list_assignments(system, &list, NULL);
    return program_from(system->graph, list);
}

static void describe_guards(Jumps *jumps, const Frozen *frozen, NodeList *timetable) {
    const Resets *resets = &frozen->system.resets;
    jumps->guard_count = frozen->guard_count;
    jumps->guards = memory_allocate(frozen->guard_count, sizeof(Guard));
    for (int place = 0; place < frozen->guard_count; place++) {
        Guard guard = jumps->guards[place] = frozen->guards[place];
        jumps->has_timed_guards |= guard.is_timed;
        jumps->has_located_guards |= !guard.is_timed;
        Node limit = guard.kind == GUARD_THRESHOLD ? resets->thresholds[guard.variable] : NODE_ZERO;
        if (guard.kind == GUARD_PHASE) {
            limit = graph_absolute(frozen->system.graph, resets->phase_periods[guard.variable]);
        }
        append(timetable, limit);
    }
}

static void describe_events(Jumps *jumps, const System *system, NodeList *timetable) {
    jumps->event_count = system->resets.event_count;
    jumps->events = memory_allocate(jumps->event_count, sizeof(JumpEvent));
    for (int place = 0; place < jumps->event_count; place++) {
        const Event *event = &system->resets.events[place];
        jumps->events[place] = (JumpEvent){
            event->kind,
            event->at_start,
            .only_at_start = system->is_map && event->kind != EVENT_AT,
            .first_time = jumps->time_count,
            .time_count = event->kind == EVENT_EVERY ? 2 : event->time_count,
            .first_assignment = jumps->assignment_count,
            .assignment_count = event->assignment_count,
        };
        if (event->kind == EVENT_EVERY) {
            append(timetable, event->first);
            append(timetable, event->interval);
        }
        for (int time = 0; time < event->time_count; time++) {
            append(timetable, event->times[time]);
        }
        jumps->has_conditions |= event->kind == EVENT_WHEN;
        jumps->time_count += jumps->events[place].time_count;
        jumps->assignment_count += event->assignment_count;
    }
}

Jumps *jumps_describe(const System *system, const Frozen *frozen) {
    if (!frozen->guard_count && !system->resets.event_count && !system->is_map) {
        return NULL;
    }
    Jumps *jumps = memory_allocate(1, sizeof *jumps);
    NodeList timetable = {0};
    describe_guards(jumps, frozen, &timetable);
    describe_events(jumps, system, &timetable);
    NodeList values = {0};
    NodeList targets = {0};
    list_assignments(system, &values, &targets);
    free(values.nodes);
    jumps->targets = targets.nodes;
    jumps->assignment_count = targets.count;
    jumps->may_revive =
        memory_copy(system->resets.may_revive, system->variable_count, sizeof(bool));
    jumps->timetable = program_from(system->graph, timetable);
    jumps->conditions = program_create(system->graph, frozen->conditions, jumps->event_count);
    jumps->as_written = describe_as_written(system);
    return jumps;
}

static void change_along_move(const System *system, const Node *roots, int count, Node *results) {
    int variables = system->variable_count;
    Node *move = memory_allocate(variables + 1, sizeof(Node));
    for (int index = 0; index <= variables; index++) {
        move[index] = graph_variable(system->graph, variables + index);
    }
    derivative_along(system->graph, roots, count, move, move[variables], results);
    free(move);
}

NodeList jumps_guard_expressions(const Frozen *frozen, bool of_point) {
    int count = frozen->guard_count;
    NodeList list = {memory_allocate((size_t)GUARD_OUTPUTS * count, sizeof(Node)),
                     GUARD_OUTPUTS * count};
    for (int guard = 0; guard < count; guard++) {
        list.nodes[GUARD_VALUE * count + guard] = frozen->guard_values[guard];
        list.nodes[GUARD_SHARE * count + guard] = frozen->guard_shares[guard];
    }
    if (of_point) {
        LogarithmicForm *forms = memory_allocate(2 * (size_t)count, sizeof *forms);
        logarithmic_forms(&frozen->system, list.nodes, 2 * count, forms);
        for (int place = 0; place < 2 * count; place++) {
            /* A mantissa keeps its sign where populations underflow. */
            bool by_sign = place < count && frozen->guards[place].kind == GUARD_SIGN;
            list.nodes[place] = by_sign ? forms[place].mantissa : forms[place].plain;
        }
        free(forms);
    }
    change_along_move(&frozen->system, list.nodes, 2 * count, list.nodes + 2 * (size_t)count);
    return list;
}

NodeList jumps_event_expressions(const Frozen *frozen) {
    const System *system = &frozen->system;
    Graph *graph = system->graph;
    NodeList values = {0};
    NodeList targets = {0};
    list_assignments(system, &values, &targets);
    LogarithmicForm *forms = memory_allocate(values.count, sizeof *forms);
    logarithmic_forms(system, values.nodes, values.count, forms);
    NodeList list = {memory_allocate((size_t)SET_OUTPUTS * values.count, sizeof(Node)),
                     SET_OUTPUTS * values.count};
    for (int set = 0; set < values.count; set++) {
        Node *outputs = list.nodes + (size_t)SET_OUTPUTS * set;
        bool is_population = system_is_population(system, targets.nodes[set]);
        outputs[SET_MANTISSA] = is_population ? forms[set].mantissa : forms[set].plain;
        outputs[SET_EXPONENT] = is_population ? forms[set].exponent : NODE_ZERO;
        values.nodes[set] = forms[set].plain;
        if (is_population) {
            Node logarithm = graph_unary(graph, OPERATION_LOG, forms[set].mantissa);
            values.nodes[set] = graph_add(graph, logarithm, forms[set].exponent);
        }
    }
    change_along_move(system, values.nodes, values.count, values.nodes);
    for (int set = 0; set < values.count; set++) {
        list.nodes[SET_OUTPUTS * set + SET_TANGENT] = values.nodes[set];
    }
    free(forms);
    free(targets.nodes);
    free(values.nodes);
    return list;
}

void jumps_next_point(const System *system, Node *results) {
    Graph *graph = system->graph;
    for (int variable = 0; variable < system->variable_count; variable++) {
        results[variable] = own_rate(system, variable);
    }
    LogarithmicForm *forms = memory_allocate(system->variable_count, sizeof *forms);
    logarithmic_forms(system, results, system->variable_count, forms);
    for (int variable = 0; variable < system->variable_count; variable++) {
        results[variable] = forms[variable].plain;
        if (system_is_population(system, variable)) {
            Node growth = graph_add(graph, forms[variable].exponent,
                                    graph_unary(graph, OPERATION_LOG, forms[variable].mantissa));
            results[variable] = graph_add(graph, graph_variable(graph, variable), growth);
        }
    }
    free(forms);
}

static void append_side(const Frozen *frozen, double side, NodeList *list) {
    const System *system = &frozen->system;
    int input_count = frozen_mode_input(frozen, 2 * frozen->guard_count);
    Node *inputs = memory_allocate(input_count, sizeof(Node));
    for (int input = 0; input < input_count; input++) {
        int guard = input - frozen_mode_input(frozen, 0);
        inputs[input] = guard >= frozen->guard_count ? NODE_ZERO : NODE_NONE;
        if (guard >= 0 && guard < frozen->guard_count && frozen->guards[guard].kind == GUARD_SIGN) {
            inputs[input] = graph_constant(system->graph, side);
        }
    }
    int first = list->count;
    for (int variable = 0; variable < system->variable_count; variable++) {
        append(list, own_rate(system, variable));
    }
    graph_substitute(system->graph, list->nodes + first, system->variable_count,
                     (Leaves){.parameters = inputs}, list->nodes + first);
    free(inputs);
}

Program *jumps_program_with_hidden_terms(const Frozen *frozen, NodeList outputs) {
    NodeList list = {0};
    for (int output = 0; output < outputs.count; output++) {
        append(&list, outputs.nodes[output]);
    }
    list_assignments(&frozen->system, &list, NULL);
    for (int guard = 0; guard < frozen->guard_count; guard++) {
        append(&list, frozen->guard_values[guard]);
    }
    for (int side = -1; frozen->guard_count && side <= 1; side += 2) {
        append_side(frozen, side, &list);
    }
    Program *program = program_from(frozen->system.graph, list);
    program->output_count = outputs.count;
    return program;
}
