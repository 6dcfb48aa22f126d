/* The term is first built in a graph of its own, whose parameters are the locals and whose
 * variables are "atoms": the mentions of names, and the reductions within it. */
#include "sweep/build/matrices/separation.h"

#include "base/memory.h"
#include "model/graph/switches.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NODES = 2000,                  /* which bounds the depth of recursion here */
    MOVES = 1 << MOST_SEPARATED_LOCALS, /* beside the bits of the locals: it changes along a path */
};

typedef struct {
    Symbol *symbol; /* NULL for a reduction */
    Use use;
    Span span;                         /* of a reduction, in the formula of `use` */
    Node nodes[MOST_SEPARATED_LOCALS]; /* its subscripts, or the locals around the reduction */
    int count;
    unsigned traits;
} Atom;

struct Separation {
    Realm realm;
    Atom *atoms;
    int atom_count;
    unsigned *traits; /* for the first `trait_count` nodes */
    int trait_count;
    unsigned summed; /* the bit of j */
};

static unsigned traits_of(Separation *separation, Node node) {
    for (; separation->trait_count <= node; separation->trait_count++) {
        Term term = separation->realm.graph->terms[separation->trait_count];
        unsigned traits = term.operation == OPERATION_TIME ? MOVES : 0;
        if (term.operation == OPERATION_PARAMETER) {
            traits = 1U << term.index;
        } else if (term.operation == OPERATION_VARIABLE) {
            traits = separation->atoms[term.index].traits;
        }
        for (int side = 0; side < operation_facts[term.operation].arity; side++) {
            traits |= separation->traits[term.operand[side]];
        }
        separation->traits =
            memory_grow(separation->traits, separation->trait_count, sizeof traits);
        separation->traits[separation->trait_count] = traits;
    }
    return separation->traits[node];
}

unsigned separation_locals(Separation *separation, Node node) {
    return traits_of(separation, node) & ~(unsigned)MOVES;
}

static Node add_atom(Separation *separation, Atom atom) {
    int place = 0;
    while (place < separation->atom_count &&
           !(atom.symbol && atom.symbol == separation->atoms[place].symbol &&
             memcmp(atom.nodes, separation->atoms[place].nodes, sizeof atom.nodes) == 0)) {
        place++;
    }
    if (place == separation->atom_count) {
        for (int part = 0; part < atom.count; part++) {
            atom.traits |= traits_of(separation, atom.nodes[part]);
        }
        separation->atoms = memory_grow(separation->atoms, separation->atom_count, sizeof atom);
        separation->atoms[separation->atom_count++] = atom;
    }
    Graph *graph = separation->realm.graph;
    return graph->count < MOST_NODES ? graph_variable(graph, place) : NODE_NONE;
}

/* A flow between pairs, such as eaten[i,j], is opened up, since its factors may come apart. */
static Node atom_for_symbol(Realm *realm, Symbol *symbol, const Node *subscripts, Use use) {
    if (symbol->kind == SYMBOL_DEFINITION && symbol->arity > 1 && symbol->depends &&
        !symbol->array.exceptions && !symbol->array.self_uses) {
        symbol->array.self_uses++;
        Node node = frame_build(realm, &symbol->setting, subscripts);
        symbol->array.self_uses--;
        return node;
    }
    Atom atom = {symbol, use, .count = symbol->arity, .traits = symbol->depends ? MOVES : 0};
    for (int part = 0; part < symbol->arity; part++) {
        atom.nodes[part] = subscripts[part];
    }
    return add_atom((Separation *)realm, atom);
}

static bool atom_for_reduction(Frame *frame, int reduction, Node *result) {
    const SweepFormula *formula = frame->formula;
    const Reduction *own = &formula->expression->reductions[reduction];
    Atom atom = {
        NULL, {formula, -1}, {own->condition.first - 1, own->body.end}, .count = own->local};
    *result = NODE_NONE;
    if (own->local > MOST_SEPARATED_LOCALS) {
        return true;
    }
    for (int local = 0; local < own->local; local++) {
        atom.nodes[local] =
            frame_memo(frame, reduction)->is_used[local] ? frame->host.locals[local] : NODE_ZERO;
    }
    for (int place = atom.span.first; place < atom.span.end; place++) {
        ExpressionStep step = formula->expression->steps[place];
        Referent referent = step.kind == STEP_NAME ? formula->referents[step.index] : (Referent){0};
        atom.traits |=
            (referent.symbol ? referent.symbol->depends : (unsigned)isnan(referent.number)) ? MOVES
                                                                                            : 0;
    }
    *result = add_atom((Separation *)frame->realm, atom);
    return true;
}

static bool append(SeparatedTerms *terms, SeparatedTerm term) {
    if (terms->count == MOST_SEPARATED_TERMS) {
        return false;
    }
    terms->terms[terms->count++] = term;
    return true;
}

static SeparatedTerm combine(Graph *graph, Operation operation, SeparatedTerm first,
                             SeparatedTerm second) {
    Node outer = graph_apply(graph, operation, first.outer, second.outer, NODE_NONE);
    Node coefficient =
        graph_apply(graph, operation, first.coefficient, second.coefficient, NODE_NONE);
    return (SeparatedTerm){outer, coefficient,
                           graph_apply(graph, operation, first.inner, second.inner, NODE_NONE)};
}

static bool separate(Separation *separation, Node node, SeparatedTerms *terms);

static bool separate_negated(Separation *separation, Node node, SeparatedTerms *terms) {
    int first = terms->count;
    bool is_good = separate(separation, node, terms);
    for (int place = first; place < terms->count; place++) {
        Node *outer = &terms->terms[place].outer;
        *outer = graph_unary(separation->realm.graph, OPERATION_NEGATE, *outer);
    }
    return is_good;
}

/* A branch of a choice that stays the same along a path, such as j != i. */
static bool separate_branch(Separation *separation, Term choice, int side, SeparatedTerms *terms) {
    int first = terms->count;
    bool is_good = separate(separation, choice.operand[side], terms);
    for (int place = first; place < terms->count; place++) {
        Node *coefficient = &terms->terms[place].coefficient;
        *coefficient = graph_select(separation->realm.graph, choice.operand[0],
                                    side == 1 ? *coefficient : NODE_ZERO,
                                    side == 2 ? *coefficient : NODE_ZERO);
    }
    return is_good;
}

static bool separate_product(Separation *separation, Node node, SeparatedTerms *terms) {
    Graph *graph = separation->realm.graph;
    Term term = graph->terms[node];
    SeparatedTerms *sides = memory_allocate(2, sizeof *sides);
    bool is_good = separate(separation, term.operand[0], &sides[0]) &&
                   separate(separation, term.operand[1], &sides[1]);
    if (is_good && term.operation == OPERATION_DIVIDE && sides[1].count != 1) {
        sides[1] = (SeparatedTerms){{{NODE_ONE, NODE_ONE, term.operand[1]}}, 1};
    }
    for (int pair = 0; is_good && pair < sides[0].count * sides[1].count; pair++) {
        is_good =
            append(terms, combine(graph, term.operation, sides[0].terms[pair / sides[1].count],
                                  sides[1].terms[pair % sides[1].count]));
    }
    free(sides);
    return is_good;
}

/* Appends the terms of a node. Only what mixes j, another index and the path is taken apart. */
static bool separate(Separation *separation, Node node, SeparatedTerms *terms) {
    unsigned traits = traits_of(separation, node);
    Term term = separation->realm.graph->terms[node];
    if (!(traits & separation->summed)) {
        return node == NODE_ZERO || append(terms, (SeparatedTerm){node, NODE_ONE, NODE_ONE});
    }
    bool has_other = separation_locals(separation, node) != separation->summed;
    if (has_other && !(traits & MOVES)) {
        return append(terms, (SeparatedTerm){NODE_ONE, node, NODE_ONE});
    }
    switch (has_other ? term.operation : OPERATION_VARIABLE) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
        return separate(separation, term.operand[0], terms) &&
               (term.operation == OPERATION_ADD ? separate : separate_negated)(
                   separation, term.operand[1], terms);
    case OPERATION_NEGATE:
        return separate_negated(separation, term.operand[0], terms);
    case OPERATION_MULTIPLY:
    case OPERATION_DIVIDE:
        return separate_product(separation, node, terms);
    case OPERATION_SELECT:
        if (!(traits_of(separation, term.operand[0]) & MOVES)) {
            return separate_branch(separation, term, 1, terms) &&
                   separate_branch(separation, term, 2, terms);
        }
        break;
    default:
        break;
    }
    return append(terms, (SeparatedTerm){NODE_ONE, NODE_ONE, node});
}

bool separation_find(const Frame *frame, int reduction, Separation **separation,
                     SeparatedTerms *terms) {
    const Reduction *own = &frame->formula->expression->reductions[reduction];
    Separation *made = *separation = memory_allocate(1, sizeof *made);
    Graph *graph = graph_create();
    made->realm = (Realm){frame->realm->outline, graph, atom_for_symbol, atom_for_reduction,
                          .node_limit = MOST_NODES};
    if (own->local >= MOST_SEPARATED_LOCALS) {
        return false;
    }
    made->summed = 1U << own->local;
    Node locals[MOST_SEPARATED_LOCALS] = {0};
    for (int local = 0; local <= own->local; local++) {
        locals[local] = graph_parameter(graph, local);
    }
    Node test = own->condition.first == own->condition.end
                    ? NODE_ONE
                    : frame_build_span(&made->realm, frame->formula, own->condition, locals,
                                       own->local + 1);
    Node body = frame_build_span(&made->realm, frame->formula, own->body, locals, own->local + 1);
    return test != NODE_NONE && body != NODE_NONE && graph->count < MOST_NODES &&
           separate(made, switch_if(graph, test, body, NODE_ZERO), terms);
}

void separation_destroy(Separation *separation) {
    if (separation) {
        graph_destroy(separation->realm.graph);
        free(separation->atoms);
        free(separation->traits);
        free(separation);
    }
}

typedef struct {
    const Separation *separation;
    Realm *realm;
    const Node *locals;
    Node *images; /* 1 + the image of each node, or 0 */
} Transfer;

static Node transfer_node(const Transfer *transfer, Node node);

static bool transfer_all(const Transfer *transfer, const Node *nodes, int count, Node *images) {
    for (int place = 0; place < count; place++) {
        images[place] = transfer_node(transfer, nodes[place]);
        if (images[place] == NODE_NONE) {
            return false;
        }
    }
    return true;
}

static Node transfer_atom(const Transfer *transfer, const Atom *atom) {
    Realm *realm = transfer->realm;
    Node nodes[MOST_SEPARATED_LOCALS] = {0};
    if (!transfer_all(transfer, atom->nodes, atom->count, nodes)) {
        return NODE_NONE;
    }
    return atom->symbol
               ? realm->symbol(realm, atom->symbol, nodes, atom->use)
               : frame_build_span(realm, atom->use.formula, atom->span, nodes, atom->count);
}

static Node transfer_term(const Transfer *transfer, Term term) {
    Graph *graph = transfer->realm->graph;
    switch (term.operation) {
    case OPERATION_CONSTANT:
        return graph_constant(graph, term.value);
    case OPERATION_PARAMETER:
        return transfer->locals[term.index];
    case OPERATION_VARIABLE:
        return transfer_atom(transfer, &transfer->separation->atoms[term.index]);
    case OPERATION_TIME:
        return graph_time(graph);
    default:
        break;
    }
    Node first = transfer_node(transfer, term.operand[0]);
    double test = term.operation == OPERATION_SELECT && first != NODE_NONE
                      ? realm_known(transfer->realm, first)
                      : NAN;
    if (!isnan(test)) {
        return transfer_node(transfer, term.operand[test >= 0 ? 1 : 2]);
    }
    Node others[2] = {NODE_NONE, NODE_NONE};
    return first != NODE_NONE && transfer_all(transfer, term.operand + 1,
                                              operation_facts[term.operation].arity - 1, others)
               ? graph_apply(graph, term.operation, first, others[0], others[1])
               : NODE_NONE;
}

static Node transfer_node(const Transfer *transfer, Node node) {
    if (!transfer->images[node]) {
        transfer->images[node] =
            1 + transfer_term(transfer, transfer->separation->realm.graph->terms[node]);
    }
    return transfer->images[node] - 1;
}

Node separation_build(const Separation *separation, Node node, Realm *realm, const Node *locals) {
    Transfer transfer = {separation, realm, locals,
                         memory_allocate(separation->realm.graph->count, sizeof(Node))};
    Node image = transfer_node(&transfer, node);
    free(transfer.images);
    return image;
}
