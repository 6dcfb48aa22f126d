#include "model/generation.h"

#include "base/memory.h"
#include "model/graph/switches.h"

#include <stdlib.h>

/* Worth 1 if the event falls on the generation that `after` describes. */
static Node falls_due(Graph *graph, const Event *event, Leaves after) {
    if (event->kind == EVENT_WHEN) {
        Node now = NODE_NONE;
        graph_substitute(graph, &event->condition, 1, after, &now);
        return graph_multiply(graph, now, switch_not(graph, event->condition));
    }
    Node since = graph_subtract(graph, *after.time, event->first);
    Node phase = switch_remainder(graph, since, event->interval);
    Node begun = switch_at_least(graph, since, NODE_ZERO);
    return graph_multiply(graph, begun, switch_less(graph, phase, graph_constant(graph, 0.5)));
}

static void fold_thresholds(Resets *resets, Graph *graph, const Event *event, Node *next) {
    for (int set = 0; set < event->assignment_count; set++) {
        int variable = event->assignments[set].variable;
        Node threshold = resets->thresholds[variable];
        if (threshold != NODE_NONE) {
            Node was_above = switch_greater(graph, graph_variable(graph, variable), threshold);
            Node is_above = switch_greater(graph, next[variable], threshold);
            next[variable] =
                switch_if(graph, switch_and(graph, was_above, is_above), next[variable], NODE_ZERO);
            resets->thresholds[variable] = NODE_NONE;
        }
    }
}

static void fold_event(Graph *graph, const Event *event, Node due, Leaves after, Node *next) {
    Node *values = memory_allocate(event->assignment_count, sizeof(Node));
    for (int set = 0; set < event->assignment_count; set++) {
        graph_substitute(graph, &event->assignments[set].value, 1, after, &values[set]);
    }
    for (int set = 0; set < event->assignment_count; set++) {
        int variable = event->assignments[set].variable;
        next[variable] = switch_if(graph, due, values[set], next[variable]);
    }
    free(values);
}

static bool fold_events(Resets *resets, Graph *graph, Node *next) {
    Node time = graph_add(graph, graph_time(graph), NODE_ONE);
    Leaves after = {.variables = next, .time = &time};
    Node *due = memory_allocate(resets->event_count, sizeof(Node));
    bool any = false;
    for (int event = 0; event < resets->event_count; event++) {
        if (resets->events[event].kind != EVENT_AT) {
            fold_thresholds(resets, graph, &resets->events[event], next);
            any = true;
        }
    }
    for (int event = 0; event < resets->event_count; event++) {
        if (resets->events[event].kind != EVENT_AT) {
            due[event] = falls_due(graph, &resets->events[event], after);
        }
    }
    for (int event = 0; event < resets->event_count; event++) {
        if (resets->events[event].kind != EVENT_AT) {
            fold_event(graph, &resets->events[event], due[event], after, next);
        }
    }
    free(due);
    return any;
}

bool generation_fold(Resets *resets, Graph *graph, Node *next) {
    bool any = resets->event_count && fold_events(resets, graph, next);
    for (int variable = 0; variable < resets->variable_count; variable++) {
        if (resets->phase_periods[variable] != NODE_NONE) {
            Node period = graph_absolute(graph, resets->phase_periods[variable]);
            Node offset = graph_scale(graph, PHASE_WINDOW_START, period);
            Node shifted = graph_add(graph, next[variable], offset);
            next[variable] =
                graph_subtract(graph, switch_remainder(graph, shifted, period), offset);
            any = true;
        }
    }
    return any;
}
