#include "model/logarithmic.h"

#include "base/memory.h"

#include <stdlib.h>

/* A value as mantissa·exp(exponent), beside its plain form. The exponent is NODE_ZERO for a value
 * that does not vanish with the populations. Whichever form is not used is never evaluated. */
typedef struct {
    Node plain;
    Node mantissa;
    Node exponent;
    bool singular; /* the plain forms of its operands could give 0/0 or 0·∞ */
} Scaled;

static Scaled unscaled(Node plain) {
    return (Scaled){plain, plain, NODE_ZERO, false};
}

static Scaled scaled(Graph *graph, Node plain, Node mantissa, Node exponent, bool singular) {
    if (singular) {
        plain = graph_multiply(graph, mantissa, graph_unary(graph, OPERATION_EXP, exponent));
    }
    return (Scaled){plain, mantissa, exponent, singular};
}

static bool may_overflow(Scaled value) {
    return value.singular && value.exponent != NODE_ZERO;
}

static Scaled scaled_sum(Graph *graph, Operation operation, Node plain, Scaled first,
                         Scaled second) {
    bool singular = may_overflow(first) || may_overflow(second);
    if (!singular && (first.exponent == NODE_ZERO || second.exponent == NODE_ZERO)) {
        return unscaled(plain);
    }
    Node lead = graph_subtract(graph, first.exponent, second.exponent);
    Node lag = graph_select(graph, lead, graph_unary(graph, OPERATION_NEGATE, lead), lead);
    Node ratio = graph_unary(graph, OPERATION_EXP, lag);
    Node first_part =
        graph_multiply(graph, first.mantissa, graph_select(graph, lead, NODE_ONE, ratio));
    Node second_part =
        graph_multiply(graph, second.mantissa, graph_select(graph, lead, ratio, NODE_ONE));
    Node mantissa = graph_apply(graph, operation, first_part, second_part, NODE_NONE);
    return (Scaled){plain, mantissa, graph_select(graph, lead, first.exponent, second.exponent),
                    singular};
}

static Scaled scaled_product(Graph *graph, Operation operation, Node plain, Scaled first,
                             Scaled second) {
    bool divides = operation == OPERATION_DIVIDE;
    Node mantissa = graph_apply(graph, operation, first.mantissa, second.mantissa, NODE_NONE);
    Node exponent = graph_apply(graph, divides ? OPERATION_SUBTRACT : OPERATION_ADD, first.exponent,
                                second.exponent, NODE_NONE);
    bool singular = divides ? second.exponent != NODE_ZERO
                            : (first.singular && second.exponent != NODE_ZERO) ||
                                  (second.singular && first.exponent != NODE_ZERO);
    Scaled result = scaled(graph, plain, mantissa, exponent, singular);
    result.singular |= exponent != NODE_ZERO && (first.singular || second.singular);
    return result;
}

static Scaled scaled_power(Graph *graph, Scaled base, Node power) {
    Node mantissa = graph_power(graph, base.mantissa, power);
    return scaled(graph, NODE_NONE, mantissa, graph_multiply(graph, power, base.exponent), true);
}

static Scaled scaled_select(Graph *graph, const Scaled operand[3]) {
    Node test = operand[0].singular || operand[0].exponent != NODE_ZERO ? operand[0].mantissa
                                                                        : operand[0].plain;
    Node plain = graph_select(graph, test, operand[1].plain, operand[2].plain);
    Node mantissa = graph_select(graph, test, operand[1].mantissa, operand[2].mantissa);
    Node exponent = graph_select(graph, test, operand[1].exponent, operand[2].exponent);
    /* With one such side, as in (1 − exp(−x))/x, the switch is there to avoid it. */
    return (Scaled){plain, mantissa, exponent,
                    may_overflow(operand[1]) && may_overflow(operand[2])};
}

static Scaled scale_term(Graph *graph, Operation operation, const Scaled operand[3]) {
    Scaled first = operand[0];
    Node plain = graph_apply(graph, operation, first.plain, operand[1].plain, operand[2].plain);
    switch (operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
        return scaled_sum(graph, operation, plain, first, operand[1]);
    case OPERATION_MULTIPLY:
    case OPERATION_DIVIDE:
        return scaled_product(graph, operation, plain, first, operand[1]);
    case OPERATION_NEGATE:
        return (Scaled){plain, graph_unary(graph, operation, first.mantissa), first.exponent,
                        first.singular};
    case OPERATION_SELECT:
        return scaled_select(graph, operand);
    default:
        break;
    }
    if (first.exponent == NODE_ZERO) {
        return unscaled(plain);
    }
    if (operation == OPERATION_POWER || operation == OPERATION_SQRT) {
        return scaled_power(graph, first,
                            operation == OPERATION_POWER ? operand[1].plain
                                                         : graph_constant(graph, 0.5));
    }
    if (operation == OPERATION_STEP) {
        return unscaled(graph_unary(graph, operation, first.mantissa));
    }
    if (operation == OPERATION_LOG) {
        Scaled result = unscaled(
            graph_add(graph, graph_unary(graph, operation, first.mantissa), first.exponent));
        result.singular = true;
        return result;
    }
    return unscaled(plain);
}

static Scaled scale_leaf(const System *system, Node node) {
    Graph *graph = system->graph;
    Term term = graph->terms[node];
    if (term.operation != OPERATION_VARIABLE || !system_is_population(system, term.index)) {
        return unscaled(node);
    }
    Node sign = graph_parameter(graph, system->parameter_count + term.index);
    Node plain = graph_multiply(graph, sign, graph_unary(graph, OPERATION_EXP, node));
    return scaled(graph, plain, sign, node, false);
}

/* A power such as (1 + P/k)^−k underflows long before its logarithm does. */
static Scaled power_as_exponential(Graph *graph, Node plain, const Scaled operand[3]) {
    Node base = operand[0].plain;
    Node lead = graph_subtract(graph, base, NODE_ONE);
    Node exponent =
        graph_multiply(graph, operand[1].plain, graph_unary(graph, OPERATION_LOG, base));
    return (Scaled){plain, graph_select(graph, lead, NODE_ONE, plain),
                    graph_select(graph, lead, exponent, NODE_ZERO), false};
}

static Scaled *scale_all(const System *system, NodeList list, bool with_exponentials) {
    Graph *graph = system->graph;
    Scaled *image = memory_allocate(graph->count, sizeof(Scaled));
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        Scaled operand[3];
        for (int side = 0; side < 3; side++) {
            operand[side] =
                term.operand[side] == NODE_NONE ? unscaled(NODE_NONE) : image[term.operand[side]];
        }
        image[node] = term.operand[0] == NODE_NONE ? scale_leaf(system, node)
                                                   : scale_term(graph, term.operation, operand);
        if (with_exponentials && term.operation == OPERATION_EXP) {
            image[node] = (Scaled){image[node].plain, NODE_ONE, operand[0].plain, false};
        }
        if (with_exponentials && term.operation == OPERATION_POWER && system->is_map &&
            operand[0].exponent == NODE_ZERO) {
            image[node] = power_as_exponential(graph, image[node].plain, operand);
        }
    }
    return image;
}

int logarithmic_rates(const System *system, Node *results) {
    for (int variable = 0; variable < system->variable_count; variable++) {
        results[variable] = system_is_population(system, variable) ? system->per_capita[variable]
                                                                   : system->rates[variable];
    }
    NodeList list = graph_reach(system->graph, results, system->variable_count);
    Scaled *image = scale_all(system, list, false);
    int singular_count = 0;
    for (int place = 0; place < list.count; place++) {
        singular_count += image[list.nodes[place]].singular;
    }
    for (int variable = 0; variable < system->variable_count; variable++) {
        results[variable] = image[results[variable]].plain;
    }
    free(image);
    free(list.nodes);
    return singular_count;
}

void logarithmic_forms(const System *system, const Node *roots, int count, LogarithmicForm *forms) {
    NodeList list = graph_reach(system->graph, roots, count);
    Scaled *image = scale_all(system, list, true);
    for (int root = 0; root < count; root++) {
        Scaled value = image[roots[root]];
        forms[root] = (LogarithmicForm){value.plain, value.mantissa, value.exponent};
    }
    free(image);
    free(list.nodes);
}
