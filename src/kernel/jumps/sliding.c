#include "kernel/jumps/sliding.h"

#include "base/memory.h"
#include "model/graph/derivative.h"

#include <float.h>
#include <stdlib.h>

enum {
    /* The work of building the rates grows as the square of their number. */
    MOST_SLIDING_GUARDS = 64
};

/* A "field" holds each variable's rate, for a population divided by it, then the observables, then
 * a share for each guard. All of these mix in the same way. */
static int share_place(const Frozen *frozen, int guard) {
    return frozen->system.variable_count + frozen->system.observable_count + guard;
}

static int field_size(const Frozen *frozen) {
    return share_place(frozen, frozen->guard_count);
}

static Node *rate_of(System *system, int variable) {
    return &(system_is_population(system, variable) ? system->per_capita : system->rates)[variable];
}

static Node guard_slope(const Frozen *frozen, int guard, const Node *field, Node time_change) {
    const System *system = &frozen->system;
    Node *direction = memory_copy(field, system->variable_count, sizeof(Node));
    for (int variable = 0; variable < system->variable_count; variable++) {
        if (system_is_population(system, variable)) {
            direction[variable] = graph_multiply(
                system->graph, graph_variable(system->graph, variable), field[variable]);
        }
    }
    Node slope = NODE_NONE;
    derivative_along(system->graph, &frozen->guard_values[guard], 1, direction, time_change,
                     &slope);
    free(direction);
    return slope;
}

/* What the upper side of a guard adds to the field, while its mode is that of the lower. */
static Node *upper_difference(const Frozen *frozen, int guard, const Node *field) {
    Graph *graph = frozen->system.graph;
    int input_count = frozen_mode_input(frozen, frozen->guard_count);
    Node *inputs = memory_allocate(input_count, sizeof(Node));
    for (int input = 0; input < input_count; input++) {
        inputs[input] = NODE_NONE;
    }
    int own = frozen_mode_input(frozen, guard);
    inputs[own] = frozen->guards[guard].kind == GUARD_SIGN
                      ? NODE_ONE
                      : graph_add(graph, graph_parameter(graph, own), NODE_ONE);
    Node *difference = memory_allocate(field_size(frozen), sizeof(Node));
    graph_substitute(graph, field, field_size(frozen), (Leaves){.parameters = inputs}, difference);
    for (int place = 0; place < field_size(frozen); place++) {
        difference[place] = graph_subtract(graph, difference[place], field[place]);
    }
    difference[share_place(frozen, guard)] = NODE_ONE;
    free(inputs);
    return difference;
}

static Node pull_of(const Frozen *frozen, int guard) {
    return graph_parameter(frozen->system.graph,
                           frozen_mode_input(frozen, frozen->guard_count + guard));
}

/* Adds the multiple of the guard's difference that cancels `slope`. The other side may be
 * undefined, so nothing of it is used unless the path slides. */
static void cancel(const Frozen *frozen, int guard, const Node *difference, Node slope,
                   Node *field) {
    Graph *graph = frozen->system.graph;
    Node slides = graph_subtract(graph, pull_of(frozen, guard), graph_constant(graph, DBL_MIN));
    Node share = graph_divide(graph, slope, guard_slope(frozen, guard, difference, NODE_ZERO));
    for (int place = 0; place < field_size(frozen); place++) {
        Node added = graph_multiply(graph, share, difference[place]);
        field[place] =
            graph_subtract(graph, field[place], graph_select(graph, slides, added, NODE_ZERO));
    }
}

static void eliminate(const Frozen *frozen, int guard, Node *const *differences, Node *field) {
    Graph *graph = frozen->system.graph;
    Node height = frozen->guard_values[guard];
    if (frozen->guards[guard].kind == GUARD_FLOOR) {
        Node mode = graph_parameter(graph, frozen_mode_input(frozen, guard));
        height = graph_subtract(graph, height, graph_add(graph, mode, NODE_ONE));
    }
    Node drift = graph_multiply(graph, pull_of(frozen, guard), height);
    cancel(frozen, guard, differences[guard],
           graph_add(graph, guard_slope(frozen, guard, field, NODE_ONE), drift), field);
    for (int later = guard + 1; later < frozen->guard_count; later++) {
        Node slope = frozen->guards[later].may_slide
                         ? guard_slope(frozen, guard, differences[later], NODE_ZERO)
                         : NODE_ZERO;
        if (slope != NODE_ZERO) {
            cancel(frozen, guard, differences[guard], slope, differences[later]);
        }
    }
}

static void take_field(Frozen *frozen, const Node *field) {
    System *system = &frozen->system;
    for (int variable = 0; variable < system->variable_count; variable++) {
        if (system_is_population(system, variable) &&
            system->per_capita[variable] != field[variable]) {
            system->rates[variable] = graph_multiply(
                system->graph, graph_variable(system->graph, variable), field[variable]);
        }
        *rate_of(system, variable) = field[variable];
    }
    for (int observable = 0; observable < system->observable_count; observable++) {
        system->observables[observable] = field[system->variable_count + observable];
    }
    for (int guard = 0; guard < frozen->guard_count; guard++) {
        frozen->guard_shares[guard] = field[share_place(frozen, guard)];
    }
}

void sliding_include(Frozen *frozen) {
    System *system = &frozen->system;
    Node *field = memory_allocate(field_size(frozen), sizeof(Node));
    Node **differences = memory_allocate(frozen->guard_count, sizeof(void *));
    for (int variable = 0; variable < system->variable_count; variable++) {
        field[variable] = *rate_of(system, variable);
    }
    for (int observable = 0; observable < system->observable_count; observable++) {
        field[system->variable_count + observable] = system->observables[observable];
    }
    int sliding = 0;
    for (int guard = 0; guard < frozen->guard_count && sliding < MOST_SLIDING_GUARDS; guard++) {
        Guard *own = &frozen->guards[guard];
        if (own->kind <= GUARD_FLOOR && !own->is_timed) {
            differences[guard] = upper_difference(frozen, guard, field);
            own->may_slide = guard_slope(frozen, guard, differences[guard], NODE_ZERO) != NODE_ZERO;
            sliding += own->may_slide;
        }
    }
    for (int guard = 0; guard < frozen->guard_count; guard++) {
        if (frozen->guards[guard].may_slide) {
            eliminate(frozen, guard, differences, field);
        }
        free(differences[guard]);
    }
    take_field(frozen, field);
    free((void *)differences);
    free(field);
}
