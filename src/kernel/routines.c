#include "kernel/routines.h"

#include "base/memory.h"
#include "kernel/hoist.h"
#include "kernel/jumps/expressions.h"
#include "kernel/jumps/sliding.h"
#include "kernel/stepper/lanes.h"
#include "model/graph/derivative.h"
#include "model/graph/recursive.h"
#include "model/graph/taylor.h"
#include "model/logarithmic.h"
#include "model/structure/divisors.h"
#include "model/structure/planes.h"
#include "model/structure/time_terms.h"
#include "thresholds/community.h"

#include <stdlib.h>
#include <string.h>

/* In nodes. A longer series would take more time to compile than most sweeps could save. */
enum {
    LARGEST_CHOSEN_SERIES = 14000
};

static NodeList list_create(int count) {
    return (NodeList){memory_allocate(count, sizeof(Node)), count};
}

static NodeList list_starting_with(NodeList start, int count) {
    NodeList list = list_create(count);
    memcpy(list.nodes, start.nodes, start.count * sizeof(Node));
    return list;
}

static NodeList variables_from(Graph *graph, int first, int count) {
    NodeList list = list_create(count);
    for (int variable = 0; variable < count; variable++) {
        list.nodes[variable] = graph_variable(graph, first + variable);
    }
    return list;
}

/* N·g rather than the equation as written, since g keeps its accuracy in a trough. */
static NodeList state_rates(const System *system, bool per_capita) {
    NodeList list = list_create(system->variable_count);
    for (int variable = 0; variable < list.count; variable++) {
        Node factor = per_capita ? NODE_ONE : graph_variable(system->graph, variable);
        list.nodes[variable] =
            system_is_population(system, variable)
                ? graph_multiply(system->graph, factor, system->per_capita[variable])
                : system->rates[variable];
    }
    return list;
}

static NodeList held_at_zero(const System *system, NodeList rates) {
    Graph *graph = system->graph;
    NodeList list = list_starting_with(rates, rates.count);
    for (int place = 0; place < list.count; place++) {
        int variable = place % system->variable_count;
        if (system_is_population(system, variable)) {
            Node sign = graph_parameter(graph, system->parameter_count + variable);
            Node presence = graph_subtract(graph, graph_absolute(graph, sign), NODE_ONE);
            bool is_next_point = system->is_map && place + system->variable_count < list.count;
            list.nodes[place] =
                graph_select(graph, presence, rates.nodes[place],
                             is_next_point ? graph_variable(graph, variable) : NODE_ZERO);
        }
    }
    return list;
}

/* In the array form it is not written out: see program_create_jacobian. */
static NodeList jacobian_of(Graph *graph, NodeList rates) {
    int count = rates.count;
    NodeList list = list_starting_with(rates, graph->arrays ? 2 * count : count + count * count);
    if (graph->arrays) {
        NodeList direction = variables_from(graph, count, count);
        derivative_along(graph, rates.nodes, count, direction.nodes, NODE_ZERO, list.nodes + count);
        free(direction.nodes);
    } else {
        derivative_jacobian(graph, rates.nodes, count, list.nodes + count);
    }
    return list;
}

static NodeList tangent_rates(const System *system, NodeList rates) {
    int count = rates.count;
    NodeList both = list_starting_with(rates, 2 * count);
    NodeList tangent = variables_from(system->graph, count, count);
    derivative_along(system->graph, rates.nodes, count, tangent.nodes, NODE_ZERO,
                     both.nodes + count);
    NodeList list = held_at_zero(system, both);
    free(tangent.nodes);
    free(both.nodes);
    return list;
}

/* A change in ln N is a change of N times as much in N, so this needs no exponentials. */
static NodeList state_tangent_rates(const System *system, NodeList rates, NodeList per_capita) {
    Graph *graph = system->graph;
    int count = rates.count;
    NodeList change = variables_from(graph, count, count);
    for (int variable = 0; variable < count; variable++) {
        if (system_is_population(system, variable)) {
            change.nodes[variable] =
                graph_multiply(graph, graph_variable(graph, variable), change.nodes[variable]);
        }
    }
    NodeList tangent = list_create(count);
    derivative_along(graph, per_capita.nodes, count, change.nodes, NODE_ZERO, tangent.nodes);
    /* A map adds ln g to ln N. */
    for (int variable = 0; system->is_map && variable < count; variable++) {
        if (system_is_population(system, variable)) {
            Node growth = graph_unary(graph, OPERATION_LOG, per_capita.nodes[variable]);
            derivative_along(graph, &growth, 1, change.nodes, NODE_ZERO, &growth);
            tangent.nodes[variable] =
                graph_add(graph, graph_variable(graph, count + variable), growth);
        }
    }
    NodeList held = held_at_zero(system, tangent);
    NodeList list = list_starting_with(rates, 2 * count);
    memcpy(list.nodes + count, held.nodes, count * sizeof(Node));
    free(held.nodes);
    free(tangent.nodes);
    free(change.nodes);
    return list;
}

static NodeList sparse_slopes(const System *system, Routines *routines, NodeList rates,
                              const Node *jacobian) {
    int count = rates.count;
    NodeList list = list_create(count + count * count);
    derivative_along(system->graph, rates.nodes, count, NULL, NODE_ONE, list.nodes);
    if (routines->has_arrays) {
        memcpy(list.nodes + count, jacobian, count * sizeof(Node));
        list.count = 2 * count;
        return list;
    }
    list.count = count;
    for (int place = 0; place < count * count; place++) {
        if (jacobian[place] != NODE_ZERO) {
            routines->slope_places =
                memory_grow(routines->slope_places, routines->slope_count, sizeof(int));
            routines->slope_places[routines->slope_count++] = place;
            list.nodes[list.count++] = jacobian[place];
        }
    }
    return list;
}

static NodeList series_check(Graph *graph, NodeList rates) {
    int count = rates.count;
    Node step = graph_variable(graph, count);
    Node *terms = memory_allocate((size_t)SERIES_CHECK_TERMS * count, sizeof(Node));
    taylor_solution(graph, rates.nodes, count, SERIES_CHECK_TERMS, step, terms);
    NodeList list = list_create(2 * count);
    Node *slopes = list.nodes + count;
    for (int variable = 0; variable < count; variable++) {
        for (int degree = SERIES_CHECK_TERMS - 1; degree > 0; degree--) {
            Node term = terms[degree * count + variable];
            list.nodes[variable] = graph_add(graph, list.nodes[variable], term);
            slopes[variable] = graph_add(graph, slopes[variable], graph_scale(graph, degree, term));
        }
        terms[variable] = graph_add(graph, terms[variable], list.nodes[variable]);
    }
    Node end_time = graph_add(graph, graph_time(graph), step);
    Node *end_rates = terms + count;
    graph_substitute(graph, rates.nodes, count, (Leaves){.variables = terms, .time = &end_time},
                     end_rates);
    for (int variable = 0; variable < count; variable++) {
        slopes[variable] = graph_subtract(graph, slopes[variable],
                                          graph_multiply(graph, step, end_rates[variable]));
    }
    free(terms);
    return list;
}

/* Long steps could pass over a kink or a pulse and back, and a jump would cut each of them short.
 */
static NodeList series_terms(Graph *graph, NodeList rates, Routines *routines, SeriesUse use) {
    bool is_smooth = !routines->jumps && !routines->has_kinks && !routines->has_aperiodic_time &&
                     !routines->has_arrays;
    if (use == SERIES_NEVER || (use == SERIES_IF_FASTER && !is_smooth)) {
        return (NodeList){0};
    }
    int count = rates.count;
    NodeList list = list_create((SERIES_ORDER + 1) * count);
    taylor_solution(graph, rates.nodes, count, SERIES_ORDER + 1, graph_variable(graph, count),
                    list.nodes);
    list.count -= count;
    memmove(list.nodes, list.nodes + count, list.count * sizeof(Node));
    NodeList reached = graph_reach(graph, list.nodes, list.count);
    routines->steps_by_series = use == SERIES_ALWAYS || reached.count <= LARGEST_CHOSEN_SERIES;
    list.count *= routines->steps_by_series;
    free(reached.nodes);
    return list;
}

static NodeList recursive_check(const System *system, NodeList rates) {
    int count = rates.count;
    NodeList list = list_create(3 * count);
    recursive_rates(system->graph, system->rates, count, list.nodes);
    NodeList state = variables_from(system->graph, 2 * count, count);
    graph_substitute(system->graph, rates.nodes, count, (Leaves){.variables = state.nodes},
                     list.nodes + 2 * (size_t)count);
    free(state.nodes);
    return list;
}

/* The rate at which a sine's phase turns with t, or NODE_NONE if that is not constant. */
static Node frequency_of(Graph *graph, Term term) {
    bool periodic = term.operation == OPERATION_SIN || term.operation == OPERATION_COS ||
                    term.operation == OPERATION_TAN;
    if (!periodic) {
        return NODE_NONE;
    }
    Node frequency = NODE_NONE;
    derivative_along(graph, term.operand, 1, NULL, NODE_ONE, &frequency);
    return graph->terms[frequency].depends > DEPENDS_ON_PARAMETER ? NODE_NONE : frequency;
}

static NodeList survey_terms(const System *system, Routines *routines) {
    Graph *graph = system->graph;
    NodeList list = graph_reach(graph, system->rates, system->variable_count);
    NodeList frequencies = {memory_allocate(list.count, sizeof(Node)), 0};
    bool *aperiodic = memory_allocate(graph->count, sizeof(bool));
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        routines->has_time |= term.operation == OPERATION_TIME;
        routines->has_kinks |= term.operation == OPERATION_SELECT &&
                               graph->terms[term.operand[0]].depends > DEPENDS_ON_PARAMETER;
        routines->has_kinks |=
            system->is_map && operation_jumps(term.operation) && term.depends & DEPENDS_ON_VARIABLE;
        aperiodic[node] = term.operation == OPERATION_TIME;
        for (int side = 0; side < 3 && term.operand[side] != NODE_NONE; side++) {
            aperiodic[node] |= aperiodic[term.operand[side]];
        }
        Node frequency = aperiodic[node] ? frequency_of(graph, term) : NODE_NONE;
        if (frequency != NODE_NONE) {
            frequencies.nodes[frequencies.count++] = frequency;
            aperiodic[node] = false;
        }
    }
    for (int variable = 0; variable < system->variable_count; variable++) {
        routines->has_aperiodic_time |= aperiodic[system->rates[variable]];
    }
    free(aperiodic);
    free(list.nodes);
    return frequencies;
}

static bool has_cutoffs(const System *system) {
    Node *rates = memory_allocate(system->variable_count, sizeof(Node));
    for (int variable = 0; variable < system->variable_count; variable++) {
        rates[variable] =
            system_is_population(system, variable) ? NODE_ZERO : system->rates[variable];
    }
    NodeList list = graph_reach(system->graph, rates, system->variable_count);
    bool found = false;
    for (int place = 0; place < list.count; place++) {
        Term term = system->graph->terms[list.nodes[place]];
        Node bent = term.operation == OPERATION_DIVIDE ? term.operand[1] : list.nodes[place];
        bool is_polynomial = !operation_facts[term.operation].function &&
                             term.operation != OPERATION_DIVIDE &&
                             term.operation != OPERATION_POWER;
        found |= !is_polynomial && system->graph->terms[bent].depends & DEPENDS_ON_VARIABLE;
    }
    free(list.nodes);
    free(rates);
    return found;
}

/* Whether anything but its rates changes a variable, or the evidence leaves one out. */
static bool breaks_laws(const System *system) {
    const Resets *resets = &system->resets;
    bool breaks = system->is_map || resets->event_count;
    for (int variable = 0; variable < system->variable_count; variable++) {
        breaks |= resets->thresholds[variable] != NODE_NONE || resets->is_total[variable] ||
                  resets->phase_periods[variable] != NODE_NONE;
    }
    return breaks;
}

/* Changes the system's rates, so that a plane that the start lies on is neutral. */
static void find_laws(System *system, Routines *routines, NodeList *lists) {
    if (breaks_laws(system)) {
        return;
    }
    if (!routines->has_arrays) {
        Stoichiometry stoichiometry = stoichiometry_find(
            system->graph, system->rates, system->variable_count, system->parameter_count);
        lists[ROUTINE_COEFFICIENTS] = stoichiometry.coefficients;
        routines->incidences = stoichiometry.places;
        routines->term_count = stoichiometry.term_count;
    }
    Planes planes = planes_find(system);
    lists[ROUTINE_LEVELS] = planes.levels;
    routines->plane_members = planes.members;
    routines->plane_count = planes.levels.count;
    planes_make_neutral(planes, system, routines_plane_flags(routines));
}

static void build_expressions(const System *system, bool may_use_pair, Routines *routines,
                              NodeList *lists) {
    Graph *graph = system->graph;
    int count = system->variable_count;
    NodeList state = lists[ROUTINE_STATE_RATES] = state_rates(system, false);
    NodeList point = lists[ROUTINE_POINT_RATES] = list_create(count);
    routines->is_singular_at_zero = logarithmic_rates(system, point.nodes) > 0;
    if (system->is_map) {
        jumps_next_point(system, point.nodes);
    }
    lists[ROUTINE_POINT_TANGENT] = tangent_rates(system, point);
    lists[ROUTINE_JACOBIAN] = jacobian_of(graph, point);
    if (!system->is_map) {
        lists[ROUTINE_STATE_SERIES] = series_check(graph, state);
        NodeList held = lists[ROUTINE_HELD_RATES] = held_at_zero(system, point);
        lists[ROUTINE_SLOPES] =
            sparse_slopes(system, routines, held, lists[ROUTINE_JACOBIAN].nodes + count);
        lists[ROUTINE_POINT_SERIES] = series_check(graph, held);
        lists[ROUTINE_RECURSIVE] = recursive_check(system, state);
    }
    lists[ROUTINE_FREQUENCIES] = survey_terms(system, routines);
    lists[ROUTINE_TIME_TERMS] =
        time_terms_find(graph, system->rates, count, &routines->fleeting_term_count);
    routines->has_cutoffs = !routines->has_arrays && has_cutoffs(system);
    lists[ROUTINE_POINT_TERMS] = list_starting_with(point, count);
    lists[ROUTINE_STATE_TERMS] = state_rates(system, true);
    /* Jumps cut long steps short, and a high order gains nothing at a kink. */
    routines->steps_by_pair = may_use_pair && !routines->jumps && !routines->has_kinks &&
                              !routines->has_arrays && !system->is_map;
    lists[ROUTINE_LANE_RATES] = state_rates(system, routines->steps_by_pair);
    lists[ROUTINE_STATE_TANGENT] =
        state_tangent_rates(system, lists[ROUTINE_LANE_RATES], lists[ROUTINE_STATE_TERMS]);
}

/* A total is left out of the outcome, and so of the tangent. */
static void build_for_jumps(const Frozen *frozen, Routines *routines, NodeList *lists) {
    const System *system = &frozen->system;
    int count = system->variable_count;
    lists[ROUTINE_STATE_GUARDS] = jumps_guard_expressions(frozen, false);
    lists[ROUTINE_POINT_GUARDS] = jumps_guard_expressions(frozen, true);
    lists[ROUTINE_EVENTS] = jumps_event_expressions(frozen);
    lists[ROUTINE_OBSERVABLES] = list_starting_with(
        (NodeList){system->observables, system->observable_count}, system->observable_count);
    routines->is_map = system->is_map;
    routines->can_die_out = system->resets.can_die_out || routines->population_count;
    routines->is_total = memory_copy(system->resets.is_total, count, sizeof(bool));
    routines->is_phase = memory_allocate(count, sizeof(bool));
    for (int variable = 0; variable < count; variable++) {
        routines->is_phase[variable] = system->resets.phase_periods[variable] != NODE_NONE;
        if (routines->is_total[variable]) {
            routines->has_totals = true;
            lists[ROUTINE_STATE_TANGENT].nodes[count + variable] = NODE_ZERO;
            lists[ROUTINE_POINT_TANGENT].nodes[count + variable] = NODE_ZERO;
        }
    }
}

/* A switch or an event can depend on a variable that the Jacobian does not show. */
static void find_sums(Routines *routines) {
    int count = routines->variable_count;
    routines->is_sum = memory_allocate(count, sizeof(bool));
    if (routines->is_map || routines->jumps) {
        return;
    }
    for (int variable = 0; variable < count; variable++) {
        routines->is_sum[variable] = !routines->is_population[variable] &&
                                     !routines->is_total[variable] && !routines->is_phase[variable];
    }
    for (int slope = 0; slope < routines->slope_count; slope++) {
        routines->is_sum[routines->slope_places[slope] % count] = false;
    }
    for (int variable = 0; variable < count; variable++) {
        routines->sum_count += routines->is_sum[variable];
    }
}

Routines *routines_create(const System *as_written, SeriesUse use, bool may_use_pair) {
    Frozen frozen = frozen_create(as_written);
    const System *system = &frozen.system;
    if (frozen.guard_count) {
        sliding_include(&frozen);
    }
    Routines *routines = memory_allocate(1, sizeof *routines);
    routines->jumps = jumps_describe(as_written, &frozen);
    routines->mode_count =
        routines->jumps ? 3 * routines->jumps->guard_count + routines->jumps->time_count : 0;
    routines->variable_count = system->variable_count;
    routines->parameter_count = system->parameter_count;
    routines->has_arrays = system->graph->arrays != NULL;
    routines->is_population = memory_allocate(system->variable_count, sizeof(bool));
    for (int variable = 0; variable < system->variable_count; variable++) {
        routines->is_population[variable] = system_is_population(system, variable);
        routines->population_count += routines->is_population[variable];
    }
    NodeList lists[ROUTINE_COUNT] = {0};
    System held = *system;
    held.rates = memory_copy(system->rates, system->variable_count, sizeof(Node));
    held.per_capita = memory_copy(system->per_capita, system->variable_count, sizeof(Node));
    routines->divisor_groups = divisors_group_variables(system);
    find_laws(&held, routines, lists);
    build_expressions(&held, may_use_pair, routines, lists);
    lists[ROUTINE_SERIES_TERMS] = series_terms(system->graph, lists[ROUTINE_STATE_RATES], routines,
                                               system->is_map ? SERIES_NEVER : use);
    free(held.per_capita);
    free(held.rates);
    build_for_jumps(&frozen, routines, lists);
    Hoist *hoist = hoist_create(system->graph);
    for (int routine = 0; routine < ROUTINE_COUNT; routine++) {
        NodeList list = lists[routine];
        if (routine < ROUTINE_CONSTANTS) {
            bool is_packed = routine == ROUTINE_SLOPES;
            bool is_implied = routines->has_arrays && (is_packed || routine == ROUTINE_JACOBIAN);
            routines->programs[routine] = is_implied
                                              ? hoist_jacobian_program(hoist, list, is_packed)
                                              : hoist_program(hoist, list);
            routines->constant_counts[routine] = hoist_constants(hoist).count;
        } else {
            list = routine == ROUTINE_CONSTANTS ? hoist_constants(hoist) : list;
            routines->programs[routine] =
                routine == ROUTINE_STATE_TERMS && routines->jumps
                    ? jumps_program_with_hidden_terms(&frozen, list)
                    : program_create(system->graph, list.nodes, list.count);
        }
        if (routines->programs[routine]->step_count > routines->largest_program) {
            routines->largest_program = routines->programs[routine]->step_count;
        }
        free(lists[routine].nodes);
    }
    if (routines->has_arrays) {
        routines->slope_places =
            program_jacobian_places(routines->programs[ROUTINE_SLOPES], &routines->slope_count);
    }
    find_sums(routines);
    hoist_destroy(hoist);
    frozen_release(&frozen);
    return routines;
}

void routines_destroy(Routines *routines) {
    if (routines) {
        for (int routine = 0; routine < ROUTINE_COUNT; routine++) {
            program_destroy(routines->programs[routine]);
        }
        free(routines->plane_members);
        free(routines->incidences);
        free(routines->is_sum);
        free(routines->divisor_groups);
        free(routines->slope_places);
        jumps_destroy(routines->jumps);
        free(routines->is_total);
        free(routines->is_phase);
        free(routines->is_population);
        free(routines);
    }
}

bool routines_are_vast_and_sparse(const Routines *routines) {
    int count = routines->variable_count;
    return count > VAST_COMMUNITY && routines->slope_count < SPARSE_FILL * count * count;
}
