#include "model/graph/graph.h"

#include "base/memory.h"
#include "model/graph/random.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 64,
    LARGEST_EXPANDED_POWER = 64,
};

static double unit_step(double value) {
    return value >= 0;
}

/* For what does not follow from the values of its operands. */
static double no_value(double value) {
    (void)value;
    return NAN;
}

const OperationFacts operation_facts[OPERATION_COUNT] = {
    [OPERATION_ADD] = {2, "add", NULL},
    [OPERATION_SUBTRACT] = {2, "subtract", NULL},
    [OPERATION_MULTIPLY] = {2, "multiply", NULL},
    [OPERATION_DIVIDE] = {2, "divide", NULL},
    [OPERATION_POWER] = {2, "pow", NULL},
    [OPERATION_NEGATE] = {1, "negate", NULL},
    [OPERATION_EXP] = {1, "exp_or_zero", exp},
    [OPERATION_LOG] = {1, "log", log},
    [OPERATION_SQRT] = {1, "sqrt", sqrt},
    [OPERATION_SIN] = {1, "sin", sin},
    [OPERATION_COS] = {1, "cos", cos},
    [OPERATION_TAN] = {1, "tan", tan},
    [OPERATION_TANH] = {1, "tanh", tanh},
    [OPERATION_SELECT] = {3, "select", NULL},
    [OPERATION_ASIN] = {1, "asin", asin},
    [OPERATION_ACOS] = {1, "acos", acos},
    [OPERATION_ATAN] = {1, "atan", atan},
    [OPERATION_SINH] = {1, "sinh", sinh},
    [OPERATION_COSH] = {1, "cosh", cosh},
    [OPERATION_ERF] = {1, "erf", erf},
    [OPERATION_STEP] = {1, "step", unit_step},
    [OPERATION_FLOOR] = {1, "floor", floor},
    [OPERATION_RANDOM] = {3, "random", NULL},
    [OPERATION_PROBIT] = {1, "probit", gsl_cdf_ugaussian_Pinv},
    [OPERATION_LOOKUP] = {3, "lookup", no_value},
    [OPERATION_LIST] = {2, "list", no_value},
    [OPERATION_ROW] = {3, "row", no_value},
};

double operation_apply(Operation operation, double first, double second, double third) {
    switch (operation) {
    case OPERATION_ADD:
        return first + second;
    case OPERATION_SUBTRACT:
        return first - second;
    case OPERATION_MULTIPLY:
        return first * second;
    case OPERATION_DIVIDE:
        return first / second;
    case OPERATION_POWER:
        return pow(first, second);
    case OPERATION_NEGATE:
        return -first;
    case OPERATION_SELECT:
        return first >= 0 ? second : third;
    case OPERATION_RANDOM:
        return random_uniform(first, second, third);
    default:
        return operation_facts[operation].function(first);
    }
}

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static bool commutes(Operation operation) {
    return operation == OPERATION_ADD || operation == OPERATION_MULTIPLY;
}

/* a+b and b+a are one node, kept in the order first written, so that results do not depend on the
 * order in which names were declared. */
static Term sorted(Term term) {
    if (commutes(term.operation) && term.operand[0] > term.operand[1]) {
        Node first = term.operand[0];
        term.operand[0] = term.operand[1];
        term.operand[1] = first;
    }
    return term;
}

static bool same_term(Term first, Term second) {
    return first.operation == second.operation && first.index == second.index &&
           bits_of(first.value) == bits_of(second.value) &&
           memcmp(first.operand, second.operand, sizeof first.operand) == 0;
}

static uint32_t hash_of(Term term) {
    const uint64_t parts[] = {term.operation,  term.index,      bits_of(term.value),
                              term.operand[0], term.operand[1], term.operand[2]};
    uint64_t hash = 0;
    for (size_t part = 0; part < sizeof parts / sizeof *parts; part++) {
        hash = (hash ^ parts[part]) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32;
    }
    return (uint32_t)hash;
}

static void grow(Graph *graph) {
    GraphSlot *old = graph->table;
    size_t old_count = 2 * (size_t)graph->capacity;
    graph->capacity = graph->capacity ? 2 * graph->capacity : FIRST_CAPACITY;
    size_t count = 2 * (size_t)graph->capacity;
    graph->terms = memory_resize(graph->terms, graph->capacity, sizeof(Term));
    graph->table = memory_resize(NULL, count, sizeof(GraphSlot));
    memset(graph->table, 0xff, count * sizeof(GraphSlot));
    for (size_t place = 0; place < old_count; place++) {
        size_t slot = old[place].hash & (count - 1);
        while (old[place].node != NODE_NONE && graph->table[slot].node != NODE_NONE) {
            slot = (slot + 1) & (count - 1);
        }
        if (old[place].node != NODE_NONE) {
            graph->table[slot] = old[place];
        }
    }
    free(old);
}

static Node intern(Graph *graph, Term term) {
    if (graph->count == graph->capacity) {
        grow(graph);
    }
    Term key = sorted(term);
    uint32_t hash = hash_of(key);
    size_t mask = 2 * (size_t)graph->capacity - 1;
    size_t slot = hash & mask;
    for (; graph->table[slot].node != NODE_NONE; slot = (slot + 1) & mask) {
        Node node = graph->table[slot].node;
        if (graph->table[slot].hash == hash && same_term(sorted(graph->terms[node]), key)) {
            return node;
        }
    }
    graph->table[slot] = (GraphSlot){graph->count, hash};
    graph->terms[graph->count] = term;
    return graph->count++;
}

static Node leaf(Graph *graph, Operation operation, int index, unsigned depends, double value) {
    return intern(graph,
                  (Term){operation, {NODE_NONE, NODE_NONE, NODE_NONE}, index, depends, value});
}

Graph *graph_create(void) {
    Graph *graph = memory_allocate(1, sizeof *graph);
    graph_constant(graph, 0);
    graph_constant(graph, 1);
    return graph;
}

Graph *graph_copy(const Graph *graph) {
    Graph *copy = memory_copy(graph, 1, sizeof *graph);
    copy->terms = memory_copy(graph->terms, graph->capacity, sizeof(Term));
    copy->table = memory_copy(graph->table, 2 * (size_t)graph->capacity, sizeof(GraphSlot));
    return copy;
}

void graph_destroy(Graph *graph) {
    if (graph) {
        free(graph->terms);
        free(graph->table);
        free(graph);
    }
}

Node graph_constant(Graph *graph, double value) {
    return leaf(graph, OPERATION_CONSTANT, 0, 0, value == 0 ? 0 : value);
}

Node graph_parameter(Graph *graph, int index) {
    return leaf(graph, OPERATION_PARAMETER, index, DEPENDS_ON_PARAMETER, 0);
}

Node graph_variable(Graph *graph, int index) {
    return leaf(graph, OPERATION_VARIABLE, index, DEPENDS_ON_VARIABLE, 0);
}

Node graph_time(Graph *graph) {
    return leaf(graph, OPERATION_TIME, 0, DEPENDS_ON_TIME, 0);
}

static Node whole_power(Graph *graph, Node base, int exponent) {
    Node product = NODE_ONE;
    for (int rest = abs(exponent); rest; rest /= 2) {
        if (rest % 2) {
            product = graph_multiply(graph, product, base);
        }
        base = rest > 1 ? graph_multiply(graph, base, base) : base;
    }
    return exponent < 0 ? graph_divide(graph, NODE_ONE, product) : product;
}

static Node simplify_power(Graph *graph, Node base, Node exponent) {
    Term power = graph->terms[exponent];
    if (base == NODE_ONE) {
        return NODE_ONE;
    }
    if (power.operation != OPERATION_CONSTANT) {
        return NODE_NONE;
    }
    if (power.value == rint(power.value) && fabs(power.value) <= LARGEST_EXPANDED_POWER) {
        return whole_power(graph, base, (int)power.value);
    }
    return power.value == 0.5 ? graph_unary(graph, OPERATION_SQRT, base) : NODE_NONE;
}

static Node simplify_product(Node first, Node second) {
    if (first == NODE_ZERO || second == NODE_ONE) {
        return first;
    }
    return second == NODE_ZERO || first == NODE_ONE ? second : NODE_NONE;
}

static Node simplify_difference(Graph *graph, Node first, Node second) {
    if (first == second) {
        return NODE_ZERO;
    }
    if (first == NODE_ZERO) {
        return graph_unary(graph, OPERATION_NEGATE, second);
    }
    return second == NODE_ZERO ? first : NODE_NONE;
}

/* NODE_NONE where no identity applies. */
static Node simplify(Graph *graph, Operation operation, Node first, Node second, Node third) {
    Term inner = graph->terms[first];
    switch (operation) {
    case OPERATION_ADD:
        return first == NODE_ZERO ? second : second == NODE_ZERO ? first : NODE_NONE;
    case OPERATION_SUBTRACT:
        return simplify_difference(graph, first, second);
    case OPERATION_MULTIPLY:
        return simplify_product(first, second);
    case OPERATION_DIVIDE:
        return first == NODE_ZERO || second == NODE_ONE ? first : NODE_NONE;
    case OPERATION_POWER:
        return simplify_power(graph, first, second);
    case OPERATION_NEGATE:
        return inner.operation == OPERATION_NEGATE ? inner.operand[0] : NODE_NONE;
    case OPERATION_LOG:
        return inner.operation == OPERATION_EXP ? inner.operand[0] : NODE_NONE;
    case OPERATION_SELECT:
        if (inner.operation == OPERATION_CONSTANT) {
            return inner.value >= 0 ? second : third;
        }
        return second == third ? second : NODE_NONE;
    case OPERATION_LIST:
        return first == NODE_ZERO && second == NODE_ZERO ? NODE_ZERO : NODE_NONE;
    case OPERATION_ROW:
        return second == NODE_ZERO ? NODE_ZERO : NODE_NONE;
    default:
        return NODE_NONE;
    }
}

Node graph_apply(Graph *graph, Operation operation, Node first, Node second, Node third) {
    Term term = {operation, {first, second, third}, 0, 0, 0};
    term.depends = operation >= OPERATION_LOOKUP ? DEPENDS_ON_PARAMETER : 0; /* never folded */
    double values[3] = {0};
    for (int place = 0; place < 3 && term.operand[place] != NODE_NONE; place++) {
        term.depends |= graph->terms[term.operand[place]].depends;
        values[place] = graph->terms[term.operand[place]].value;
    }
    /* Identities come first: a zero coefficient removes its term even where that is infinite. */
    Node simpler = simplify(graph, operation, first, second, third);
    bool zero_over_zero = operation == OPERATION_DIVIDE && second == NODE_ZERO;
    if (simpler != NODE_NONE && !zero_over_zero) {
        return simpler;
    }
    if (!term.depends) {
        return graph_constant(graph, operation_apply(operation, values[0], values[1], values[2]));
    }
    return intern(graph, term);
}

Node graph_unary(Graph *graph, Operation operation, Node operand) {
    return graph_apply(graph, operation, operand, NODE_NONE, NODE_NONE);
}

Node graph_add(Graph *graph, Node first, Node second) {
    return graph_apply(graph, OPERATION_ADD, first, second, NODE_NONE);
}

Node graph_subtract(Graph *graph, Node first, Node second) {
    return graph_apply(graph, OPERATION_SUBTRACT, first, second, NODE_NONE);
}

Node graph_multiply(Graph *graph, Node first, Node second) {
    return graph_apply(graph, OPERATION_MULTIPLY, first, second, NODE_NONE);
}

Node graph_divide(Graph *graph, Node first, Node second) {
    return graph_apply(graph, OPERATION_DIVIDE, first, second, NODE_NONE);
}

Node graph_power(Graph *graph, Node base, Node exponent) {
    return graph_apply(graph, OPERATION_POWER, base, exponent, NODE_NONE);
}

Node graph_scale(Graph *graph, double factor, Node operand) {
    return graph_multiply(graph, graph_constant(graph, factor), operand);
}

Node graph_select(Graph *graph, Node test, Node not_negative, Node negative) {
    return graph_apply(graph, OPERATION_SELECT, test, not_negative, negative);
}

Node graph_absolute(Graph *graph, Node operand) {
    return graph_select(graph, operand, operand, graph_unary(graph, OPERATION_NEGATE, operand));
}

Node graph_minimum(Graph *graph, Node first, Node second) {
    return graph_select(graph, graph_subtract(graph, first, second), second, first);
}

Node graph_maximum(Graph *graph, Node first, Node second) {
    return graph_select(graph, graph_subtract(graph, first, second), first, second);
}

Node graph_list(Graph *graph, const Node *entries, int count) {
    if (count < 2) {
        return count ? *entries : NODE_ZERO;
    }
    int half = (count + 1) / 2;
    Node first = graph_list(graph, entries, half);
    return graph_apply(graph, OPERATION_LIST, first,
                       graph_list(graph, entries + half, count - half), NODE_NONE);
}

static Node unvisited_operand(const Term *term, const bool *visited, Operation barrier) {
    for (int place = 0;
         place < 3 && term->operation != barrier && term->operand[place] != NODE_NONE; place++) {
        if (!visited[term->operand[place]]) {
            return term->operand[place];
        }
    }
    return NODE_NONE;
}

static NodeList reach(const Graph *graph, const Node *roots, int count, Operation barrier) {
    NodeList list = {memory_resize(NULL, graph->count, sizeof(Node)), 0};
    Node *stack = memory_resize(NULL, graph->count, sizeof(Node));
    bool *visited = memory_allocate(graph->count, sizeof(bool));
    for (int root = 0; root < count; root++) {
        int depth = 0;
        Node next = visited[roots[root]] ? NODE_NONE : roots[root];
        while (next != NODE_NONE || depth) {
            if (next != NODE_NONE) {
                visited[next] = true;
                stack[depth++] = next;
            } else {
                list.nodes[list.count++] = stack[--depth];
            }
            next = depth ? unvisited_operand(&graph->terms[stack[depth - 1]], visited, barrier)
                         : NODE_NONE;
        }
    }
    free(stack);
    free(visited);
    return list;
}

NodeList graph_reach(const Graph *graph, const Node *roots, int count) {
    return reach(graph, roots, count, OPERATION_COUNT);
}

NodeList graph_reach_rows(const Graph *graph, const Node *roots, int count) {
    return reach(graph, roots, count, OPERATION_ROW);
}

static Node replacement(Term term, Leaves leaves) {
    const Node *table = term.operation == OPERATION_PARAMETER  ? leaves.parameters
                        : term.operation == OPERATION_VARIABLE ? leaves.variables
                        : term.operation == OPERATION_TIME     ? leaves.time
                                                               : NULL;
    return table ? table[term.index] : NODE_NONE;
}

Node graph_rebuild(Graph *graph, Term term, const Node *image) {
    Node operand[3];
    for (int place = 0; place < 3; place++) {
        operand[place] = term.operand[place] == NODE_NONE ? NODE_NONE : image[term.operand[place]];
    }
    return graph_apply(graph, term.operation, operand[0], operand[1], operand[2]);
}

void graph_substitute(Graph *graph, const Node *roots, int count, Leaves leaves, Node *results) {
    NodeList list = graph_reach(graph, roots, count);
    Node *image = memory_resize(NULL, graph->count, sizeof(Node));
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        Node built = term.operand[0] == NODE_NONE ? replacement(term, leaves)
                                                  : graph_rebuild(graph, term, image);
        image[node] = built == NODE_NONE ? node : built;
    }
    for (int root = 0; root < count; root++) {
        results[root] = image[roots[root]];
    }
    free(image);
    free(list.nodes);
}
