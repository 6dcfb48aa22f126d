/* Each node is split as (its value at x = 0) + x·quotient, by the rules for divided differences.
 * The variable x is a population if the first part of its rate vanishes. The quotient stays
 * accurate as x → 0, also where the rate itself cancels to nothing, as 1 − exp(−x) does. */
#include "model/population.h"

#include "base/memory.h"
#include "model/evaluator/rounding.h"
#include "model/evaluator/scatter.h"
#include "model/graph/taylor.h"

#include <math.h>
#include <stdlib.h>

enum {
    SERIES_TERMS = 8,
    PROBE_COUNT = 24,
};

/* Below this offset a series replaces a difference that would lose more than two digits. */
static const double series_reach = 0.01;

typedef struct {
    const Factoring *system;
    const double *known;
    const bool *either_sign;
    bool assumed_signs;
    Node variable;
    Node *at_zero;
    Node *quotient;
    bool *singular; /* the value at zero is infinite or undefined */
} Split;

typedef struct {
    int positive;
    int negative;
    int cancelled;
} Probes;

/* The signs that a node takes at scattered points. With `known` values, the points span all units;
 * without, they are all near one and test an algebraic identity. */
static Probes probe_node(const Split *split, Node node, const double *known) {
    const Factoring *system = split->system;
    Program *program = program_create(system->graph, &node, 1);
    double *parameters = memory_allocate(system->parameter_count, sizeof(double));
    double *variables = memory_allocate(system->variable_count, sizeof(double));
    double *values = memory_allocate(2 * (size_t)program->step_count, sizeof(double));
    double *magnitudes = values + program->step_count;
    Probes probes = {0};
    for (int probe = 0; probe < PROBE_COUNT; probe++) {
        for (int place = 0; place < program->step_count; place++) {
            Operation operation = program->steps[place].operation;
            int index = program->steps[place].index;
            if (operation == OPERATION_PARAMETER) {
                bool fixed = known && !isnan(known[index]);
                parameters[index] =
                    fixed ? known[index]
                          : copysign(scattered(probe, index), known ? known[index] : 1);
            } else if (operation == OPERATION_VARIABLE) {
                double spread = scattered(probe, system->parameter_count + index);
                double sign = known && split->either_sign[index] && probe % 2 ? -1 : 1;
                variables[index] = sign * (known ? pow(1e40, spread - 1) : spread);
            }
        }
        double value = 0;
        program_evaluate(program, parameters, 0, variables, values, &value);
        rounding_magnitudes(program, values, magnitudes);
        probes.positive += value > 0;
        probes.negative += value < 0;
        probes.cancelled += fabs(value) < 1e-14 * magnitudes[program->outputs[0]];
    }
    free(values);
    free(variables);
    free(parameters);
    program_destroy(program);
    return probes;
}

static bool holds_row(const Graph *graph, Node node) {
    NodeList list = graph_reach_rows(graph, &node, graph->arrays != NULL);
    bool found = false;
    for (int place = 0; place < list.count; place++) {
        found |= graph->terms[list.nodes[place]].operation == OPERATION_ROW;
    }
    free(list.nodes);
    return found;
}

/* The quotient of `node` when `base` is taken as its value at zero. */
static Node quotient_from(const Split *split, Node node, Node base) {
    Graph *graph = split->system->graph;
    Node offset = graph_subtract(graph, split->at_zero[node], base);
    return graph_add(graph, split->quotient[node], graph_divide(graph, offset, split->variable));
}

static Node split_select(Split *split, Node node, Term term) {
    Graph *graph = split->system->graph;
    Node test = term.operand[0];
    Node test_at_zero = split->at_zero[test];
    if (test_at_zero == NODE_ZERO) {
        /* The test underflows with x, so its sign is taken from its quotient. */
        Node quotient = split->quotient[test];
        test = graph_select(graph, split->variable, quotient,
                            graph_unary(graph, OPERATION_NEGATE, quotient));
    } else if (!(graph->terms[test_at_zero].depends & DEPENDS_ON_TIME) &&
               !holds_row(graph, test_at_zero)) {
        Probes probes = probe_node(split, test_at_zero, split->known);
        if (probes.positive == PROBE_COUNT || probes.negative == PROBE_COUNT) {
            split->at_zero[node] = split->at_zero[term.operand[probes.positive ? 1 : 2]];
            split->assumed_signs = true;
        }
    }
    Node first = quotient_from(split, term.operand[1], split->at_zero[node]);
    Node second = quotient_from(split, term.operand[2], split->at_zero[node]);
    return graph_select(graph, test, first, second);
}

static Node direct_quotient(const Split *split, Node value, Node at_zero) {
    Graph *graph = split->system->graph;
    return graph_divide(graph, graph_subtract(graph, value, at_zero), split->variable);
}

/* The quotient of the function `term`, whose operand is `centre` + x·`inner_quotient`. */
static Node function_quotient(const Split *split, Term term, Node centre, Node inner_quotient,
                              Node direct) {
    Graph *graph = split->system->graph;
    Node coefficients[SERIES_TERMS];
    taylor_function(graph, term, centre, SERIES_TERMS, coefficients);
    Node offset = graph_multiply(graph, split->variable, inner_quotient);
    Node series = NODE_ZERO;
    for (int degree = SERIES_TERMS - 1; degree > 0; degree--) {
        series = graph_add(graph, coefficients[degree], graph_multiply(graph, offset, series));
    }
    Node radius = term.operation == OPERATION_POWER || term.operation == OPERATION_LOG
                      ? graph_absolute(graph, centre)
                      : NODE_ONE;
    if (term.operation == OPERATION_ASIN || term.operation == OPERATION_ACOS) {
        radius = graph_subtract(graph, NODE_ONE, graph_absolute(graph, centre));
    }
    Node reach = graph_scale(graph, series_reach, radius);
    return graph_select(graph, graph_subtract(graph, graph_absolute(graph, offset), reach), direct,
                        graph_multiply(graph, inner_quotient, series));
}

static Term unary_term(Operation operation) {
    return (Term){.operation = operation, .operand = {NODE_NONE, NODE_NONE, NODE_NONE}};
}

/* u^v = exp(v·ln u), where x is in the exponent. */
static Node split_exponential(const Split *split, Node base, Node exponent, Node direct) {
    Graph *graph = split->system->graph;
    Node logarithm = graph_unary(graph, OPERATION_LOG, base);
    Node at_zero = graph_unary(graph, OPERATION_LOG, split->at_zero[base]);
    Node quotient =
        function_quotient(split, unary_term(OPERATION_LOG), split->at_zero[base],
                          split->quotient[base], direct_quotient(split, logarithm, at_zero));
    Node leading = graph_multiply(graph, split->quotient[exponent], logarithm);
    quotient = graph_add(graph, leading, graph_multiply(graph, split->at_zero[exponent], quotient));
    Node centre = graph_multiply(graph, split->at_zero[exponent], at_zero);
    return function_quotient(split, unary_term(OPERATION_EXP), centre, quotient, direct);
}

static Node split_function(const Split *split, Node node, Term term) {
    Node inner = term.operand[0];
    Node direct = direct_quotient(split, node, split->at_zero[node]);
    if (split->singular[node]) {
        return direct;
    }
    if (operation_jumps(term.operation)) {
        /* Until it jumps the quotient is 0, at x = 0 too. A jump is by a whole number. */
        Graph *graph = split->system->graph;
        Node jump = graph_absolute(graph, graph_subtract(graph, node, split->at_zero[node]));
        return graph_select(graph, graph_subtract(graph, jump, NODE_ONE), direct, NODE_ZERO);
    }
    if (term.operation == OPERATION_POWER && split->quotient[term.operand[1]] != NODE_ZERO) {
        return split_exponential(split, inner, term.operand[1], direct);
    }
    return function_quotient(split, term, split->at_zero[inner], split->quotient[inner], direct);
}

static Node split_product(const Split *split, Term term) {
    Graph *graph = split->system->graph;
    Node first = term.operand[0];
    Node second = term.operand[1];
    if (split->at_zero[first] != NODE_ZERO && split->at_zero[second] == NODE_ZERO) {
        return graph_multiply(graph, first, split->quotient[second]);
    }
    Node leading = graph_multiply(graph, split->quotient[first], second);
    return graph_add(graph, leading,
                     graph_multiply(graph, split->at_zero[first], split->quotient[second]));
}

static Node split_term(Split *split, Node node, Term term) {
    Graph *graph = split->system->graph;
    Node first = term.operand[0];
    Node second = term.operand[1];
    switch (term.operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
    case OPERATION_NEGATE:
        return graph_rebuild(graph, term, split->quotient);
    case OPERATION_MULTIPLY:
        return split_product(split, term);
    case OPERATION_DIVIDE: {
        Node lost = graph_multiply(graph, split->at_zero[node], split->quotient[second]);
        return graph_divide(graph, graph_subtract(graph, split->quotient[first], lost), second);
    }
    case OPERATION_SQRT:
        return graph_divide(graph, split->quotient[first],
                            graph_add(graph, node, split->at_zero[node]));
    case OPERATION_SELECT:
        return split_select(split, node, term);
    case OPERATION_POWER:
        if (split->at_zero[first] == NODE_ZERO && !(graph->terms[second].value < 0)) {
            split->at_zero[node] = NODE_ZERO;
            Node lowered = graph_power(graph, first, graph_subtract(graph, second, NODE_ONE));
            return graph_multiply(graph, split->quotient[first], lowered);
        }
        return split_function(split, node, term);
    default:
        return split_function(split, node, term);
    }
}

static void split_node(Split *split, Node node) {
    Graph *graph = split->system->graph;
    Term term = graph->terms[node];
    bool involved = false;
    split->singular[node] = false;
    /* A row of a matrix is held as it is, so the split is still exact, at a cost that is not n². */
    for (int side = 0;
         side < 3 && term.operation != OPERATION_ROW && term.operand[side] != NODE_NONE; side++) {
        involved |= split->at_zero[term.operand[side]] != term.operand[side];
        split->singular[node] |= split->singular[term.operand[side]];
    }
    if (!involved) {
        split->at_zero[node] = node == split->variable ? NODE_ZERO : node;
        split->quotient[node] = node == split->variable ? NODE_ONE : NODE_ZERO;
        return;
    }
    split->at_zero[node] = graph_rebuild(graph, term, split->at_zero);
    split->singular[node] |=
        !isfinite(graph->terms[split->at_zero[node]].value) ||
        (term.operation == OPERATION_DIVIDE && split->at_zero[term.operand[1]] == NODE_ZERO);
    split->quotient[node] = split_term(split, node, term);
}

/* Probes cannot prove that a switch or a pulse is zero everywhere. */
static bool vanishes(const Split *split, Node node) {
    const Graph *graph = split->system->graph;
    if (node == NODE_ZERO) {
        return true;
    }
    NodeList list = graph_reach_rows(graph, &node, 1);
    bool smooth = !(graph->terms[node].depends & DEPENDS_ON_TIME);
    for (int place = 0; place < list.count; place++) {
        Operation operation = graph->terms[list.nodes[place]].operation;
        smooth &= operation != OPERATION_SELECT && operation != OPERATION_ROW &&
                  !operation_jumps(operation);
    }
    free(list.nodes);
    return smooth && probe_node(split, node, NULL).cancelled == PROBE_COUNT;
}

static Node per_capita_rate(Split *split, Node rate, int variable) {
    Graph *graph = split->system->graph;
    split->variable = graph_variable(graph, variable);
    NodeList list = graph_reach_rows(graph, &rate, 1);
    for (int place = 0; place < list.count; place++) {
        split_node(split, list.nodes[place]);
    }
    Node result = vanishes(split, split->at_zero[rate]) ? split->quotient[rate] : NODE_NONE;
    free(list.nodes);
    return result;
}

void population_factor(const Factoring *system, const double *known) {
    int model_size = system->graph->count;
    bool *either_sign = memory_allocate(system->variable_count, sizeof(bool));
    Split split = {.system = system, .known = known, .either_sign = either_sign};
    split.at_zero = memory_allocate(model_size, sizeof(Node));
    split.quotient = memory_allocate(model_size, sizeof(Node));
    split.singular = memory_allocate(model_size, sizeof(bool));
    /* min(x, y) has x as a factor only while y is a population too, so doubts spread in rounds. */
    for (bool changed = true; changed; changed &= split.assumed_signs) {
        changed = false;
        for (int variable = 0; variable < system->variable_count; variable++) {
            if (!either_sign[variable]) {
                system->per_capita[variable] =
                    per_capita_rate(&split, system->rates[variable], variable);
                either_sign[variable] = system->per_capita[variable] == NODE_NONE;
                changed |= either_sign[variable];
            }
        }
    }
    free(split.singular);
    free(split.quotient);
    free(split.at_zero);
    free(either_sign);
}

static bool *list_either_sign(const Factoring *system) {
    bool *either_sign = memory_allocate(system->variable_count, sizeof(bool));
    for (int variable = 0; variable < system->variable_count; variable++) {
        either_sign[variable] = system->per_capita[variable] == NODE_NONE;
    }
    return either_sign;
}

Node population_quotient(const Factoring *system, const double *known, Node node, int variable) {
    bool *either_sign = list_either_sign(system);
    Split split = {.system = system, .known = known, .either_sign = either_sign};
    split.at_zero = memory_allocate(node + 1, sizeof(Node));
    split.quotient = memory_allocate(node + 1, sizeof(Node));
    split.singular = memory_allocate(node + 1, sizeof(bool));
    Node quotient = per_capita_rate(&split, node, variable);
    free(split.singular);
    free(split.quotient);
    free(split.at_zero);
    free(either_sign);
    return quotient;
}

int population_sign_of(const Factoring *system, const double *known, Node node) {
    bool *either_sign = list_either_sign(system);
    Probes probes = probe_node(&(Split){system, known, .either_sign = either_sign}, node, known);
    free(either_sign);
    return (probes.positive == PROBE_COUNT) - (probes.negative == PROBE_COUNT);
}
