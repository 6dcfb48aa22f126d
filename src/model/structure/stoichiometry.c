/* Products are multiplied out. A term is known by a key: each factor that is not multiplied out has
 * a hash, and the key is their sum, so it is the same in whatever order they were written. */
#include "model/structure/stoichiometry.h"

#include "base/arena.h"
#include "base/memory.h"

#include <stdlib.h>

/* Past these sizes a sum counts as one factor, and a model is not searched at all. */
enum {
    LONGEST_SUM = 256,
    LARGEST_MODEL = 20000,
};

typedef struct {
    uint64_t key;
    Node coefficient;
    int variable;
} Monomial;

typedef struct {
    Monomial *parts;
    int count;
} Polynomial;

typedef struct {
    Graph *graph;
    Arena arena;
    Polynomial *sums; /* of each node */
    bool *is_constant;
} Expander;

static Polynomial single(Expander *expander, uint64_t key, Node coefficient) {
    Monomial *part = arena_allocate(&expander->arena, 1, sizeof *part);
    *part = (Monomial){key, coefficient, 0};
    return (Polynomial){part, 1};
}

/* The hash is SplitMix64's. */
static Polynomial factor_of(Expander *expander, Node node) {
    uint64_t key = (uint64_t)node * 0x9e3779b97f4a7c15U;
    key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9U;
    key = (key ^ key >> 27) * 0x94d049bb133111ebU;
    return single(expander, key ^ key >> 31, NODE_ONE);
}

static void add_part(Graph *graph, Polynomial *sum, Operation operation, Monomial part) {
    int place = 0;
    while (place < sum->count && sum->parts[place].key != part.key) {
        place++;
    }
    sum->count += place == sum->count;
    sum->parts[place].key = part.key;
    sum->parts[place].coefficient =
        graph_apply(graph, operation, sum->parts[place].coefficient, part.coefficient, NODE_NONE);
}

static Polynomial combine(Expander *expander, Operation operation, Polynomial first,
                          Polynomial second) {
    bool adds = operation == OPERATION_ADD || operation == OPERATION_SUBTRACT;
    Polynomial sum = {arena_allocate(&expander->arena,
                                     adds ? first.count + second.count : first.count * second.count,
                                     sizeof(Monomial)),
                      0};
    for (const Monomial *one = first.parts; one < first.parts + first.count; one++) {
        if (adds) {
            sum.parts[sum.count++] = *one;
        }
        for (const Monomial *other = second.parts; !adds && other < second.parts + second.count;
             other++) {
            Node coefficient = graph_apply(expander->graph, operation, one->coefficient,
                                           other->coefficient, NODE_NONE);
            add_part(expander->graph, &sum, OPERATION_ADD,
                     (Monomial){operation == OPERATION_DIVIDE ? one->key - other->key
                                                              : one->key + other->key,
                                coefficient, 0});
        }
    }
    for (int place = 0; adds && place < second.count; place++) {
        add_part(expander->graph, &sum, operation, second.parts[place]);
    }
    return sum;
}

static Polynomial expand(Expander *expander, Node node) {
    Term term = expander->graph->terms[node];
    if (expander->is_constant[node]) {
        return single(expander, 0, node);
    }
    if (term.operation == OPERATION_NEGATE) {
        return combine(expander, OPERATION_SUBTRACT, (Polynomial){0},
                       expander->sums[term.operand[0]]);
    }
    bool adds = term.operation == OPERATION_ADD || term.operation == OPERATION_SUBTRACT;
    if (!adds && term.operation != OPERATION_MULTIPLY && term.operation != OPERATION_DIVIDE) {
        return factor_of(expander, node);
    }
    Polynomial first = expander->sums[term.operand[0]];
    Polynomial second = expander->sums[term.operand[1]];
    if (term.operation == OPERATION_DIVIDE && second.count > 1) {
        second = factor_of(expander, term.operand[1]);
    }
    bool too_long = (adds ? first.count + second.count : first.count * second.count) > LONGEST_SUM;
    return too_long ? factor_of(expander, node) : combine(expander, term.operation, first, second);
}

static void expand_all(Expander *expander, const Node *rates, int count, int parameter_count) {
    NodeList list = graph_reach(expander->graph, rates, count);
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = expander->graph->terms[node];
        bool constant = term.depends <= DEPENDS_ON_PARAMETER &&
                        (term.operation != OPERATION_PARAMETER || term.index < parameter_count);
        for (int side = 0; side < 3 && term.operand[side] != NODE_NONE; side++) {
            constant &= expander->is_constant[term.operand[side]];
        }
        expander->is_constant[node] = constant;
        expander->sums[node] =
            list.count > LARGEST_MODEL ? factor_of(expander, node) : expand(expander, node);
    }
    free(list.nodes);
}

static int by_key(const void *first_pointer, const void *second_pointer) {
    const Monomial *first = first_pointer;
    const Monomial *second = second_pointer;
    return first->key == second->key ? first->variable - second->variable
                                     : (first->key > second->key ? 1 : -1);
}

/* A term that only one variable has cannot cancel, so that variable is in no law; and so on. */
static void drop_lone_terms(Polynomial *all, bool *dropped) {
    for (int before = -1; before != all->count;) {
        before = all->count;
        for (int place = 0; place < before; place++) {
            uint64_t key = all->parts[place].key;
            bool shared = (place && all->parts[place - 1].key == key) ||
                          (place + 1 < before && all->parts[place + 1].key == key);
            dropped[all->parts[place].variable] |= !shared;
        }
        all->count = 0;
        for (int place = 0; place < before; place++) {
            all->parts[all->count] = all->parts[place];
            all->count += !dropped[all->parts[place].variable];
        }
    }
}

Stoichiometry stoichiometry_find(Graph *graph, const Node *rates, int count, int parameter_count) {
    Expander expander = {.graph = graph};
    expander.sums = arena_allocate(&expander.arena, graph->count, sizeof(Polynomial));
    expander.is_constant = arena_allocate(&expander.arena, graph->count, sizeof(bool));
    expand_all(&expander, rates, count, parameter_count);
    Polynomial all = {
        arena_allocate(&expander.arena, (size_t)count * LONGEST_SUM, sizeof(Monomial)), 0};
    for (int variable = 0; variable < count; variable++) {
        Polynomial sum = expander.sums[rates[variable]];
        int first = all.count;
        for (const Monomial *part = sum.parts; part < sum.parts + sum.count; part++) {
            all.parts[all.count] = (Monomial){part->key, part->coefficient, variable};
            all.count += part->coefficient != NODE_ZERO;
        }
        /* A variable with no rate is a law by itself. Two entries that cancel keep it in the list.
         */
        for (int copy = 0; all.count == first + copy && copy < 2; copy++) {
            all.parts[all.count++] = (Monomial){~(uint64_t)variable, NODE_ZERO, variable};
        }
    }
    qsort(all.parts, all.count, sizeof(Monomial), by_key);
    drop_lone_terms(&all, arena_allocate(&expander.arena, count, sizeof(bool)));
    Stoichiometry found = {memory_allocate(all.count, sizeof(Incidence)),
                           {memory_allocate(all.count, sizeof(Node)), all.count},
                           0};
    for (int place = 0; place < all.count; place++) {
        found.term_count += !place || all.parts[place].key != all.parts[place - 1].key;
        found.places[place] = (Incidence){all.parts[place].variable, found.term_count - 1};
        found.coefficients.nodes[place] = all.parts[place].coefficient;
    }
    arena_release(&expander.arena);
    return found;
}
